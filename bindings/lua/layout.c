// Values into strings and back: formats and layouts.

#include "binding.h"

// Through a binary, as the result may be any bytes.
static int format(lua_State *L) {
    weft_slice text = check_slice(L, 1);
    int last = lua_gettop(L);
    weft_binary **out = temporary_buffer(L);
    must(L, weft_binary_new(weft_text(""), out));
    arguments args = format_arguments(L, 2, last);
    return push_bytes(L, weft_binary_format(*out, text, args.items, args.count), out);
}

static int layout_new(lua_State *L) {
    weft_slice spec = check_slice(L, 1);
    static const uint32_t dialects[] = {WEFT_DIALECT_GURA, WEFT_DIALECT_TCL, WEFT_DIALECT_LUA, WEFT_DIALECT_PYTHON, WEFT_DIALECT_WIRE};
    int choice = luaL_checkoption(L, 2, "gura", (const char *const[]){"gura", "tcl", "lua", "python", "wire", NULL});
    must(L, weft_layout_new(spec, dialects[choice], new_layout(L)));
    report_layout(L, -1);
    return 1;
}

static int layout_size(lua_State *L) {
    size_t size;
    return must(L, weft_layout_size(check_layout(L, 1), &size)) ? push_size(L, size) : push_fail(L);
}

static int layout_pack(lua_State *L) {
    check_layout(L, 1);
    int last = lua_gettop(L);
    weft_binary **out = temporary_buffer(L);
    arguments args = pack_arguments(L, 1, 2, last);
    return push_bytes(L, weft_layout_pack(check_layout(L, 1), args.items, args.count, out), out);
}

static int layout_pack_table(lua_State *L) {
    luaL_checktype(L, 2, LUA_TTABLE);
    lua_settop(L, 2);
    spread_table(L, 1, 2);
    lua_remove(L, 2);
    return layout_pack(L);
}

static int unpack(lua_State *L, bool to_table) {
    weft_slice data = check_slice(L, 2);
    size_t start = opt_start(L, 3, data.len), used;
    luaL_argcheck(L, start <= data.len, 3, "initial position out of string");
    weft_values **values = temporary_values(L);
    must(L, weft_values_new(values));
    must(L, weft_layout_unpack(check_layout(L, 1), weft_bytes(data.ptr + start, data.len - start), *values, &used));
    int count = to_table ? push_table(L, 1, *values) : push_values(L, *values);
    return count + push_size(L, start + used + 1);
}

static int layout_unpack(lua_State *L) { return unpack(L, false); }
static int layout_unpack_table(lua_State *L) { return unpack(L, true); }

void open_layout(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"pack", layout_pack}, {"pack_table", layout_pack_table}, {"size", layout_size},
        {"unpack", layout_unpack}, {"unpack_table", layout_unpack_table}, {NULL, NULL},
    };
    static const luaL_Reg functions[] = {{"format", format}, {"layout", layout_new}, {NULL, NULL}};
    set_methods(L, "weft.layout", methods, NULL);
    luaL_setfuncs(L, functions, 0);
}
