// UTF-8 strings. Each function takes a Lua string or a text, and is also a method of texts.

#include "binding.h"

// The first of `arg_count` arguments, as a temporary that no finalizer can close.
static const weft_string *subject(lua_State *L, int arg_count) {
    luaL_argexpected(L, lua_type(L, 1) == LUA_TSTRING || is_text(L, 1), 1, "string or weft.text");
    lua_settop(L, arg_count);
    weft_string **copy = temporary_text(L);
    must(L, is_text(L, 1) ? weft_string_clone(check_text(L, 1), copy) : weft_string_new(check_slice(L, 1), copy));
    return *copy;
}

uint32_t opt_case(lua_State *L, int arg) { return opt_flags(L, arg, "i", (const uint32_t[]){WEFT_STRING_ICASE}); }

uint32_t opt_search(lua_State *L, int arg) { return opt_flags(L, arg, "ir", (const uint32_t[]){WEFT_STRING_ICASE, WEFT_STRING_REVERSE}); }
bool opt_line_ends(lua_State *L, int arg) { return luaL_checkoption(L, arg, "l", (const char *const[]){"l", "L", NULL}); }

uint32_t opt_side(lua_State *L, int arg, const char *neither) {
    static const uint32_t sides[] = {0, WEFT_STRING_LEFT, WEFT_STRING_RIGHT};
    return sides[luaL_checkoption(L, arg, neither, (const char *const[]){neither, "left", "right", NULL})];
}

static int text_new(lua_State *L) {
    weft_slice utf8 = check_slice(L, 1);
    must(L, weft_string_new(utf8, new_text(L)));
    report_text(L, -1);
    return 1;
}

static int text_tostring(lua_State *L) { return push_slice(L, weft_string_view(check_text(L, 1))); }

static int text_equal(lua_State *L) {
    int order = 1;
    if (is_text(L, 1) && is_text(L, 2)) must(L, weft_string_compare(check_text(L, 1), weft_string_view(check_text(L, 2)), 0, &order));
    return push_boolean(L, order == 0);
}

static int text_is_valid(lua_State *L) {
    if (weft_string_validate(check_slice(L, 1), NULL) == WEFT_OK) return push_boolean(L, true);
    push_boolean(L, false);
    push_size(L, weft_last_error_offset() + 1);
    return 2;
}

static int text_len(lua_State *L) { return push_size(L, weft_string_char_count(subject(L, 1))); }
static int text_width(lua_State *L) { return push_size(L, weft_string_width(subject(L, 1))); }
static int text_chop(lua_State *L) { return push_slice(L, weft_string_chop(subject(L, 1))); }

static int text_sub(lua_State *L) {
    const weft_string *string = subject(L, 3);
    weft_span range = opt_range(L, 2, weft_string_char_count(string));
    return push_slice(L, weft_string_mid(string, (ptrdiff_t)range.start, range.end - range.start));
}

static int text_strip(lua_State *L) {
    const weft_string *string = subject(L, 2);
    weft_slice stripped;
    must(L, weft_string_strip(string, opt_side(L, 2, "both"), &stripped));
    return push_slice(L, stripped);
}

static int text_find(lua_State *L) {
    const weft_string *string = subject(L, 4);
    weft_slice needle = check_slice(L, 2);
    uint32_t flags = opt_search(L, 4);
    size_t len = weft_string_char_count(string), from = opt_start(L, 3, len), index, needle_len;
    if (flags & WEFT_STRING_REVERSE && lua_isnil(L, 3)) from = WEFT_ALL;
    must(L, weft_string_validate(needle, &needle_len));
    if (!(flags & WEFT_STRING_REVERSE) && from > len) return push_fail(L);
    if (!must(L, weft_string_find(string, needle, from, flags, &index))) return push_fail(L);
    push_size(L, index + 1);
    push_size(L, index + needle_len);
    return 2;
}

// Gives the rest, which like any Lua string is true.
static int push_rest(lua_State *L, weft_status (*test)(const weft_string *, weft_slice, uint32_t, weft_slice *)) {
    const weft_string *string = subject(L, 3);
    weft_slice rest;
    return must(L, test(string, check_slice(L, 2), opt_case(L, 3), &rest)) ? push_slice(L, rest) : push_fail(L);
}

static int text_starts_with(lua_State *L) { return push_rest(L, weft_string_starts_with); }
static int text_ends_with(lua_State *L) { return push_rest(L, weft_string_ends_with); }

static int text_compare(lua_State *L) {
    const weft_string *string = subject(L, 3);
    int order;
    must(L, weft_string_compare(string, check_slice(L, 2), opt_case(L, 3), &order));
    lua_pushinteger(L, order);
    return 1;
}

static int text_replace(lua_State *L) {
    const weft_string *string = subject(L, 5);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_string_replace(string, check_slice(L, 2), check_slice(L, 3), opt_count(L, 4), opt_case(L, 5), out), out);
}

static int text_align(lua_State *L) {
    const weft_string *string = subject(L, 4);
    uint32_t side = opt_side(L, 3, "center");
    weft_string **out = temporary_text(L);
    return push_string(L, weft_string_align(string, check_count(L, 2), opt_slice(L, 4, " "), side, out), out);
}

