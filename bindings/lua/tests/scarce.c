// A module for the tests. scarce(count, f) is pcall(f) with memory for only `count` allocations.

#include <lauxlib.h>
#include <lua.h>

typedef struct {
    lua_Alloc allocate;
    void *user;
    lua_Integer left;
} ration;

static void *allocate_from_ration(void *user, void *block, size_t old_size, size_t size) {
    ration *memory = user;
    if (size > (block ? old_size : 0) && memory->left-- <= 0) return NULL;
    return memory->allocate(memory->user, block, old_size, size);
}

static int scarce(lua_State *L) {
    ration memory = {.left = luaL_checkinteger(L, 1)};
    lua_settop(L, 2);
    memory.allocate = lua_getallocf(L, &memory.user);
    lua_setallocf(L, allocate_from_ration, &memory);
    int status = lua_pcall(L, 0, 1, 0);
    lua_setallocf(L, memory.allocate, memory.user);
    lua_pushboolean(L, status == LUA_OK);
    lua_insert(L, -2);
    return 2;
}

int luaopen_scarce(lua_State *L) {
    lua_pushcfunction(L, scarce);
    return 1;
}
