pkg_check_modules(CHECK IMPORTED_TARGET check)
find_package(Python3 COMPONENTS Interpreter)
if(NOT CHECK_FOUND OR NOT Python3_FOUND)
  # The product still builds, but ctest must not pass for having nothing to run.
  message(STATUS "The tests need Check and Python 3, so they are left out; see scripts/test")
  add_test(NAME check_and_python_are_installed COMMAND "${CMAKE_COMMAND}" -E false)
  return()
endif()

# The unit tests and the oracle always run the explorer with its costly assertions (base/audit.h).
# They link its object files directly, so the linker takes none of the explorer's from the core.
if(INTERLEAVE_AUDIT)
  add_library(interleave_audited ALIAS interleave_core)
else()
  file(GLOB_RECURSE EXPLORER_SOURCES CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/explorer/*.c")
  add_library(audited_explorer OBJECT ${EXPLORER_SOURCES})
  target_compile_definitions(audited_explorer PRIVATE INTERLEAVE_AUDIT)
  target_link_libraries(audited_explorer PRIVATE interleave_core)
  add_library(interleave_audited INTERFACE)
  target_link_libraries(interleave_audited INTERFACE $<TARGET_OBJECTS:audited_explorer> interleave_core)
  add_dependencies(interleave_audited audited_explorer)
endif()

# Each unit/test_*.c is one Check program; the other files there are shared by all of them.
file(GLOB UNIT_TESTS CONFIGURE_DEPENDS unit/test_*.c)
file(GLOB UNIT_SUPPORT CONFIGURE_DEPENDS unit/*.c)
list(REMOVE_ITEM UNIT_SUPPORT ${UNIT_TESTS})
if(INTERLEAVE_POSIX)
  list(FILTER UNIT_TESTS EXCLUDE REGEX "test_cgroups[.]c$")
endif()
add_library(unit_support STATIC ${UNIT_SUPPORT})
target_link_libraries(unit_support PUBLIC interleave_audited PkgConfig::CHECK)
target_compile_definitions(unit_support PUBLIC PROJECT_ROOT="${PROJECT_SOURCE_DIR}")
foreach(source IN LISTS UNIT_TESTS)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE unit_support)
  add_test(NAME unit.${name} COMMAND ${name})
endforeach()

target_link_libraries(test_api PRIVATE libinterleave)

# For cli/test_faults.py: a library that makes calls fail, and a user of libinterleave.
add_library(failing_calls MODULE faults/failing_calls.c)
set_target_properties(failing_calls PROPERTIES C_VISIBILITY_PRESET default)
target_compile_definitions(failing_calls PRIVATE _GNU_SOURCE)
target_compile_options(failing_calls PRIVATE -fno-sanitize=all)
target_link_options(failing_calls PRIVATE -fno-sanitize=all)
target_link_libraries(failing_calls PRIVATE ${CMAKE_DL_LIBS})
add_executable(client client/client.c)
target_link_libraries(client PRIVATE libinterleave)

# fuzz/CMakeLists.txt links the harnesses. Compiling them here keeps them from rotting.
file(GLOB HARNESSES CONFIGURE_DEPENDS fuzz/*.c)
add_library(fuzz_harnesses OBJECT ${HARNESSES})
target_link_libraries(fuzz_harnesses PRIVATE interleave_core)

# Each cli/test_*.py drives the built command as a user would.
file(GLOB COMMAND_TESTS CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS COMMAND_TESTS)
  get_filename_component(name "${script}" NAME_WE)
  add_test(NAME cli.${name} COMMAND Python3::Interpreter -B -m unittest ${name}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/cli")
  set_tests_properties(cli.${name} PROPERTIES
                       ENVIRONMENT "INTERLEAVE=${PROJECT_BINARY_DIR}/interleave;INTERLEAVE_POSIX=$<BOOL:${INTERLEAVE_POSIX}>")
endforeach()

# The longest start first, so that no core idles at the end.
set_tests_properties(cli.test_promela cli.test_faults PROPERTIES COST 100)

# Programs carry their own expectations, which no reduction or thread count may change.
foreach(folder IN ITEMS programs tests/programs)
  string(REPLACE "/" "_" name "${folder}")
  set(run interleave test "${PROJECT_SOURCE_DIR}/${folder}")
  add_test(NAME expect.${name} COMMAND ${run})
  add_test(NAME expect.${name}.no_reduce COMMAND ${run} --no-reduce)
  add_test(NAME expect.${name}.1_thread COMMAND ${run} --threads 1)
  add_test(NAME expect.${name}.4_threads COMMAND ${run} --threads 4)
endforeach()

# Those in C. Without reductions, only the small ones can be searched.
set(c_programs "${CMAKE_CURRENT_SOURCE_DIR}/c/programs")
add_test(NAME expect.c COMMAND interleave test "${c_programs}")
if(NOT INTERLEAVE_SANITIZE) # c.generated takes the unreduced search through the sanitizers
  add_test(NAME expect.c.no_reduce
           COMMAND interleave test --no-reduce "${c_programs}/rules" "${c_programs}/reductions")
endif()

# What CI also runs under ThreadSanitizer, and all that it must build for that.
set_property(TEST unit.test_api unit.test_engine cli.test_threads expect.tests_programs.4_threads
             APPEND PROPERTY LABELS threads)
add_custom_target(threaded_tests)
add_dependencies(threaded_tests interleave test_api test_engine)

# What CI also runs with INTERLEAVE_POSIX: the tests that reach the system in some way of their own.
set_property(TEST unit.test_platform unit.test_engine unit.test_grade unit.test_api cli.test_check
             cli.test_dot cli.test_faults cli.test_grade cli.test_layers cli.test_step
             expect.programs.4_threads APPEND PROPERTY LABELS platform)

add_subdirectory(oracle)
add_subdirectory(c)