static int transform(lua_State *L, weft_status (*change)(const weft_string *, weft_string **)) {
    const weft_string *string = subject(L, 1);
    weft_string **out = temporary_text(L);
    return push_string(L, change(string, out), out);
}

static int text_upper(lua_State *L) { return transform(L, weft_string_upper); }
static int text_lower(lua_State *L) { return transform(L, weft_string_lower); }
static int text_capitalize(lua_State *L) { return transform(L, weft_string_capitalize); }
static int text_casefold(lua_State *L) { return transform(L, weft_string_casefold); }
static int text_escape_html(lua_State *L) { return transform(L, weft_string_escape_html); }
static int text_unescape_html(lua_State *L) { return transform(L, weft_string_unescape_html); }

uint32_t opt_form(lua_State *L, int arg) {
    static const uint32_t forms[] = {WEFT_NFC, WEFT_NFD, WEFT_NFKC, WEFT_NFKD};
    return forms[luaL_checkoption(L, arg, "NFC", (const char *const[]){"NFC", "NFD", "NFKC", "NFKD", NULL})];
}

static int text_normalize(lua_State *L) {
    const weft_string *string = subject(L, 2);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_string_normalize(string, opt_form(L, 2), out), out);
}

uint32_t opt_uri_part(lua_State *L, int arg) {
    static const uint32_t parts[] = {0, WEFT_STRING_URI_COMPONENT, WEFT_STRING_URI_FORM, WEFT_STRING_URI_WHOLE};
    return parts[luaL_checkoption(L, arg, "uri", (const char *const[]){"uri", "component", "form", "whole", NULL})];
}

static int text_encode_uri(lua_State *L) {
    const weft_string *string = subject(L, 2);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_string_encode_uri(string, opt_uri_part(L, 2), out), out);
}

static int text_decode_uri(lua_State *L) {
    const weft_string *string = subject(L, 2);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_string_decode_uri(string, opt_uri_part(L, 2) & WEFT_STRING_URI_FORM, out), out);
}

static int text_split(lua_State *L) {
    const weft_string *string = subject(L, 4);
    weft_iter **pieces = temporary_iterator(L);
    must(L, weft_string_split(string, check_slice(L, 2), opt_count(L, 3), opt_case(L, 4), pieces));
    return push_items(L, *pieces);
}

static int text_fold(lua_State *L) {
    const weft_string *string = subject(L, 3);
    bool by_width = luaL_checkoption(L, 3, "characters", (const char *const[]){"characters", "columns", NULL});
    weft_iter **pieces = temporary_iterator(L);
    must(L, weft_string_fold(string, check_count(L, 2), by_width ? WEFT_STRING_BY_WIDTH : 0, pieces));
    return push_items(L, *pieces);
}

static int next_item(lua_State *L) {
    weft_slice item;
    return must(L, weft_iter_next(check_iterator(L, lua_upvalueindex(1)), &item)) ? push_slice(L, item) : push_fail(L);
}

// Turns the iterator on top of the stack, which holds `string`, into a function.
static int push_loop(lua_State *L, const weft_string *string) {
    lua_pushcclosure(L, next_item, 1);
    if (!is_text(L, 1)) add_pressure(L, weft_string_memory(string));
    return 1;
}

static int text_chars(lua_State *L) {
    const weft_string *string = subject(L, 3);
    weft_span range = opt_range(L, 2, weft_string_char_count(string));
    must(L, weft_string_each(string, (ptrdiff_t)range.start, range.end - range.start, 0, new_iterator(L)));
    return push_loop(L, string);
}

static int text_lines(lua_State *L) {
    const weft_string *string = subject(L, 2);
    bool keeps_ends = opt_line_ends(L, 2);
    must(L, weft_string_lines(string, keeps_ends ? 0 : WEFT_STRING_CHOP, new_iterator(L)));
    return push_loop(L, string);
}

void open_text(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"align", text_align},
        {"capitalize", text_capitalize},
        {"casefold", text_casefold},
        {"chars", text_chars},
        {"chop", text_chop},
        {"compare", text_compare},
        {"decode_uri", text_decode_uri},
        {"encode_uri", text_encode_uri},
        {"ends_with", text_ends_with},
        {"escape_html", text_escape_html},
        {"find", text_find},
        {"fold", text_fold},
        {"len", text_len},
        {"lines", text_lines},
        {"lower", text_lower},
        {"normalize", text_normalize},
        {"replace", text_replace},
        {"split", text_split},
        {"starts_with", text_starts_with},
        {"strip", text_strip},
        {"sub", text_sub},
        {"unescape_html", text_unescape_html},
        {"upper", text_upper},
        {"width", text_width},
        {NULL, NULL},
    };
    static const luaL_Reg metamethods[] = {{"__len", text_len}, {"__tostring", text_tostring}, {"__eq", text_equal}, {NULL, NULL}};
    static const luaL_Reg functions[] = {{"text", text_new}, {"is_valid", text_is_valid}, {NULL, NULL}};
    set_methods(L, "weft.text", methods, metamethods);
    luaL_setfuncs(L, methods, 0);
    luaL_setfuncs(L, functions, 0);
}
