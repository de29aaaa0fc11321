# Somebody else's project, which gets weft in the way that it is told to.
cmake_minimum_required(VERSION 3.21)
project(outside C)

if(WEFT_URL)
  include(FetchContent)
  FetchContent_Declare(weft GIT_REPOSITORY ${WEFT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(weft)
elseif(WEFT_FOLDER)
  add_subdirectory(${WEFT_FOLDER} weft)
else()
  find_package(weft ${WEFT_WANTED} REQUIRED)
endif()

add_executable(with_shared main.c)
add_executable(with_static main.c)
target_link_libraries(with_shared PRIVATE weft::weft)
target_link_libraries(with_static PRIVATE weft::static)
