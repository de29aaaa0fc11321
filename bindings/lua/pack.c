// Stand-ins for string.pack, string.unpack and string.packsize, with their results and their wording.
//
// Lua acts on each option as it reads it, so the first fault wins, whether it is in the format or in
// a value. Where a format is bad, these therefore run its good start before they complain.

#include "binding.h"

#include <limits.h>
#include <stdlib.h>

// A table of compiled formats by their text, which holds their number at index 1; and spare values.
#define CACHE lua_upvalueindex(1)
#define SPARE_VALUES lua_upvalueindex(2)

enum { MOST_CACHED = 200, FEW_VALUES = 32, SHORT_RESULT = 512, LARGEST_KEPT = 16384, GREATEST_ALIGNMENT = 16 };

// No Lua code sees one, so it lasts while it is on the stack. Its user value owns the layout.
typedef struct {
    const weft_layout *layout;
    // Lua's wording for what is wrong after the layout's part of the text, or empty.
    char fault[64];
    size_t value_count;
    struct {
        size_t offset;
        char letter;
    } values[];
} format;

// Compiles as much of `text` as is good, and pushes it.
static format *compile(lua_State *L, weft_slice text) {
    char fault[sizeof((format *)0)->fault] = "";
    weft_layout **layout = new_layout(L);
    for (weft_status status; (status = weft_layout_new(text, WEFT_DIALECT_LUA, layout)) != WEFT_OK;) {
        if (status != WEFT_ERR_SYNTAX) must(L, status);
        const char *message = weft_last_error();
        text.len = weft_last_error_offset();
        if (*fault) continue;
        // weft would escape a byte that Lua shows as it is.
        if (strstr(message, "invalid format option")) snprintf(fault, sizeof fault, "invalid format option '%c'", text.ptr[text.len]);
        else snprintf(fault, sizeof fault, "%.*s", (int)(strstr(message, " at offset") - message), message);
    }
    report_layout(L, -1);
    size_t field_count = weft_layout_field_count(*layout);
    format *made = lua_newuserdatauv(L, sizeof *made + field_count * sizeof *made->values, 1);
    made->layout = *layout;
    made->value_count = 0;
    memcpy(made->fault, fault, sizeof fault);
    weft_field field;
    for (size_t i = 0; i < field_count && must(L, weft_layout_field(*layout, i, &field)); i++) {
        made->values[made->value_count].offset = field.offset;
        made->values[made->value_count].letter = field.letter;
        made->value_count += field.value_count;
    }
    lua_insert(L, -2);
    lua_setiuservalue(L, -2, 1);
    return made;
}

// Pushes the format whose text is at `index`.
static const format *push_format(lua_State *L, int index) {
    weft_slice text;
    text.ptr = luaL_checklstring(L, index, &text.len);
    lua_pushvalue(L, index);
    if (lua_rawget(L, CACHE) == LUA_TUSERDATA) return lua_touserdata(L, -1);
    lua_pop(L, 1);
    const format *made = compile(L, text);
    lua_rawgeti(L, CACHE, 1);
    lua_Integer count = lua_tointeger(L, -1) % MOST_CACHED;
    if (count == 0) {
        lua_newtable(L);
        lua_replace(L, CACHE);
    }
    lua_pushinteger(L, count + 1);
    lua_rawseti(L, CACHE, 1);
    lua_pushvalue(L, index);
    lua_pushvalue(L, -3);
    lua_rawset(L, CACHE);
    lua_pop(L, 1);
    return made;
}

static void check_format(lua_State *L, const format *spec) {
    if (!*spec->fault) return;
    luaL_argcheck(L, !strstr(spec->fault, "next option") && !strstr(spec->fault, "alignment"), 1, spec->fault);
    luaL_error(L, "%s", spec->fault);
}

static bool is_string(char letter) { return letter == 'c' || letter == 's' || letter == 'z'; }
static bool is_float(char letter) { return letter == 'f' || letter == 'd' || letter == 'n'; }

// Converts an argument as Lua would, and says whether it could.
static bool convert(lua_State *L, int arg, char letter, weft_value *value) {
    int converted;
    if (is_string(letter)) {
        *value = weft_value_bytes(weft_text(""));
        value->data.s.ptr = lua_tolstring(L, arg, &value->data.s.len);
        return value->data.s.ptr != NULL;
    }
    *value = is_float(letter) ? weft_value_float(lua_tonumberx(L, arg, &converted)) : weft_value_int(lua_tointegerx(L, arg, &converted));
    return converted;
}

static void refuse_type(lua_State *L, int arg, char letter) {
    if (is_string(letter)) luaL_checkstring(L, arg);
    else if (is_float(letter)) luaL_checknumber(L, arg);
    else luaL_checkinteger(L, arg);
}

// Raises the error for the value that weft has just refused, unless it is among those from `end` on.
static void refuse_value(lua_State *L, const format *spec, size_t end) {
    for (size_t i = 0; i < end; i++) {
        if (spec->values[i].offset != weft_last_error_offset()) continue;
        char letter = spec->values[i].letter;
        luaL_argerror(L, (int)i + 2,
                      letter == 'c'   ? "string longer than given size"
                      : letter == 's' ? "string length does not fit in given size"
                      : letter == 'z' ? "string contains zeros"
                      : letter >= 'a' ? "integer overflow"
                                      : "unsigned overflow");
    }
}

