# Every test_*.lua runs in the real interpreter, and again under valgrind.

find_program(LUA NAMES lua5.4 lua54 lua-5.4)
if(NOT LUA)
  weft_add_skipped_test(lua "lua5.4 is not installed")
  return()
endif()

foreach(module polling scarce)
  add_library(lua_${module} MODULE ${module}.c)
  target_include_directories(lua_${module} SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
  set_target_properties(lua_${module} PROPERTIES OUTPUT_NAME ${module} PREFIX "")
endforeach()
target_link_libraries(lua_polling PRIVATE weft::weft)

set(interpreter ${LUA} -E -W
  -e "package.path = [[${CMAKE_CURRENT_SOURCE_DIR}/?.lua]]"
  -e "package.cpath = [[$<TARGET_FILE_DIR:weft_lua>/?.so$<SEMICOLON>$<TARGET_FILE_DIR:lua_scarce>/?.so]]")
file(GLOB scripts CONFIGURE_DEPENDS test_*.lua)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*)\\.lua$" "lua.\\1" name ${script})
  add_test(NAME ${name} COMMAND ${interpreter} ${script})
  weft_add_valgrind_test(${name}.valgrind ${interpreter} ${script})
  # An error in a finalizer is only a warning.
  set_tests_properties(${name} ${name}.valgrind PROPERTIES FAIL_REGULAR_EXPRESSION "Lua warning")
endforeach()
