// Character encodings, hex and base64.

#include "binding.h"

// NULL if absent.
static const char *opt_codec(lua_State *L, int arg) {
    if (lua_isnoneornil(L, arg)) return NULL;
    weft_slice label = check_slice(L, arg);
    luaL_argcheck(L, strlen(label.ptr) == label.len, arg, "a codec's name cannot hold a NUL");
    return label.ptr;
}

static uint32_t opt_errors(lua_State *L, int arg) {
    return luaL_checkoption(L, arg, "strict", (const char *const[]){"strict", "replace", NULL}) ? WEFT_CODEC_REPLACE : 0;
}

static int codec_list(lua_State *L) {
    lua_newtable(L);
    for (size_t i = 0; weft_codec_name(i); i++) {
        lua_pushstring(L, weft_codec_name(i));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static int codec_encode(lua_State *L) {
    lua_settop(L, 3);
    weft_string **text = temporary_text(L);
    weft_binary **out = temporary_buffer(L);
    must(L, weft_string_new(check_slice(L, 1), text));
    return push_bytes(L, weft_string_encode(*text, opt_codec(L, 2), opt_errors(L, 3), out), out);
}

static int codec_decode(lua_State *L) {
    lua_settop(L, 3);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_string_decode(check_slice(L, 1), opt_codec(L, 2), opt_errors(L, 3), out), out);
}

static int converter_new(lua_State *L) {
    const char *from = opt_codec(L, 1), *to = opt_codec(L, 2);
    uint32_t flags = opt_errors(L, 3);
    must(L, weft_converter_new(from, to, flags, new_converter(L)));
    return 1;
}

static int convert(lua_State *L, weft_slice chunk, uint32_t flags) {
    weft_slice converted;
    must(L, weft_converter_feed(check_converter(L, 1), chunk, flags, &converted));
    push_slice(L, converted);
    // The converter keeps its copy.
    add_pressure(L, converted.len);
    return 1;
}

static int converter_feed(lua_State *L) { return convert(L, check_slice(L, 2), 0); }
static int converter_finish(lua_State *L) { return convert(L, opt_slice(L, 2, ""), WEFT_CONVERTER_LAST); }

static int encode_hex(lua_State *L) {
    weft_slice bytes = check_slice(L, 1);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_hex_encode(bytes, 0, out), out);
}

static int encode_base64(lua_State *L) {
    weft_slice bytes = check_slice(L, 1), line_end = opt_slice(L, 3, "\n");
    size_t line_len = luaL_opt(L, check_count, 2, 0);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_base64_encode(bytes, line_len, line_end, 0, out), out);
}

static int decode_with(lua_State *L, weft_status (*decode)(weft_slice, uint32_t, weft_binary **)) {
    weft_slice text = check_slice(L, 1);
    bool strict = luaL_checkoption(L, 2, "lenient", (const char *const[]){"lenient", "strict", NULL});
    weft_binary **out = temporary_buffer(L);
    return push_bytes(L, decode(text, strict ? WEFT_ARMOR_STRICT : 0, out), out);
}

static int decode_hex(lua_State *L) { return decode_with(L, weft_hex_decode); }
static int decode_base64(lua_State *L) { return decode_with(L, weft_base64_decode); }

void open_codec(lua_State *L) {
    static const luaL_Reg methods[] = {{"feed", converter_feed}, {"finish", converter_finish}, {NULL, NULL}};
    static const luaL_Reg functions[] = {
        {"codecs", codec_list},           {"converter", converter_new},
        {"encode", codec_encode},         {"decode", codec_decode},
        {"encode_hex", encode_hex},       {"decode_hex", decode_hex},
        {"encode_base64", encode_base64}, {"decode_base64", decode_base64},
        {NULL, NULL},
    };
    set_methods(L, "weft.converter", methods, NULL);
    luaL_setfuncs(L, functions, 0);
}
