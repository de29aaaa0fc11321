// Hex, base64 and uuencode.

#include "binding.h"

static int encode_hex(lua_State *L) {
    weft_slice bytes = check_slice(L, 1);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_hex_encode(bytes, 0, out), out);
}

// The words follow the bytes, the line's length and its end. They may also follow the bytes at once.
static int encode_lines(lua_State *L, weft_status (*encode)(weft_slice, size_t, weft_slice, uint32_t, weft_string **),
                        const char *const *words, const uint32_t *flags) {
    bool is_short = lua_type(L, 2) == LUA_TSTRING && !lua_isnumber(L, 2);
    weft_slice bytes = check_slice(L, 1), line_end = is_short ? weft_text("\n") : opt_slice(L, 3, "\n");
    size_t line_len = is_short ? 0 : luaL_opt(L, check_count, 2, 0);
    uint32_t chosen = opt_words(L, is_short ? 2 : 4, words, flags);
    weft_string **out = temporary_text(L);
    return push_string(L, encode(bytes, line_len, line_end, chosen, out), out);
}

static int encode_base64(lua_State *L) {
    return encode_lines(L, weft_base64_encode, (const char *const[]){"url", "no_pad", NULL}, (const uint32_t[]){WEFT_BASE64_URL, WEFT_BASE64_NO_PAD});
}

static int uuencode(lua_State *L) {
    return encode_lines(L, weft_uuencode, (const char *const[]){"pad", NULL}, (const uint32_t[]){WEFT_UUENCODE_PAD});
}

static int decode_with(lua_State *L, weft_status (*decode)(weft_slice, uint32_t, weft_binary **)) {
    static const uint32_t flags[] = {0, WEFT_ARMOR_CHECKED, WEFT_ARMOR_STRICT, WEFT_BASE64_URL};
    weft_slice text = check_slice(L, 1);
    luaL_argexpected(L, lua_type(L, 2) == LUA_TSTRING || lua_isnoneornil(L, 2), 2, "string");
    uint32_t chosen = opt_words(L, lua_isnil(L, 2) ? 3 : 2, (const char *const[]){"lenient", "checked", "strict", "url", NULL}, flags);
    weft_binary **out = temporary_buffer(L);
    return push_bytes(L, decode(text, chosen, out), out);
}

static int decode_hex(lua_State *L) { return decode_with(L, weft_hex_decode); }
static int decode_base64(lua_State *L) { return decode_with(L, weft_base64_decode); }
static int uudecode(lua_State *L) { return decode_with(L, weft_uudecode); }

void open_armor(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"encode_hex", encode_hex},       {"decode_hex", decode_hex}, {"encode_base64", encode_base64},
        {"decode_base64", decode_base64}, {"uuencode", uuencode},     {"uudecode", uudecode},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
}
