// Ctrl-C. The `lua` program's signal handler sets a hook on the main thread, which raises an error
// when Lua next runs. So weft's poll callback looks for that hook.

#include "binding.h"

static bool has_hook_on_everything(lua_State *thread) {
    const int events = LUA_MASKCALL | LUA_MASKRET | LUA_MASKCOUNT;
    return (lua_gethookmask(thread) & events) == events && lua_gethookcount(thread) == 1;
}

static bool is_interrupted(const watch *watching) {
    return has_hook_on_everything(watching->main_thread) && lua_gethook(watching->main_thread) != watching->own_hook;
}

// Whether debug.sethook has hooked the main thread. The debug library keeps a table of those it has.
static bool has_debug_hook(lua_State *L) {
    int top = lua_gettop(L);
    bool has_hook = false;
    if (lua_getfield(L, LUA_REGISTRYINDEX, "_HOOKKEY") == LUA_TTABLE) {
        lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
        has_hook = lua_rawget(L, -2) != LUA_TNIL;
    }
    lua_settop(L, top);
    return has_hook;
}

watch new_watch(lua_State *L) {
    lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
    watch watching = {.main_thread = lua_tothread(L, -1)};
    lua_pop(L, 1);
    // A hook of the running thread has had its chance to raise. Ctrl-C's, though, waits on the main
    // thread for as long as a coroutine runs.
    lua_Hook hook = lua_gethook(watching.main_thread);
    if (hook && (hook == lua_gethook(L) || has_debug_hook(L))) watching.own_hook = hook;
    return watching;
}

static weft_status poll_lua(void *user) {
    const watch *watching = user;
    if (is_interrupted(watching)) return WEFT_ERR_STOPPED;
    return watching->host_poll ? watching->host_poll(watching->host_user) : WEFT_OK;
}

void start_watch(watch *watching) {
    weft_get_poll(&watching->host_poll, &watching->host_user);
    weft_set_poll(poll_lua, watching);
}

weft_status end_watch(const watch *watching, weft_status status) {
    weft_set_poll(watching->host_poll, watching->host_user);
    return status;
}

void check_interrupt(lua_State *L, const watch *watching) {
    if (is_interrupted(watching)) raise_interrupt(L);
}

void raise_interrupt(lua_State *L) {
    // Any call gives the hook its turn, so that there is one error, and it is the usual one.
    luaL_checkstack(L, 2, NULL);
    lua_pushcfunction(L, push_fail);
    lua_call(L, 0, 0);
    luaL_error(L, "interrupted! (%s)", weft_status_name(WEFT_ERR_STOPPED));
}
