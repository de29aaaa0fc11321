// The incremental buffer.
//
// A Lua value that is appended as an object waits in a table, which is the user value of the buffer
// and of its pointers, and weft holds only its key. So the collector sees cycles through a buffer,
// and no destructor has to call Lua. Keys count up from 1, and the key 0 holds the last one given.
// The key -1 holds the furthest index that a pointer has packed to.

#include "binding.h"

enum { LAST_KEY = 0, PACKED_TO = -1 };

// Ends a method that has added to the buffer.
static int finish_growing(lua_State *L, weft_status status) {
    must(L, status);
    report_buffer(L, 1);
    return return_self(L, WEFT_OK);
}

void add_packing_pressure(lua_State *L) {
    lua_Integer index = (lua_Integer)weft_pointer_index(check_pointer(L, 1));
    lua_getiuservalue(L, 1, 1);
    lua_rawgeti(L, -1, PACKED_TO);
    lua_Integer before = lua_tointeger(L, -1);
    if (index <= before) return;
    lua_pushinteger(L, index);
    lua_rawseti(L, -3, PACKED_TO);
    add_pressure(L, (size_t)(index - before));
}

static int buffer_new(lua_State *L) {
    weft_slice contents = opt_slice(L, 1, "");
    must(L, weft_binary_new(contents, new_buffer(L)));
    lua_createtable(L, 0, 2);
    for (lua_Integer key = PACKED_TO; key <= LAST_KEY; key++) {
        lua_pushinteger(L, 0);
        lua_rawseti(L, -2, key);
    }
    lua_setiuservalue(L, -2, 1);
    report_buffer(L, -1);
    return 1;
}

static int buffer_append(lua_State *L) {
    weft_binary *binary = check_buffer(L, 1);
    return finish_growing(L, is_buffer(L, 2) ? weft_binary_append_binary(binary, check_buffer(L, 2)) : weft_binary_append(binary, check_slice(L, 2)));
}

static int buffer_format(lua_State *L) {
    weft_slice format = check_slice(L, 2);
    arguments args = format_arguments(L, 3, lua_gettop(L));
    return finish_growing(L, weft_binary_format(check_buffer(L, 1), format, args.items, args.count));
}

static int buffer_pack(lua_State *L) {
    check_layout(L, 2);
    arguments args = pack_arguments(L, 2, 3, lua_gettop(L));
    return finish_growing(L, weft_binary_pack(check_buffer(L, 1), check_layout(L, 2), args.items, args.count));
}

// A position in the bytes held as weft's index, which also counts from the end if negative.
static lua_Integer check_index(lua_State *L, int arg) {
    lua_Integer position = luaL_checkinteger(L, arg);
    luaL_argcheck(L, position != 0 && position == (ptrdiff_t)position, arg, "position out of range");
    return position > 0 ? position - 1 : position;
}

static int buffer_set(lua_State *L) {
    return return_self(L, weft_binary_set_range(check_buffer(L, 1), (ptrdiff_t)check_index(L, 2), check_slice(L, 3)));
}

static int buffer_sub(lua_State *L) {
    weft_slice bytes = weft_binary_view(check_buffer(L, 1));
    weft_span range = opt_range(L, 2, bytes.len);
    return push_slice(L, weft_bytes(bytes.ptr + range.start, range.end - range.start));
}

static int buffer_len(lua_State *L) { return push_size(L, weft_binary_len(check_buffer(L, 1))); }
static int buffer_tostring(lua_State *L) { return push_slice(L, weft_binary_view(check_buffer(L, 1))); }
static int buffer_freeze(lua_State *L) { return return_self(L, weft_binary_freeze(check_buffer(L, 1))); }
static int buffer_unfreeze(lua_State *L) { return return_self(L, weft_binary_unfreeze(check_buffer(L, 1))); }
static int buffer_is_frozen(lua_State *L) { return push_boolean(L, weft_binary_is_frozen(check_buffer(L, 1))); }
static int buffer_append_mark(lua_State *L) { return finish_growing(L, weft_binary_append_mark(check_buffer(L, 1))); }

