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

// Gives negative integers, in lists too, another kind. Says whether there were any.
static bool set_kind_of_negatives(const weft_value *values, size_t count, uint32_t kind) {
    bool found = false;
    for (weft_value *value = (weft_value *)values; value < values + count; value++) {
        if (value->kind == WEFT_LIST) found |= set_kind_of_negatives(value->data.list.items, value->data.list.len, kind);
        if ((value->kind == WEFT_INT || value->kind == WEFT_UINT) && value->data.i < 0) value->kind = kind, found = true;
    }
    return found;
}

// Where Lua's types say too little, the field decides. As in string.pack, an unsigned field takes all 64
// bits of an integer, but for the one at offset `signed_at`. Says whether that mattered.
static bool suit_to_fields(const weft_layout *layout, weft_value *values, size_t count, size_t signed_at) {
    weft_field field;
    bool mattered = false;
    for (size_t i = 0, at = 0; i < weft_layout_field_count(layout) && weft_layout_field(layout, i, &field) == WEFT_OK; i++) {
        for (size_t taken = 0; taken < field.value_count && at < count; taken++, at++) {
            if (field.kind == WEFT_UINT) mattered |= set_kind_of_negatives(&values[at], 1, field.offset == signed_at ? WEFT_INT : WEFT_UINT);
            if (values[at].kind == WEFT_TEXT && field.kind == WEFT_BYTES) values[at].kind = WEFT_BYTES;
        }
    }
    return mattered;
}

arguments pack_arguments(lua_State *L, int layout, int first, int last) {
    size_t count = last < first ? 0 : (size_t)(last - first + 1), item_count = count_items(L, first, last);
    weft_value *values = new_array(L, count + item_count), *items = values + count;
    if (count_items(L, first, last) > item_count) luaL_error(L, "a finalizer changed a list that was being packed");
    for (int arg = first; arg <= last; arg++) {
        if (!lua_istable(L, arg)) {
            luaL_argexpected(L, lua_isstring(L, arg) || lua_isnil(L, arg), arg, "number, string or table");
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
    const weft_layout *fields = check_layout(L, layout);
    // A field that is too narrow is to complain of the negative number that it was given.
    if (suit_to_fields(fields, values, count, SIZE_MAX) && weft_layout_pack_into(fields, values, count, NULL, 0, NULL) == WEFT_ERR_RANGE) {
        suit_to_fields(fields, values, count, weft_last_error_offset());
    }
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

// Pushes the key of a value of the field at `index`: its name, or else the next place in the sequence.
static void push_key(lua_State *L, int layout, size_t index, lua_Integer *unnamed) {
    weft_slice name = weft_layout_field_name(check_layout(L, layout), index);
    if (name.len > 0) push_slice(L, name);
    else lua_pushinteger(L, ++*unnamed);
}

static bool get_field(lua_State *L, int layout, size_t index, weft_field *field) {
    const weft_layout *fields = check_layout(L, layout);
    return index < weft_layout_field_count(fields) && must(L, weft_layout_field(fields, index, field));
}

int push_table(lua_State *L, int layout, const weft_values *values) {
    const weft_value *value = weft_values_data(values), *end = value + weft_values_len(values);
    lua_Integer unnamed = 0;
    weft_field field;
    lua_newtable(L);
    for (size_t i = 0; get_field(L, layout, i, &field); i++) {
        for (size_t taken = 0; taken < field.value_count && value < end; taken++) {
            push_key(L, layout, i, &unnamed);
            push_value(L, value++);
            lua_rawset(L, -3);
        }
    }
    return 1;
}

static bool is_packable(lua_State *L, int index) {
    if (!lua_istable(L, index)) return lua_isstring(L, index) || lua_isnil(L, index);
    bool are_numbers = true;
    for (lua_Integer i = (lua_Integer)lua_rawlen(L, index); i > 0 && are_numbers; i--) {
        are_numbers = lua_rawgeti(L, index, i) == LUA_TNUMBER;
        lua_pop(L, 1);
    }
    return are_numbers;
}

void spread_table(lua_State *L, int layout, int table) {
    lua_Integer unnamed = 0;
    weft_field field;
    for (size_t i = 0; get_field(L, layout, i, &field); i++) {
        for (size_t taken = 0; field.value_count == WEFT_ALL ? unnamed < (lua_Integer)lua_rawlen(L, table) : taken < field.value_count; taken++) {
            luaL_checkstack(L, LUA_MINSTACK, "too many values");
            push_key(L, layout, i, &unnamed);
            lua_pushvalue(L, -1);
            lua_gettable(L, table);
            if (!is_packable(L, -1)) {
                luaL_argerror(L, table, lua_pushfstring(L, "'%s' is not a number, a string or a list of numbers", lua_tostring(L, -2)));
            }
            lua_remove(L, -2);
        }
    }
}
