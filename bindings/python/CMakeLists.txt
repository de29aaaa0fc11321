# The Python package, with weft linked in. pip builds it as a wheel, and sets SKBUILD. Any other build
# leaves it here, whenever Python's headers are present.

if(SKBUILD)
  set(need REQUIRED)
endif()
find_package(Python3 3.11 ${need} COMPONENTS Interpreter Development.Module)
if(NOT Python3_Development.Module_FOUND)
  message(STATUS "The headers of Python 3.11 or later are not installed, so its module is not built")
  if(WEFT_BUILD_TESTS)
    weft_add_skipped_test(python "the headers of Python 3.11 or later (python3-dev) are not installed")
  endif()
  return()
endif()

# As one unit it compiles sooner, and the conversions are inlined.
file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(weft_python MODULE ${sources})
set_target_properties(weft_python PROPERTIES
  OUTPUT_NAME _weft PREFIX "" SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY weft
  C_STANDARD 11 C_VISIBILITY_PRESET hidden UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(weft_python SYSTEM PRIVATE ${Python3_INCLUDE_DIRS})
target_link_libraries(weft_python PRIVATE weft::static)
if(WIN32)
  # Python3::Module is the DLL of one version.
  set_target_properties(weft_python PROPERTIES SUFFIX .pyd)
  target_link_directories(weft_python PRIVATE ${Python3_LIBRARY_DIRS})
  target_link_libraries(weft_python PRIVATE python3)
elseif(APPLE)
  target_link_libraries(weft_python PRIVATE Python3::Module)
  target_link_options(weft_python PRIVATE LINKER:-dead_strip LINKER:-exported_symbol,_PyInit__weft)
else()
  # Hidden, this copy of weft cannot be mistaken for another in the process.
  target_link_options(weft_python PRIVATE LINKER:--gc-sections LINKER:--exclude-libs,ALL)
  target_compile_options(weft_python PRIVATE -fno-plt)
endif()

if(SKBUILD)
  set(notices ${CMAKE_CURRENT_BINARY_DIR}/notices)
  add_custom_command(TARGET weft_python POST_BUILD
    COMMAND Python3::Interpreter scripts/collect-notices ${CARGO} ${notices} ${WEFT_RUST_TARGET}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
  install(TARGETS weft_python DESTINATION weft)
  install(DIRECTORY ${notices} DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
  return()
endif()

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} weft/*.*)
foreach(module IN LISTS modules)
  configure_file(${module} ${module} COPYONLY)
endforeach()

if(WEFT_BUILD_TESTS)
  file(GLOB scripts CONFIGURE_DEPENDS tests/test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "python.\\1" name ${script})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -X dev ${script})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR} SKIP_RETURN_CODE 77)
  endforeach()
endif()
