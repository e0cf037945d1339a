cmake_minimum_required(VERSION 3.20)
project(interleave VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A model checker for the concurrent pseudo-code of operating-systems courses")

option(BUILD_TESTING "Build the tests" ON)
option(INTERLEAVE_WERROR "Treat compiler warnings as errors" OFF)
option(INTERLEAVE_AUDIT "Make the costly assertions of the engine in the command too" OFF)
string(COMPARE NOTEQUAL "${CMAKE_SYSTEM_NAME}" Linux NOT_LINUX)
option(INTERLEAVE_POSIX "Use plain POSIX in place of each call that only Linux has" ${NOT_LINUX})
set(INTERLEAVE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# POSIX.1-2008 is all that the headers declare, outside src/platform/linux.
add_compile_definitions(_XOPEN_SOURCE=700 INTERLEAVE_VERSION="${PROJECT_VERSION}"
                        $<$<BOOL:${INTERLEAVE_AUDIT}>:INTERLEAVE_AUDIT>)
if(BUILD_TESTING)
  add_compile_options(-UNDEBUG) # whatever the build type, the tests run with assertions
endif()
if(INTERLEAVE_SANITIZE)
  add_compile_options(-fsanitize=${INTERLEAVE_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=${INTERLEAVE_SANITIZE})
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
    -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla
    $<$<BOOL:${INTERLEAVE_WERROR}>:-Werror>)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CGRAPH REQUIRED IMPORTED_TARGET libcgraph)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(ARCHIVE REQUIRED libarchive) # only its headers: see src/platform/archive.c
# Likewise only the headers of libclang: see src/c/clang/read.c
find_path(CLANG_INCLUDE_DIR clang-c/Index.h HINTS /usr/lib/llvm-19/include REQUIRED)

file(GLOB_RECURSE CORE_SOURCES CONFIGURE_DEPENDS src/*.c)
file(GLOB_RECURSE COMMAND_SOURCES CONFIGURE_DEPENDS src/cli/*.c)
file(GLOB_RECURSE API_SOURCES CONFIGURE_DEPENDS src/api/*.c)
file(GLOB LINUX_SOURCES CONFIGURE_DEPENDS src/platform/linux/*.c)
file(GLOB POSIX_SOURCES CONFIGURE_DEPENDS src/platform/posix/*.c)
list(REMOVE_ITEM CORE_SOURCES ${COMMAND_SOURCES} ${API_SOURCES})
if(INTERLEAVE_POSIX)
  list(REMOVE_ITEM CORE_SOURCES ${LINUX_SOURCES})
else()
  list(REMOVE_ITEM CORE_SOURCES ${POSIX_SOURCES})
endif()
set_source_files_properties(${LINUX_SOURCES} PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)

add_library(interleave_core STATIC ${CORE_SOURCES})
target_include_directories(interleave_core PUBLIC src include PRIVATE ${ARCHIVE_INCLUDE_DIRS})
target_include_directories(interleave_core SYSTEM PRIVATE ${CLANG_INCLUDE_DIR})
target_link_libraries(interleave_core PUBLIC PkgConfig::CGRAPH PkgConfig::CJSON PkgConfig::YAML
                      Threads::Threads ${CMAKE_DL_LIBS} m)

include(cmake/Embed.cmake)
embed_folder(interleave_core embedded_programs programs "*.*")
embed_folder(interleave_core embedded_c_library src/c/library "*")
embed_folder(interleave_core embedded_promela src/promela/prelude "*")
embed_folder(interleave_core embedded_page src/report/html/assets "*")
embed_folder(interleave_core embedded_class_page src/grade/formats/assets "*")
embed_folder(interleave_core embedded_examples examples "*")

add_executable(interleave ${COMMAND_SOURCES})
target_link_libraries(interleave PRIVATE interleave_core)

add_library(libinterleave SHARED ${API_SOURCES})
target_include_directories(libinterleave PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(libinterleave PRIVATE interleave_core)
target_link_options(libinterleave PRIVATE LINKER:--as-needed)
set_target_properties(libinterleave PROPERTIES OUTPUT_NAME interleave EXPORT_NAME interleave
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

add_subdirectory(packaging)

# All that is installed, without the tests.
add_custom_target(product)
add_dependencies(product interleave libinterleave command_reference)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
