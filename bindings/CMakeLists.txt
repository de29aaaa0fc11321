# The modules are shipped, so they are optimised even where no build type was chosen.
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
endif()

foreach(binding tcl lua)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${binding}/CMakeLists.txt)
    add_subdirectory(${binding})
  endif()
endforeach()
