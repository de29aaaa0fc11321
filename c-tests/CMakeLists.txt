# Every C or C++ file here is a test, run against the shared library, against the static one, under
# valgrind, and briefly at each lower WEFT_CPU level. Those in resources/ watch or cap the heap, so
# they run in the first two ways only.
# A test that needs more, such as an oracle, says so in a NAME.cmake beside it, where `targets`
# and `tests` list what NAME.c became. Tests run in their build folder, and find this one in
# the macro SOURCE_DIR.

find_package(Threads REQUIRED)

add_library(test_support INTERFACE)
target_include_directories(test_support INTERFACE support)
target_compile_definitions(test_support INTERFACE _GNU_SOURCE SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support INTERFACE Threads::Threads m)

# What scripts/sanitize builds, with the flags that it gives.
add_custom_target(sanitizable)
separate_arguments(compile_flags UNIX_COMMAND "${WEFT_TEST_COMPILE_FLAGS}")
separate_arguments(link_flags UNIX_COMMAND "${WEFT_TEST_LINK_FLAGS}")
target_compile_options(test_support INTERFACE ${compile_flags})
target_link_libraries(test_support INTERFACE ${link_flags})

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c cpp/*.cpp resources/*.c)
foreach(source IN LISTS sources)
  string(REGEX REPLACE "\\.c(pp)?$" "" stem ${source})
  string(REPLACE "/" "_" name ${stem})
  set(targets test_${name} test_${name}_static)
  set(tests ${name} ${name}.static)
  add_executable(test_${name} ${source})
  add_executable(test_${name}_static $<TARGET_OBJECTS:test_${name}>)
  add_dependencies(test_${name}_static test_${name})
  if(source MATCHES "cpp$")
    set_target_properties(test_${name}_static PROPERTIES LINKER_LANGUAGE CXX)
  else()
    set_target_properties(test_${name}_static PROPERTIES LINKER_LANGUAGE C)
  endif()
  target_link_libraries(test_${name} PRIVATE weft::weft test_support)
  target_link_libraries(test_${name}_static PRIVATE weft::static test_support)
  add_test(NAME ${name} COMMAND test_${name})
  add_test(NAME ${name}.static COMMAND test_${name}_static)
  if(NOT source MATCHES "^resources/")
    weft_add_valgrind_test(${name}.valgrind $<TARGET_FILE:test_${name}>)
    list(APPEND tests ${name}.valgrind)
    foreach(level portable ssse3 avx2)
      add_test(NAME ${name}.${level} COMMAND env WEFT_CPU=${level} WEFT_TEST_BRIEF=1 $<TARGET_FILE:test_${name}>)
      list(APPEND tests ${name}.${level})
    endforeach()
    add_dependencies(sanitizable test_${name})
    set_tests_properties(${name} ${name}.portable ${name}.ssse3 ${name}.avx2 PROPERTIES LABELS sanitizable)
  endif()
  set_tests_properties(${tests} PROPERTIES SKIP_RETURN_CODE 77)
  include(${CMAKE_CURRENT_SOURCE_DIR}/${stem}.cmake OPTIONAL)
endforeach()
