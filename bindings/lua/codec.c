// Character encodings.

#include "binding.h"

const char *opt_codec(lua_State *L, int arg) {
    if (lua_isnoneornil(L, arg)) return NULL;
    weft_slice label = check_slice(L, arg);
    luaL_argcheck(L, strlen(label.ptr) == label.len, arg, "a codec's name cannot hold a NUL");
    return label.ptr;
}

uint32_t opt_errors(lua_State *L, int arg) {
    static const uint32_t flags[] = {0, WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP};
    return flags[luaL_checkoption(L, arg, "strict", (const char *const[]){"strict", "replace", "skip", NULL})];
}

// Whether `errors` is "partial" or a function, which a converter takes with each chunk.
static bool applies_to_chunks(lua_State *L, int errors) {
    return lua_isfunction(L, errors) || (lua_type(L, errors) == LUA_TSTRING && strcmp(lua_tostring(L, errors), "partial") == 0);
}

static int codec_list(lua_State *L) {
    lua_newtable(L);
    for (size_t i = 0; weft_codec_name(i); i++) {
        lua_pushstring(L, weft_codec_name(i));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

// What a converter cannot convert, on its way to the Lua function at the index `function`.
typedef struct {
    lua_State *L;
    int function;
    weft_slice bytes;
    int32_t code_point;
    size_t offset;
} fault;

// Takes the function and the fault, and gives the replacement or nil.
static int call_replacer(lua_State *L) {
    const fault *bad = lua_touserdata(L, 2);
    lua_settop(L, 1);
    push_slice(L, bad->bytes);
    push_size(L, bad->offset + 1);
    if (bad->code_point >= 0) lua_pushinteger(L, bad->code_point);
    lua_call(L, lua_gettop(L) - 1, 1);
    if (!lua_toboolean(L, 1)) return push_fail(L);
    if (!lua_tostring(L, 1)) luaL_error(L, "invalid replacement value (a %s)", luaL_typename(L, 1));
    return 1;
}

// Nothing here may raise. The function's error stays on the stack until weft has returned.
static weft_status replace(void *user, weft_slice bytes, int32_t code_point, size_t offset, weft_binary *out) {
    fault *bad = user;
    lua_State *L = bad->L;
    *bad = (fault){L, bad->function, bytes, code_point, offset};
    lua_pushcfunction(L, call_replacer);
    lua_pushvalue(L, bad->function);
    lua_pushlightuserdata(L, bad);
    if (lua_pcall(L, 2, 1, 0) != LUA_OK) return WEFT_ERR_CALLBACK;
    weft_status status = lua_isnil(L, -1) ? WEFT_NONE : weft_binary_append(out, check_slice(L, -1));
    lua_pop(L, 1);
    return status;
}

static weft_status feed_with_function(lua_State *L, int index, weft_slice chunk, int function, uint32_t flags, weft_slice *converted) {
    weft_converter *converter = check_converter(L, index), **owned = lua_touserdata(L, index);
    int top = lua_gettop(L);
    // Meanwhile it looks closed, so the function cannot free it.
    *owned = NULL;
    weft_status status = weft_converter_feed_with(converter, chunk, replace, &(fault){.L = L, .function = function}, flags, converted);
    *owned = converter;
    if (lua_gettop(L) > top) lua_error(L);
    return status;
}

// Feeds the converter at `index`. Under "partial", the position of a fault follows the good part.
static int convert(lua_State *L, int index, weft_slice chunk, int errors, uint32_t flags) {
    weft_slice converted;
    bool has_function = lua_isfunction(L, errors), is_partial = !has_function && applies_to_chunks(L, errors);
    weft_status status = has_function ? feed_with_function(L, index, chunk, errors, flags, &converted)
                                      : weft_converter_feed(check_converter(L, index), chunk, flags | (is_partial ? WEFT_CODEC_PARTIAL : 0), &converted);
    if (!is_partial || status != WEFT_ERR_ENCODING) {
        must(L, status);
        return push_slice(L, converted);
    }
    size_t offset = weft_last_error_offset();
    push_slice(L, converted);
    return 1 + push_size(L, offset + 1);
}

enum { INPUT = 1, CODEC, ERRORS, CONVERTER };

static int convert_whole(lua_State *L, const char *from, const char *to) {
    must(L, weft_converter_new(from, to, 0, temporary_converter(L)));
    return convert(L, CONVERTER, check_slice(L, INPUT), ERRORS, WEFT_CONVERTER_LAST);
}

static int codec_encode(lua_State *L) {
    lua_settop(L, ERRORS);
    if (applies_to_chunks(L, ERRORS)) return convert_whole(L, "utf-8", opt_codec(L, CODEC));
    weft_string **text = temporary_text(L);
    weft_binary **out = temporary_buffer(L);
    must(L, weft_string_new(check_slice(L, INPUT), text));
    return push_bytes(L, weft_string_encode(*text, opt_codec(L, CODEC), opt_errors(L, ERRORS), out), out);
}

static int codec_decode(lua_State *L) {
    lua_settop(L, ERRORS);
    if (applies_to_chunks(L, ERRORS)) return convert_whole(L, opt_codec(L, CODEC), "utf-8");
    weft_string **out = temporary_text(L);
    return push_string(L, weft_string_decode(check_slice(L, INPUT), opt_codec(L, CODEC), opt_errors(L, ERRORS), out), out);
}

// A converter's user value is its `errors`.
static int converter_new(lua_State *L) {
    lua_settop(L, ERRORS);
    const char *from = opt_codec(L, 1), *to = opt_codec(L, 2);
    uint32_t flags = applies_to_chunks(L, ERRORS) ? 0 : opt_errors(L, ERRORS);
    must(L, weft_converter_new(from, to, flags, new_converter(L)));
    lua_pushvalue(L, ERRORS);
    lua_setiuservalue(L, CONVERTER, 1);
    report_converter(L, CONVERTER);
    return 1;
}

static int feed(lua_State *L, weft_slice chunk, uint32_t flags) {
    check_converter(L, 1);
    lua_getiuservalue(L, 1, 1);
    int count = convert(L, 1, chunk, lua_gettop(L), flags);
    report_converter(L, 1);
    return count;
}

static int converter_feed(lua_State *L) { return feed(L, check_slice(L, 2), 0); }
static int converter_finish(lua_State *L) { return feed(L, opt_slice(L, 2, ""), WEFT_CONVERTER_LAST); }

void open_codec(lua_State *L) {
    static const luaL_Reg methods[] = {{"feed", converter_feed}, {"finish", converter_finish}, {NULL, NULL}};
    static const luaL_Reg functions[] = {
        {"codecs", codec_list}, {"converter", converter_new}, {"decode", codec_decode}, {"encode", codec_encode}, {NULL, NULL},
    };
    set_methods(L, "weft.converter", methods, NULL);
    luaL_setfuncs(L, functions, 0);
}
