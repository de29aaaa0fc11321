// weft.slice: functions on any Lua string, UTF-8 or not, that count bytes and make no handle. And numbers.

#include "binding.h"

static int slice_width(lua_State *L) { return push_size(L, weft_slice_width(check_slice(L, 1))); }

static int slice_hash(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)weft_slice_hash(check_slice(L, 1), (uint64_t)luaL_optinteger(L, 2, 0)));
    return 1;
}

static int slice_find(lua_State *L) {
    weft_slice text = check_slice(L, 1), needle = check_slice(L, 2), rest;
    uint32_t flags = opt_search(L, 4);
    size_t from = flags & WEFT_STRING_REVERSE && lua_isnoneornil(L, 3) ? WEFT_ALL : opt_start(L, 3, text.len), offset;
    if (!must(L, weft_slice_find(text, needle, from, flags, &offset))) return push_fail(L);
    // Whatever its case, a match need not be as long as the needle.
    must(L, weft_slice_starts_with(weft_bytes(text.ptr + offset, text.len - offset), needle, flags & WEFT_STRING_ICASE, &rest));
    return push_size(L, offset + 1) + push_size(L, text.len - rest.len);
}

static int push_rest(lua_State *L, weft_status (*test)(weft_slice, weft_slice, uint32_t, weft_slice *)) {
    weft_slice text = check_slice(L, 1), affix = check_slice(L, 2), rest;
    return must(L, test(text, affix, opt_case(L, 3), &rest)) ? push_slice(L, rest) : push_fail(L);
}

static int slice_starts_with(lua_State *L) { return push_rest(L, weft_slice_starts_with); }
static int slice_ends_with(lua_State *L) { return push_rest(L, weft_slice_ends_with); }

static int slice_compare(lua_State *L) {
    int order;
    must(L, weft_slice_compare(check_slice(L, 1), check_slice(L, 2), opt_case(L, 3), &order));
    lua_pushinteger(L, order);
    return 1;
}

static int slice_strip(lua_State *L) {
    weft_slice stripped;
    must(L, weft_slice_strip(check_slice(L, 1), opt_side(L, 2, "both"), &stripped));
    return push_slice(L, stripped);
}

static int slice_split_once(lua_State *L) {
    weft_slice head, tail;
    if (!must(L, weft_slice_split_once(check_slice(L, 1), check_slice(L, 2), opt_search(L, 3), &head, &tail))) return push_fail(L);
    push_slice(L, head);
    return 1 + push_slice(L, tail);
}

enum { LINES, CHOPPED_LINES, CLUSTERS, CODES };

// Its upvalues are the string, how much of it is used, and what to cut.
static int next_item(lua_State *L) {
    weft_slice text = check_slice(L, lua_upvalueindex(1)), item;
    size_t used = (size_t)lua_tointeger(L, lua_upvalueindex(2));
    lua_Integer kind = lua_tointeger(L, lua_upvalueindex(3));
    if (used >= text.len) return push_fail(L);
    weft_slice rest = weft_bytes(text.ptr + used, text.len - used);
    uint32_t code;
    must(L, kind == CODES      ? weft_slice_next_char(&rest, &code)
            : kind == CLUSTERS ? weft_slice_next_cluster(&rest, &item)
                               : weft_slice_next_line(&rest, kind == LINES ? 0 : WEFT_STRING_CHOP, &item));
    push_size(L, text.len - rest.len);
    lua_replace(L, lua_upvalueindex(2));
    return kind == CODES ? push_size(L, code) : push_slice(L, item);
}

static int push_loop(lua_State *L, int kind) {
    check_slice(L, 1);
    lua_settop(L, 1);
    lua_pushinteger(L, 0);
    lua_pushinteger(L, kind);
    lua_pushcclosure(L, next_item, 3);
    return 1;
}

static int slice_lines(lua_State *L) { return push_loop(L, opt_line_ends(L, 2) ? LINES : CHOPPED_LINES); }
static int slice_clusters(lua_State *L) { return push_loop(L, CLUSTERS); }
static int slice_codes(lua_State *L) { return push_loop(L, CODES); }

// The body of a function that gives what `call` writes from `text`, with `INTO` as its last arguments.
// Lua may allocate in between, which moves no string that is on the stack.
#define INTO luaL_prepbuffsize(&buffer, capacity), capacity, &len
#define RETURN_WRITTEN(call) \
    weft_slice text = check_slice(L, 1); \
    luaL_Buffer buffer; \
    luaL_buffinit(L, &buffer); \
    size_t len = text.len < LUAL_BUFFERSIZE ? LUAL_BUFFERSIZE : text.len; \
    weft_status status = WEFT_ERR_BUFFER; \
    for (size_t capacity = len; status == WEFT_ERR_BUFFER; capacity = len) status = (call); \
    must(L, status); \
    luaL_pushresultsize(&buffer, len); \
    return 1

