// Statuses, arguments and results, between weft's forms and Lua's.

#include "binding.h"

static const char *push_message(lua_State *L, weft_status status) {
    // Copied first, since a finalizer that runs while Lua builds the message may replace it.
    char message[600];
    snprintf(message, sizeof message, "%s (%s)", weft_last_error(), weft_status_name(status));
    return lua_pushstring(L, message);
}

bool must(lua_State *L, weft_status status) {
    if (status == WEFT_ERR_STOPPED) raise_interrupt(L);
    if (status < 0) luaL_error(L, "%s", push_message(L, status));
    return status == WEFT_OK;
}

weft_slice check_slice(lua_State *L, int arg) {
    weft_slice slice;
    luaL_checktype(L, arg, LUA_TSTRING);
    slice.ptr = lua_tolstring(L, arg, &slice.len);
    return slice;
}

weft_slice opt_slice(lua_State *L, int arg, const char *otherwise) {
    return lua_isnoneornil(L, arg) ? weft_text(otherwise) : check_slice(L, arg);
}

// Never WEFT_ALL.
static size_t to_size(lua_Unsigned number) { return number < SIZE_MAX ? (size_t)number : SIZE_MAX - 1; }

size_t check_count(lua_State *L, int arg) {
    lua_Integer count = luaL_checkinteger(L, arg);
    luaL_argcheck(L, count >= 0, arg, "negative count");
    return to_size((lua_Unsigned)count);
}

size_t opt_count(lua_State *L, int arg) { return luaL_opt(L, check_count, arg, WEFT_ALL); }

uint32_t opt_flags(lua_State *L, int arg, const char *letters, const uint32_t *flags) {
    weft_slice given = opt_slice(L, arg, "");
    uint32_t chosen = 0;
    for (size_t i = 0; i < given.len; i++) {
        const char *letter = memchr(letters, given.ptr[i], strlen(letters));
        if (!letter) luaL_argerror(L, arg, lua_pushfstring(L, "flags must be among '%s'", letters));
        chosen |= flags[letter - letters];
    }
    return chosen;
}

// Only a string is one: string.find's callers pass `true` where a search's words begin.
uint32_t opt_words(lua_State *L, int arg, const char *const *names, const uint32_t *flags) {
    uint32_t chosen = 0;
    for (; lua_type(L, arg) == LUA_TSTRING; arg++) chosen |= flags[luaL_checkoption(L, arg, NULL, names)];
    return chosen;
}

// How many items come up to and with `position`, which counts from the end if it is negative.
static size_t through(lua_Integer position, size_t len) {
    if (position >= 0) return to_size((lua_Unsigned)position);
    size_t after = to_size(~(lua_Unsigned)position);
    return after < len ? len - after : 0;
}

size_t opt_start(lua_State *L, int arg, size_t len) {
    size_t count = through(luaL_optinteger(L, arg, 1), len);
    return count > 0 ? count - 1 : 0;
}

weft_span opt_range(lua_State *L, int arg, size_t len) {
    size_t start = opt_start(L, arg, len), end = through(luaL_optinteger(L, arg + 1, -1), len);
    if (end > len) end = len;
    return (weft_span){start < end ? start : end, end};
}

int push_slice(lua_State *L, weft_slice slice) {
    // Lua copies the bytes before it runs any finalizer.
    lua_pushlstring(L, slice.ptr, slice.len);
    return 1;
}

int push_string(lua_State *L, weft_status status, weft_string **result) {
    must(L, status);
    return push_slice(L, weft_string_view(*result));
}

int push_bytes(lua_State *L, weft_status status, weft_binary **result) {
    must(L, status);
    return push_slice(L, weft_binary_view(*result));
}

int push_size(lua_State *L, size_t size) {
    lua_pushinteger(L, (lua_Integer)size);
    return 1;
}

int push_boolean(lua_State *L, bool value) {
    lua_pushboolean(L, value);
    return 1;
}

int push_fail(lua_State *L) {
    luaL_pushfail(L);
    return 1;
}

int push_need_more(lua_State *L) {
    luaL_pushfail(L);
    lua_pushliteral(L, "need more");
    return 2;
}

int push_failure(lua_State *L, weft_status status) {
    luaL_pushfail(L);
    push_message(L, status);
    return 2;
}

int push_items(lua_State *L, weft_iter *iter) {
    weft_slice item;
    watch watching = new_watch(L);
    lua_newtable(L);
    for (lua_Integer i = 1; must(L, WATCHED(&watching, weft_iter_next(iter, &item))); i++) {
        push_slice(L, item);
        lua_rawseti(L, -2, i);
        check_interrupt(L, &watching);
    }
    return 1;
}

int return_self(lua_State *L, weft_status status) {
    must(L, status);
    lua_settop(L, 1);
    return 1;
}
