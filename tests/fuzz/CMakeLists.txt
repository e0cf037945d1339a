# The libFuzzer harnesses, one for each fuzz_*.c. This is a project of its own, built with clang;
# docs/testing.md has the commands.
cmake_minimum_required(VERSION 3.20)
project(interleave_fuzz LANGUAGES C)

if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "libFuzzer needs clang: run cmake with CC=clang in a new build folder")
endif()

set(BUILD_TESTING OFF)
# gcc defines __SANITIZE_ADDRESS__ by itself. It makes arenas show each allocation to the sanitizer.
add_compile_definitions(__SANITIZE_ADDRESS__)
add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -g1)
add_link_options(-fsanitize=fuzzer,address,undefined)
add_subdirectory(../.. interleave EXCLUDE_FROM_ALL)

file(GLOB HARNESSES CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS HARNESSES)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE interleave_core)
endforeach()
