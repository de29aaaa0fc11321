# Every C or C++ file here is a test, run against the shared library, against the static one, under
# valgrind, and briefly at each lower WEFT_CPU level. Those in resources/ watch or cap the heap, so
# they run in the first two ways only.
# A test that needs more, such as an oracle, says so in a NAME.cmake beside it, where `targets`
# and `tests` list what NAME.c became. Tests run in their build folder, and find this one in
# the macro SOURCE_DIR.
#
# A line `// Needs: glibc` keeps a test off Windows and macOS. `// Needs: native` also keeps it from an
# emulator, which has no oracles and cannot cap memory. ctest lists such tests as disabled.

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

set(lower_levels_x86_64 portable ssse3 avx2)
set(lower_levels_aarch64 portable)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c cpp/*.cpp resources/*.c)
foreach(source IN LISTS sources)
  string(REGEX REPLACE "\\.c(pp)?$" "" stem ${source})
  string(REPLACE "/" "_" name ${stem})
  file(STRINGS ${source} needs REGEX "^// Needs: ")
  if((NOT IS_NATIVE_LINUX AND (needs MATCHES native OR source MATCHES "^resources/")) OR (needs AND (WIN32 OR APPLE)))
    add_test(NAME ${name} COMMAND false)
    set_tests_properties(${name} PROPERTIES DISABLED ON)
    continue()
  endif()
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
    foreach(level IN LISTS lower_levels_${processor})
      add_test(NAME ${name}.${level} COMMAND test_${name})
      set_tests_properties(${name}.${level} PROPERTIES LABELS sanitizable ENVIRONMENT "WEFT_CPU=${level};WEFT_TEST_BRIEF=1")
      list(APPEND tests ${name}.${level})
    endforeach()
    add_dependencies(sanitizable test_${name})
    set_tests_properties(${name} PROPERTIES LABELS sanitizable)
    if(IS_NATIVE_LINUX)
      weft_add_valgrind_test(${name}.valgrind $<TARGET_FILE:test_${name}>)
      list(APPEND tests ${name}.valgrind)
    endif()
  endif()
  set_tests_properties(${tests} PROPERTIES SKIP_RETURN_CODE 77)
  if(WIN32)
    # A program finds a DLL beside itself.
    set_target_properties(${targets} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${lib})
  endif()
  include(${CMAKE_CURRENT_SOURCE_DIR}/${stem}.cmake OPTIONAL)
endforeach()