static int buffer_dump(lua_State *L) {
    lua_settop(L, 1);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_binary_dump(check_buffer(L, 1), 0, out), out);
}

static int buffer_pointer(lua_State *L) {
    lua_Integer offset = luaL_opt(L, check_index, 2, 0);
    lua_settop(L, 1);
    weft_pointer **pointer = new_pointer(L);
    must(L, weft_pointer_new(check_buffer(L, 1), offset, pointer));
    lua_getiuservalue(L, 1, 1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

// Pushes the buffer's table of objects, and returns the last key given.
static lua_Integer push_objects(lua_State *L) {
    lua_getiuservalue(L, 1, 1);
    lua_rawgeti(L, -1, LAST_KEY);
    lua_Integer last = lua_tointeger(L, -1);
    lua_pop(L, 1);
    return last;
}

static int buffer_append_object(lua_State *L) {
    check_buffer(L, 1);
    luaL_argexpected(L, !lua_isnoneornil(L, 2), 2, "value");
    lua_Integer key = push_objects(L) + 1;
    // First, as only this step can raise.
    lua_pushvalue(L, 2);
    lua_rawseti(L, -2, key);
    weft_status status = weft_binary_append_object(check_buffer(L, 1), (void *)(uintptr_t)key, 0, NULL);
    if (status == WEFT_OK) {
        lua_pushinteger(L, key);
        lua_rawseti(L, -2, LAST_KEY);
    } else {
        lua_pushnil(L);
        lua_rawseti(L, -2, key);
    }
    return finish_growing(L, status);
}

// The key of the oldest object that the binary holds, or the one after `last`. 0 without memory.
static lua_Integer oldest_key(weft_binary *binary, lua_Integer last) {
    weft_pointer *pointer;
    void *key;
    if (weft_pointer_new(binary, 0, &pointer) != WEFT_OK) return 0;
    bool found = weft_pointer_next_object(pointer) == WEFT_OK && weft_pointer_retrieve_object(pointer, WEFT_OBJECT_ANY, &key) == WEFT_OK;
    weft_pointer_free(pointer);
    return found ? (lua_Integer)(uintptr_t)key : last + 1;
}

static bool holds_key(lua_State *L, lua_Integer key) {
    bool held = lua_rawgeti(L, -1, key) != LUA_TNIL && key > LAST_KEY;
    lua_pop(L, 1);
    return held;
}

// Ends a method that trims, by letting go of the values whose objects are gone.
static int finish_trim(lua_State *L, weft_status status) {
    must(L, status);
    weft_binary *binary = check_buffer(L, 1);
    lua_Integer last = push_objects(L);
    for (lua_Integer key = holds_key(L, last) ? oldest_key(binary, last) - 1 : LAST_KEY; holds_key(L, key); key--) {
        lua_pushnil(L);
        lua_rawseti(L, -2, key);
    }
    return return_self(L, WEFT_OK);
}

static int buffer_trim(lua_State *L) { return finish_trim(L, weft_binary_trim(check_buffer(L, 1), check_pointer(L, 2))); }
static int buffer_clear(lua_State *L) { return finish_trim(L, weft_binary_clear(check_buffer(L, 1))); }

void open_buffer(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"append", buffer_append},
        {"append_mark", buffer_append_mark},
        {"append_object", buffer_append_object},
        {"clear", buffer_clear},
        {"dump", buffer_dump},
        {"format", buffer_format},
        {"freeze", buffer_freeze},
        {"is_frozen", buffer_is_frozen},
        {"pack", buffer_pack},
        {"pointer", buffer_pointer},
        {"set", buffer_set},
        {"sub", buffer_sub},
        {"trim", buffer_trim},
        {"unfreeze", buffer_unfreeze},
        {NULL, NULL},
    };
    static const luaL_Reg metamethods[] = {{"__len", buffer_len}, {"__tostring", buffer_tostring}, {NULL, NULL}};
    static const luaL_Reg functions[] = {{"buffer", buffer_new}, {NULL, NULL}};
    set_methods(L, "weft.buffer", methods, metamethods);
    luaL_setfuncs(L, functions, 0);
}
