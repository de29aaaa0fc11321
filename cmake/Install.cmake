# The installed tree. No file in it names the prefix, so it can be moved.

include(CMakePackageConfigHelpers)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(generated ${PROJECT_BINARY_DIR}/install)
set(cmake_dir ${CMAKE_INSTALL_LIBDIR}/cmake/weft)
set(shared_dir ${CMAKE_INSTALL_LIBDIR})
if(WIN32)
  set(shared_dir ${CMAKE_INSTALL_BINDIR})
endif()

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX}/.)
string(REGEX REPLACE "/\\.?$" "" pc_to_prefix ${pc_to_prefix})
set(pc_prefix "\${prefix}")
cmake_path(APPEND pc_prefix ${CMAKE_INSTALL_LIBDIR} OUTPUT_VARIABLE pc_libdir)
cmake_path(APPEND pc_prefix ${CMAKE_INSTALL_INCLUDEDIR} OUTPUT_VARIABLE pc_includedir)
list(JOIN static_dependencies " -l" pc_static_dependencies)
configure_file(cmake/weft.pc.in ${generated}/weft.pc @ONLY)

configure_package_config_file(cmake/weft-config.cmake.in ${generated}/weft-config.cmake
  INSTALL_DESTINATION ${cmake_dir} PATH_VARS shared_dir CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(${generated}/weft-config-version.cmake COMPATIBILITY SameMajorVersion)

add_custom_command(OUTPUT ${generated}/notices/crates.txt
  COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/collect-notices ${CARGO} ${generated}/notices ${WEFT_RUST_TARGET}
  DEPENDS Cargo.lock scripts/collect-notices
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
add_custom_target(weft_notices ALL DEPENDS ${generated}/notices/crates.txt)

install(DIRECTORY include/ TYPE INCLUDE)
install(FILES ${lib}/${import} ${lib}/${static} TYPE LIB)
install(PROGRAMS ${lib}/${shared} DESTINATION ${shared_dir})
install(FILES ${generated}/weft.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${generated}/weft-config.cmake ${generated}/weft-config-version.cmake DESTINATION ${cmake_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/weft)
install(DIRECTORY ${generated}/notices DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/weft)

# CMake strips only what it linked itself.
install(CODE "
  if(CMAKE_INSTALL_DO_STRIP AND EXISTS \"${CMAKE_STRIP}\")
    cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${shared_dir}\" ${shared} OUTPUT_VARIABLE installed)
    execute_process(COMMAND \"${CMAKE_STRIP}\" $<$<PLATFORM_ID:Darwin>:-x> \"\$ENV{DESTDIR}\${installed}\" COMMAND_ERROR_IS_FATAL ANY)
  endif()")
