# The Lua 5.4 module, built whenever Lua's headers are present. The interpreter that loads it
# supplies Lua's functions, so it links no Lua library.

find_path(LUA_INCLUDE_DIR lauxlib.h PATH_SUFFIXES lua5.4 lua54 lua-5.4 lua)
if(LUA_INCLUDE_DIR)
  file(STRINGS ${LUA_INCLUDE_DIR}/lua.h is_lua_5_4 REGEX "^#define[ \t]+LUA_VERSION_NUM[ \t]+504")
endif()
if(NOT is_lua_5_4)
  # Look again next time, when they may have been installed.
  unset(LUA_INCLUDE_DIR CACHE)
  message(STATUS "Lua 5.4's headers are not installed, so its module is not built")
  if(WEFT_BUILD_TESTS)
    weft_add_skipped_test(lua "Lua 5.4's headers (liblua5.4-dev) are not installed")
  endif()
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(weft_lua MODULE ${sources})
target_include_directories(weft_lua SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
target_link_libraries(weft_lua PRIVATE weft::weft)
set_target_properties(weft_lua PROPERTIES
  OUTPUT_NAME weft PREFIX "" C_VISIBILITY_PRESET hidden INSTALL_RPATH "$ORIGIN/../..")

if(WEFT_INSTALL)
  install(TARGETS weft_lua LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/lua/5.4)
endif()

if(WEFT_BUILD_TESTS)
  add_subdirectory(tests)
endif()
