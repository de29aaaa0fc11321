# The modules are shipped, so they are optimised even where no build type was chosen.
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
endif()

add_subdirectory(tcl)
add_subdirectory(lua)
add_subdirectory(python)
