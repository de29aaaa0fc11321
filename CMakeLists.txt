cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(weft VERSION ${version} LANGUAGES C)

option(WEFT_BUILD_TESTS "Build weft's tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(WEFT_BUILD_BENCH "Build weft's benchmark, which needs its peers" OFF)
set(WEFT_CARGO_PROFILE release CACHE STRING "The Cargo profile to build the library with")
set(WEFT_CARGO_TARGET_DIR ${PROJECT_BINARY_DIR}/cargo CACHE PATH "Where Cargo builds")

find_program(CARGO cargo HINTS $ENV{HOME}/.cargo/bin REQUIRED)
string(REGEX REPLACE "^dev$" debug profile_dir ${WEFT_CARGO_PROFILE})
set(built ${WEFT_CARGO_TARGET_DIR}/${profile_dir})
set(lib ${PROJECT_BINARY_DIR}/lib)
file(MAKE_DIRECTORY ${lib})

# Cargo optimises across crates only when it is not also building the rlib.
add_custom_target(weft_cargo ALL
  COMMAND ${CARGO} rustc --locked --lib --crate-type cdylib,staticlib
    --profile ${WEFT_CARGO_PROFILE} --target-dir ${WEFT_CARGO_TARGET_DIR}
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${built}/libweft.so ${lib}/libweft.so.1
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${built}/libweft.a ${lib}/libweft.a
  COMMAND ${CMAKE_COMMAND} -E create_symlink libweft.so.1 ${lib}/libweft.so
  BYPRODUCTS ${lib}/libweft.so.1 ${lib}/libweft.a
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} USES_TERMINAL)

add_library(weft::weft SHARED IMPORTED GLOBAL)
add_library(weft::static STATIC IMPORTED GLOBAL)
set_target_properties(weft::weft PROPERTIES IMPORTED_LOCATION ${lib}/libweft.so.1 IMPORTED_SONAME libweft.so.1)
set_target_properties(weft::static PROPERTIES IMPORTED_LOCATION ${lib}/libweft.a INTERFACE_LINK_LIBRARIES "pthread;m;dl")
foreach(library weft::weft weft::static)
  target_include_directories(${library} INTERFACE ${PROJECT_SOURCE_DIR}/include)
  add_dependencies(${library} weft_cargo)
endforeach()

if(WEFT_BUILD_TESTS OR WEFT_BUILD_BENCH)
  enable_language(CXX)
  set(CMAKE_C_STANDARD 11)
  set(CMAKE_CXX_STANDARD 17)
  # As system headers, weft's own would escape the warnings.
  set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
  add_compile_options(-Wall -Wextra -Wpedantic -Werror)
endif()

if(WEFT_BUILD_TESTS)
  enable_testing()
  include(cmake/Testing.cmake)
  add_subdirectory(c-tests)
  add_subdirectory(examples)
endif()

if(WEFT_BUILD_BENCH)
  add_subdirectory(benches)
endif()
