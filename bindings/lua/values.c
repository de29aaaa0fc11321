// Lua's values as arguments to formats and layouts, and unpacked values as Lua's.

#include "binding.h"

#include <limits.h>

// Nil for what is neither a number nor a string. A string is text if it is UTF-8, else bytes.
static weft_value to_value(lua_State *L, int index) {
    if (lua_isinteger(L, index)) return weft_value_int(lua_tointeger(L, index));
    if (lua_type(L, index) == LUA_TNUMBER) return weft_value_float(lua_tonumber(L, index));
    if (lua_type(L, index) != LUA_TSTRING) return weft_value_nil();
    weft_slice string = check_slice(L, index);
    return weft_string_validate(string, NULL) == WEFT_OK ? weft_value_text(string) : weft_value_bytes(string);
}

static weft_value *new_array(lua_State *L, size_t count) {
    return lua_newuserdatauv(L, count * sizeof(weft_value), 0);
}

arguments format_arguments(lua_State *L, int first, int last) {
    size_t count = last < first ? 0 : (size_t)(last - first + 1);
    weft_value *items = new_array(L, count);
    for (int arg = first; arg <= last; arg++) {
        if (!lua_isstring(L, arg)) {
            luaL_tolstring(L, arg, NULL);
            lua_replace(L, arg);
        }
        items[arg - first] = to_value(L, arg);
    }
    return (arguments){items, count};
}

// The number of items in the lists among the arguments.
static size_t count_items(lua_State *L, int first, int last) {
    size_t total = 0;
    for (int arg = first; arg <= last; arg++) {
        lua_Unsigned len = lua_istable(L, arg) ? lua_rawlen(L, arg) : 0;
        luaL_argcheck(L, len <= INT_MAX / sizeof(weft_value) - total, arg, "list too long");
        total += (size_t)len;
    }
    return total;
}

// Where Lua's types say too little, the field decides. Like string.pack, `Q` takes all 64 bits.
static void suit_to_fields(const weft_layout *layout, weft_value *values, size_t count) {
    weft_field field;
    for (size_t i = 0, at = 0; i < weft_layout_field_count(layout) && weft_layout_field(layout, i, &field) == WEFT_OK; i++) {
        for (size_t taken = 0; taken < field.value_count && at < count; taken++, at++) {
            if (values[at].kind == WEFT_INT && field.kind == WEFT_UINT && field.letter == 'Q') values[at].kind = WEFT_UINT;
            if (values[at].kind == WEFT_TEXT && field.kind == WEFT_BYTES) values[at].kind = WEFT_BYTES;
        }
    }
}

arguments pack_arguments(lua_State *L, int layout, int first, int last) {
    size_t count = last < first ? 0 : (size_t)(last - first + 1), item_count = count_items(L, first, last);
    weft_value *values = new_array(L, count + item_count), *items = values + count;
    if (count_items(L, first, last) > item_count) luaL_error(L, "a finalizer changed a list that was being packed");
    for (int arg = first; arg <= last; arg++) {
        if (!lua_istable(L, arg)) {
            luaL_argexpected(L, lua_isstring(L, arg), arg, "number, string or table");
            values[arg - first] = to_value(L, arg);
            continue;
        }
        size_t len = (size_t)lua_rawlen(L, arg);
        values[arg - first] = weft_value_list(items, len);
        for (size_t i = 1; i <= len; i++) {
            luaL_argcheck(L, lua_rawgeti(L, arg, (lua_Integer)i) == LUA_TNUMBER, arg, "a list must hold only numbers");
            *items++ = to_value(L, -1);
            lua_pop(L, 1);
        }
    }
    suit_to_fields(check_layout(L, layout), values, count);
    return (arguments){values, count};
}

static void push_value(lua_State *L, const weft_value *value) {
    switch (value->kind) {
    case WEFT_INT:
    case WEFT_UINT:
        lua_pushinteger(L, (lua_Integer)value->data.i);
        break;
    case WEFT_FLOAT:
        lua_pushnumber(L, value->data.f);
        break;
    case WEFT_LIST:
        lua_createtable(L, value->data.list.len < INT_MAX ? (int)value->data.list.len : 0, 0);
        for (size_t i = 0; i < value->data.list.len; i++) {
            push_value(L, &value->data.list.items[i]);
            lua_rawseti(L, -2, (lua_Integer)i + 1);
        }
        break;
    default:
        push_slice(L, value->data.s);
    }
}

int push_values(lua_State *L, const weft_values *values) {
    size_t count = weft_values_len(values);
    luaL_checkstack(L, count < INT_MAX / 2 ? (int)count + LUA_MINSTACK : INT_MAX / 2, "too many results");
    for (size_t i = 0; i < count; i++) push_value(L, &weft_values_data(values)[i]);
    return (int)count;
}
