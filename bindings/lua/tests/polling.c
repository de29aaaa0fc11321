// A module for the tests. polling(f) is pcall(f) in a host whose own poll callback says stop. It also
// gives whether that callback is still set afterwards.

#include <weft.h>

#include <lauxlib.h>
#include <lua.h>

static weft_status stop(void *user) {
    (void)user;
    return WEFT_ERR_STOPPED;
}

static int polling(lua_State *L) {
    weft_poll poll;
    void *user;
    lua_settop(L, 1);
    weft_set_poll(stop, L);
    lua_pushboolean(L, lua_pcall(L, 0, 1, 0) == LUA_OK);
    weft_get_poll(&poll, &user);
    weft_set_poll(NULL, NULL);
    lua_insert(L, -2);
    lua_pushboolean(L, poll == stop && user == L);
    return 3;
}

int luaopen_polling(lua_State *L) {
    lua_pushcfunction(L, polling);
    return 1;
}
