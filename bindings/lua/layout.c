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
    bool is_tcl = luaL_checkoption(L, 2, "gura", (const char *const[]){"gura", "tcl", NULL});
    must(L, weft_layout_new(spec, is_tcl ? WEFT_DIALECT_TCL : WEFT_DIALECT_GURA, new_layout(L)));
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

static int layout_unpack(lua_State *L) {
    weft_slice data = check_slice(L, 2);
    size_t start = opt_start(L, 3, data.len), used;
    luaL_argcheck(L, start <= data.len, 3, "initial position out of string");
    weft_values **values = temporary_values(L);
    must(L, weft_values_new(values));
    must(L, weft_layout_unpack(check_layout(L, 1), weft_bytes(data.ptr + start, data.len - start), *values, &used));
    int count = push_values(L, *values);
    return count + push_size(L, start + used + 1);
}

void open_layout(lua_State *L) {
    static const luaL_Reg methods[] = {{"pack", layout_pack}, {"size", layout_size}, {"unpack", layout_unpack}, {NULL, NULL}};
    static const luaL_Reg functions[] = {{"format", format}, {"layout", layout_new}, {NULL, NULL}};
    set_methods(L, "weft.layout", methods, NULL);
    luaL_setfuncs(L, functions, 0);
}
