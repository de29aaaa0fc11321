# What the folders of tests share.

find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_program(VALGRIND valgrind)

# A test that cannot run on this machine: it says why, and fails under CI.
function(weft_add_skipped_test name reason)
  add_test(NAME ${name} COMMAND sh -c "echo \"skipped: $0\"; [ \"$CI\" = true ] && exit 1; exit 77" ${reason})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

# Runs the command that follows `name` under valgrind, with fewer random cases.
function(weft_add_valgrind_test name)
  if(NOT VALGRIND)
    weft_add_skipped_test(${name} "valgrind is not installed")
    return()
  endif()
  add_test(NAME ${name} COMMAND ${VALGRIND} -q --error-exitcode=1 --leak-check=full
    --errors-for-leak-kinds=definite,indirect --show-leak-kinds=definite,indirect ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT WEFT_TEST_BRIEF=1)
endfunction()
