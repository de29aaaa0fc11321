# Every C file here is a program, and test_NAME.py, given its path, tests it.

file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE weft::weft)
  if(WEFT_BUILD_TESTS AND IS_NATIVE_LINUX)
    add_test(NAME example.${name}
      COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py $<TARGET_FILE:${name}>)
    set_tests_properties(example.${name} PROPERTIES SKIP_RETURN_CODE 77)
  endif()
endforeach()
