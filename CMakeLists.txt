cmake_minimum_required(VERSION 3.21)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(weft VERSION ${version} LANGUAGES C
  DESCRIPTION "Text and bytes: strings, codecs, printf, regexes, pack and streams")

# Where the oracles, valgrind and the interpreters' headers are at hand.
set(IS_NATIVE_LINUX OFF)
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CROSSCOMPILING)
  set(IS_NATIVE_LINUX ON)
endif()

# Inside another project, weft builds its two libraries and nothing else.
option(WEFT_BUILD_TESTS "Build weft's tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(WEFT_BUILD_BINDINGS "Build the Tcl, Lua and Python modules whose headers are present" ${PROJECT_IS_TOP_LEVEL})
option(WEFT_BUILD_BENCH "Build weft's benchmark, which needs its peers" OFF)
option(WEFT_BUILD_CORPUS "Build the program that tries real patterns, which needs its peers" OFF)
option(WEFT_INSTALL "Give weft install rules" ${PROJECT_IS_TOP_LEVEL})
set(WEFT_CARGO_PROFILE release CACHE STRING "The Cargo profile to build the library with")
set(WEFT_CARGO_TARGET_DIR ${PROJECT_BINARY_DIR}/cargo CACHE PATH "Where Cargo builds")

include(GNUInstallDirs)
include(cmake/Library.cmake)

# pip wants the Python package and nothing else.
if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  add_subdirectory(bindings/python)
  return()
endif()

if(WEFT_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
# As system headers, weft's own would escape the warnings.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
if(NOT MSVC)
  add_compile_options(-Wall -Wextra -Wpedantic -Werror)
endif()

if(WEFT_BUILD_TESTS OR WEFT_BUILD_BENCH OR WEFT_BUILD_CORPUS)
  enable_language(CXX)
endif()

if(WEFT_BUILD_TESTS)
  enable_testing()
  include(cmake/Testing.cmake)
  add_subdirectory(c-tests)
  add_subdirectory(examples)
elseif(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(examples EXCLUDE_FROM_ALL)
endif()

if(WEFT_BUILD_BINDINGS AND IS_NATIVE_LINUX)
  add_subdirectory(bindings)
endif()

if(WEFT_BUILD_TESTS AND IS_NATIVE_LINUX)
  add_subdirectory(tests)
endif()

if(WEFT_BUILD_BENCH)
  add_subdirectory(benches)
endif()

if(WEFT_BUILD_CORPUS)
  add_subdirectory(corpus)
endif()
