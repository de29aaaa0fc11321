// Pointers into a buffer. A position counts from 1, at the first byte ever appended.

#include "binding.h"

static int push_position(lua_State *L, const weft_pointer *pointer) {
    lua_pushinteger(L, (lua_Integer)(weft_pointer_index(pointer) + 1));
    return 1;
}

static int push_outcome(lua_State *L, weft_status status) { return push_boolean(L, must(L, status)); }

static int pointer_position(lua_State *L) { return push_position(L, check_pointer(L, 1)); }
static int pointer_advance(lua_State *L) { return push_outcome(L, weft_pointer_advance(check_pointer(L, 1), check_count(L, 2))); }
static int pointer_find(lua_State *L) { return push_outcome(L, weft_pointer_find(check_pointer(L, 1), check_slice(L, 2))); }
static int pointer_at_mark(lua_State *L) { return push_outcome(L, weft_pointer_at_mark(check_pointer(L, 1))); }
static int pointer_next_mark(lua_State *L) { return push_outcome(L, weft_pointer_next_mark(check_pointer(L, 1))); }
static int pointer_at_object(lua_State *L) { return push_outcome(L, weft_pointer_at_object(check_pointer(L, 1), WEFT_OBJECT_ANY, NULL)); }
static int pointer_next_object(lua_State *L) { return push_outcome(L, weft_pointer_next_object(check_pointer(L, 1))); }
static int pointer_skip_object(lua_State *L) { return return_self(L, weft_pointer_skip_object(check_pointer(L, 1))); }
static int pointer_skip(lua_State *L) { return return_self(L, weft_pointer_skip(check_pointer(L, 1), luaL_checkinteger(L, 2))); }

static int pointer_seek(lua_State *L) {
    lua_Integer position = luaL_checkinteger(L, 2);
    luaL_argcheck(L, position > 0, 2, "position out of range");
    return return_self(L, weft_pointer_seek(check_pointer(L, 1), (uint64_t)position - 1));
}

static int pointer_clone(lua_State *L) {
    lua_settop(L, 1);
    weft_pointer **clone = new_pointer(L);
    must(L, weft_pointer_clone(check_pointer(L, 1), clone));
    lua_getiuservalue(L, 1, 1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

static int pointer_object(lua_State *L) {
    void *key;
    must(L, weft_pointer_retrieve_object(check_pointer(L, 1), WEFT_OBJECT_ANY, &key));
    lua_getiuservalue(L, 1, 1);
    lua_rawgeti(L, -1, (lua_Integer)(uintptr_t)key);
    return 1;
}

static int pointer_remaining(lua_State *L) {
    size_t bytes;
    must(L, weft_pointer_remaining(check_pointer(L, 1), &bytes));
    return push_size(L, bytes);
}

static int pointer_read(lua_State *L) {
    weft_slice bytes;
    return must(L, weft_pointer_read(check_pointer(L, 1), opt_count(L, 2), &bytes)) ? push_slice(L, bytes) : push_need_more(L);
}

static int pointer_peek(lua_State *L) {
    weft_slice bytes;
    return must(L, weft_pointer_peek(check_pointer(L, 1), opt_count(L, 2), &bytes)) ? push_slice(L, bytes) : push_need_more(L);
}

static int pointer_sub(lua_State *L) {
    lua_settop(L, 2);
    weft_binary **part = temporary_buffer(L);
    if (!must(L, weft_pointer_sub(check_pointer(L, 1), check_pointer(L, 2), part))) return push_need_more(L);
    return push_slice(L, weft_binary_view(*part));
}

// The position comes last, as from string.unpack, so that the first result is never nil.
static int unpack(lua_State *L, bool moves, bool to_table) {
    lua_settop(L, 2);
    weft_values **values = temporary_values(L);
    must(L, weft_values_new(values));
    weft_pointer *pointer = check_pointer(L, 1);
    const weft_layout *layout = check_layout(L, 2);
    if (!must(L, moves ? weft_pointer_unpack(pointer, layout, *values) : weft_pointer_peek_unpack(pointer, layout, *values))) {
        return push_need_more(L);
    }
    int count = to_table ? push_table(L, 2, *values) : push_values(L, *values);
    return count + push_position(L, check_pointer(L, 1));
}

static int pointer_unpack(lua_State *L) { return unpack(L, true, false); }
static int pointer_unpack_table(lua_State *L) { return unpack(L, true, true); }
static int pointer_peek_unpack(lua_State *L) { return unpack(L, false, false); }

static int pointer_pack(lua_State *L) {
    check_layout(L, 2);
    arguments args = pack_arguments(L, 2, 3, lua_gettop(L));
    must(L, weft_pointer_pack(check_pointer(L, 1), check_layout(L, 2), args.items, args.count, 0));
    add_packing_pressure(L);
    return return_self(L, WEFT_OK);
}

static int order_of(lua_State *L) {
    int order;
    must(L, weft_pointer_compare(check_pointer(L, 1), check_pointer(L, 2), &order));
    return order;
}

static int pointer_before(lua_State *L) { return push_boolean(L, order_of(L) < 0); }
static int pointer_not_after(lua_State *L) { return push_boolean(L, order_of(L) <= 0); }

// Lua compares any two userdata for equality, so what has no order is simply unequal.
static int pointer_equal(lua_State *L) {
    int order;
    bool ordered = is_pointer(L, 1) && is_pointer(L, 2) && weft_pointer_compare(check_pointer(L, 1), check_pointer(L, 2), &order) == WEFT_OK;
    return push_boolean(L, ordered && order == 0);
}

static int pointer_minus(lua_State *L) {
    int64_t bytes;
    must(L, weft_pointer_distance(check_pointer(L, 2), check_pointer(L, 1), &bytes));
    lua_pushinteger(L, bytes);
    return 1;
}

void open_pointer(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"advance", pointer_advance},
        {"at_mark", pointer_at_mark},
        {"at_object", pointer_at_object},
        {"clone", pointer_clone},
        {"find", pointer_find},
        {"match", pointer_match},
        {"next_mark", pointer_next_mark},
        {"next_object", pointer_next_object},
        {"object", pointer_object},
        {"pack", pointer_pack},
        {"peek", pointer_peek},
        {"peek_unpack", pointer_peek_unpack},
        {"position", pointer_position},
        {"read", pointer_read},
        {"remaining", pointer_remaining},
        {"seek", pointer_seek},
        {"skip", pointer_skip},
        {"skip_object", pointer_skip_object},
        {"sub", pointer_sub},
        {"unpack", pointer_unpack},
        {"unpack_table", pointer_unpack_table},
        {NULL, NULL},
    };
    static const luaL_Reg metamethods[] = {
        {"__eq", pointer_equal}, {"__lt", pointer_before}, {"__le", pointer_not_after}, {"__sub", pointer_minus}, {NULL, NULL},
    };
    set_methods(L, "weft.pointer", methods, metamethods);
}
