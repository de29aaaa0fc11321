# Once more as C++20, with the address sanitizer, which also sees the stack.
if(NOT CMAKE_CROSSCOMPILING AND NOT WIN32)
  add_executable(test_cpp20_lifetimes ${source})
  set_target_properties(test_cpp20_lifetimes PROPERTIES CXX_STANDARD 20 CXX_EXTENSIONS ON)
  target_compile_options(test_cpp20_lifetimes PRIVATE -O0 -fsanitize=address)
  target_link_libraries(test_cpp20_lifetimes PRIVATE weft::weft test_support -fsanitize=address)
  add_test(NAME cpp20_lifetimes COMMAND test_cpp20_lifetimes)
endif()
