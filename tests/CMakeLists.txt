# Tests of the project as a whole: its packages, its interface and its docs.

# Runs the Python test NAME.py, which support.py tells about this build.
function(add_python_test name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set(environment WEFT_BUILD=${PROJECT_BINARY_DIR} CMAKE=${CMAKE_COMMAND} CARGO=${CARGO}
    CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER} WEFT_LIBDIR=${CMAKE_INSTALL_LIBDIR}
    WEFT_CARGO_PROFILE=${WEFT_CARGO_PROFILE} WEFT_CARGO_TARGET_DIR=${WEFT_CARGO_TARGET_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 ${ARGN})
endfunction()

# A cost starts the slow ones first.
add_python_test(from_source COST 100)
add_python_test(python_package COST 100)
add_python_test(installed COST 50)
add_python_test(docs COST 50)
add_python_test(read_back COST 50)
add_python_test(abi)
add_python_test(headers)
add_python_test(structure)
add_python_test(text)
add_python_test(layouts)
add_python_test(walk COST 50)
add_python_test(libc COST 50)

find_package(Threads REQUIRED)
add_executable(test_unload unload.c)
target_include_directories(test_unload PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(test_unload PRIVATE _GNU_SOURCE)
target_link_libraries(test_unload PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(test_unload weft_cargo)
add_test(NAME unload COMMAND test_unload $<TARGET_FILE:weft::weft>)
weft_add_valgrind_test(unload.valgrind $<TARGET_FILE:test_unload> $<TARGET_FILE:weft::weft>)
