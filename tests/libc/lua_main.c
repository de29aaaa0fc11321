// Runs a Lua script. The crate that holds Lua's source leaves its interpreter out.

#include <lauxlib.h>
#include <lualib.h>

int main(int count, char **arguments) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    int failed = count != 2 || luaL_dofile(L, arguments[1]);
    if (failed) puts(luaL_optstring(L, -1, "give a script"));
    lua_close(L);
    return failed;
}