static int change(lua_State *L, weft_status (*write)(weft_slice, char *, size_t, size_t *)) { RETURN_WRITTEN(write(text, INTO)); }

static int change_by(lua_State *L, weft_status (*write)(weft_slice, uint32_t, char *, size_t, size_t *), uint32_t option) {
    RETURN_WRITTEN(write(text, option, INTO));
}

static int slice_upper(lua_State *L) { return change(L, weft_slice_upper); }
static int slice_lower(lua_State *L) { return change(L, weft_slice_lower); }
static int slice_capitalize(lua_State *L) { return change(L, weft_slice_capitalize); }
static int slice_casefold(lua_State *L) { return change(L, weft_slice_casefold); }
static int slice_escape_html(lua_State *L) { return change(L, weft_slice_escape_html); }
static int slice_unescape_html(lua_State *L) { return change(L, weft_slice_unescape_html); }
static int slice_normalize(lua_State *L) { return change_by(L, weft_slice_normalize, opt_form(L, 2)); }
static int slice_encode_uri(lua_State *L) { return change_by(L, weft_slice_encode_uri, opt_uri_part(L, 2)); }
static int slice_decode_uri(lua_State *L) { return change_by(L, weft_slice_decode_uri, opt_uri_part(L, 2)); }

static int slice_replace(lua_State *L) {
    weft_slice needle = check_slice(L, 2), replacement = check_slice(L, 3);
    size_t count = opt_count(L, 4);
    uint32_t flags = opt_case(L, 5);
    RETURN_WRITTEN(weft_slice_replace(text, needle, replacement, count, flags, INTO));
}

// Where a number is to be read: the string from the position at `arg`, with the flags after that.
typedef struct {
    weft_slice text;
    size_t start;
    uint32_t flags;
} place;

static place opt_place(lua_State *L, int arg) {
    weft_slice text = check_slice(L, 1);
    size_t start = opt_start(L, arg, text.len);
    if (start > text.len) start = text.len;
    uint32_t flags = opt_flags(L, arg + 1, "sa", (const uint32_t[]){WEFT_PARSE_SPACE, WEFT_PARSE_ALL});
    return (place){weft_bytes(text.ptr + start, text.len - start), start, flags};
}

// Follows the number on top of the stack with the next position, or gives nil and why there is none.
static int finish_number(lua_State *L, weft_status status, size_t end) {
    if (status == WEFT_ERR_SYNTAX || status == WEFT_ERR_RANGE) {
        push_fail(L);
        return 1 + push_slice(L, weft_text(weft_last_error()));
    }
    must(L, status);
    return 1 + push_size(L, end + 1);
}

static int parse_integer(lua_State *L, bool is_signed) {
    lua_Integer base = luaL_optinteger(L, 2, 10);
    luaL_argcheck(L, base == 0 || (base >= 2 && base <= 36), 2, "base out of range");
    place at = opt_place(L, 3);
    int64_t value = 0;
    uint64_t bits = 0;
    size_t used;
    weft_status status = is_signed ? weft_parse_int(at.text, (uint32_t)base, at.flags, &value, &used)
                                   : weft_parse_uint(at.text, (uint32_t)base, at.flags, &bits, &used);
    lua_pushinteger(L, is_signed ? value : (lua_Integer)bits);
    return finish_number(L, status, at.start + used);
}

static int parse_int(lua_State *L) { return parse_integer(L, true); }
static int parse_uint(lua_State *L) { return parse_integer(L, false); }

static int parse_float(lua_State *L) {
    place at = opt_place(L, 2);
    double value;
    size_t used;
    weft_status status = weft_parse_float(at.text, at.flags, &value, &used);
    lua_pushnumber(L, value);
    return finish_number(L, status, at.start + used);
}

void open_slice(lua_State *L) {
    static const luaL_Reg on_slices[] = {
        {"capitalize", slice_capitalize},
        {"casefold", slice_casefold},
        {"clusters", slice_clusters},
        {"codes", slice_codes},
        {"compare", slice_compare},
        {"decode_uri", slice_decode_uri},
        {"encode_uri", slice_encode_uri},
        {"ends_with", slice_ends_with},
        {"escape_html", slice_escape_html},
        {"find", slice_find},
        {"hash", slice_hash},
        {"lines", slice_lines},
        {"lower", slice_lower},
        {"normalize", slice_normalize},
        {"replace", slice_replace},
        {"split_once", slice_split_once},
        {"starts_with", slice_starts_with},
        {"strip", slice_strip},
        {"unescape_html", slice_unescape_html},
        {"upper", slice_upper},
        {"width", slice_width},
        {NULL, NULL},
    };
    static const luaL_Reg functions[] = {{"parse_int", parse_int}, {"parse_uint", parse_uint}, {"parse_float", parse_float}, {NULL, NULL}};
    luaL_newlib(L, on_slices);
    lua_setfield(L, -2, "slice");
    luaL_setfuncs(L, functions, 0);
}