static int pack(lua_State *L) {
    luaL_checkstring(L, 1);
    // To string.pack, a missing argument is nil.
    lua_pushnil(L);
    const format *spec = push_format(L, 1);
    size_t count = spec->value_count, good = 0, len;
    weft_value few[FEW_VALUES], *values = count <= FEW_VALUES ? few : lua_newuserdatauv(L, count * sizeof *values, 0);
    while (good < count && convert(L, (int)good + 2, spec->values[good].letter, &values[good])) good++;
    // An earlier value may be out of range, which weft can only say of a whole set.
    for (size_t i = good; i < count; i++) values[i] = is_string(spec->values[i].letter) ? weft_value_bytes(weft_text("")) : weft_value_int(0);

    char result[SHORT_RESULT];
    weft_status status = weft_layout_pack_into(spec->layout, values, count, result, sizeof result, &len);
    if (status == WEFT_ERR_RANGE || status == WEFT_ERR_VALUE) refuse_value(L, spec, good);
    if (good < count) refuse_type(L, (int)good + 2, spec->values[good].letter);
    if (status != WEFT_ERR_BUFFER) must(L, status);
    check_format(L, spec);
    if (status == WEFT_OK) return push_slice(L, weft_bytes(result, len));
    luaL_Buffer buffer;
    must(L, weft_layout_pack_into(spec->layout, values, count, luaL_buffinitsize(L, &buffer, len), len, NULL));
    luaL_pushresultsize(&buffer, len);
    return 1;
}

static void refuse_data(lua_State *L, weft_status status, size_t len) {
    const char *message = weft_last_error();
    size_t limit;
    weft_get_limit(WEFT_LIMIT_RESULT_SIZE, &limit);
    if (status == WEFT_ERR_RANGE) luaL_error(L, "%d-byte integer does not fit into Lua Integer", atoi(strrchr(message, ':') + strlen(": the ")));
    luaL_argcheck(L, status != WEFT_ERR_TRUNCATED || !strstr(message, "'z'"), 2, "unfinished string for format 'z'");
    // A length that is past the limit is past the data too.
    luaL_argcheck(L, status != WEFT_ERR_TRUNCATED && (status != WEFT_ERR_LIMIT || len > limit), 2, "data string too short");
    must(L, status);
}

static int unpack(lua_State *L) {
    const char *text = luaL_checkstring(L, 1);
    size_t len, used;
    const char *data = luaL_checklstring(L, 2, &len);
    size_t start = opt_start(L, 3, len);
    luaL_argcheck(L, start <= len, 3, "initial position out of string");
    // Lua aligns from the start of the string, and a layout from its own.
    if (start % GREATEST_ALIGNMENT != 0 && strchr(text, '!')) {
        lua_pushfstring(L, "%s%s", &"xxxxxxxxxxxxxxxx"[GREATEST_ALIGNMENT - start % GREATEST_ALIGNMENT], text);
        lua_replace(L, 1);
        start -= start % GREATEST_ALIGNMENT;
    }
    const format *spec = push_format(L, 1);

    // The values are taken out while they are in use, as a finalizer may unpack too.
    lua_pushvalue(L, SPARE_VALUES);
    weft_values **values = lua_touserdata(L, -1);
    if (!values) must(L, weft_values_new(values = new_values(L)));
    int owner = lua_gettop(L);
    lua_pushnil(L);
    lua_replace(L, SPARE_VALUES);
    weft_status status = weft_layout_unpack(spec->layout, weft_bytes(data + start, len - start), *values, &used);
    bool is_kept = status == WEFT_OK && used <= LARGEST_KEPT;
    if (!is_kept) lua_toclose(L, owner);
    if (status != WEFT_OK) refuse_data(L, status, len);
    check_format(L, spec);
    int count = push_values(L, *values);
    if (is_kept) lua_copy(L, owner, SPARE_VALUES);
    return count + push_size(L, start + used + 1);
}

static int packsize(lua_State *L) {
    const format *spec = push_format(L, 1), *fixed = spec;
    for (size_t i = 0; i < spec->value_count && fixed == spec; i++) {
        if (strchr("sz", spec->values[i].letter)) fixed = compile(L, weft_bytes(lua_tostring(L, 1), spec->values[i].offset));
    }
    size_t size;
    must(L, weft_layout_size(fixed->layout, &size));
    luaL_argcheck(L, size <= INT_MAX, 1, "format result too large");
    luaL_argcheck(L, fixed == spec, 1, "variable-length format");
    check_format(L, spec);
    return push_size(L, size);
}

void open_pack(lua_State *L) {
    static const luaL_Reg functions[] = {{"pack", pack}, {"packsize", packsize}, {"unpack", unpack}, {NULL, NULL}};
    // Each has upvalues of its own, which it replaces.
    for (const luaL_Reg *each = functions; each->name; each++) {
        lua_newtable(L);
        lua_pushnil(L);
        lua_pushcclosure(L, each->func, 2);
        lua_setfield(L, -2, each->name);
    }
}
