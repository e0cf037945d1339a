add_executable(compare_c compare.c)
target_link_libraries(compare_c PRIVATE interleave_audited)

add_test(NAME c.generated
         COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/run.py" $<TARGET_FILE:compare_c>)
