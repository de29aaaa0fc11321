// Regular expressions, with the methods of Lua's own patterns. Positions count bytes.

#include "binding.h"

#include <limits.h>

enum { REGEX = 1, SUBJECT, START, MATCH };

static uint32_t opt_search_flags(lua_State *L, int arg) {
    static const uint32_t flags[] = {WEFT_REGEX_ANCHORED, WEFT_REGEX_NOT_BOL, WEFT_REGEX_NOT_EOL};
    return opt_words(L, arg, (const char *const[]){"anchored", "not_bol", "not_eol", NULL}, flags);
}

static uint32_t opt_dialect(lua_State *L, int arg) {
    static const char *const names[] = {"pcre", "oniguruma", "posix", "posix_basic", NULL};
    static const uint32_t flags[] = {WEFT_REGEX_PCRE, WEFT_REGEX_ONIGURUMA, WEFT_REGEX_POSIX, WEFT_REGEX_POSIX_BASIC};
    return lua_type(L, arg) == LUA_TSTRING ? flags[luaL_checkoption(L, arg, NULL, names)] : 0;
}

static int regex_new(lua_State *L) {
    static const uint32_t flags[] = {WEFT_REGEX_ICASE, WEFT_REGEX_MULTILINE, WEFT_REGEX_DOTALL, WEFT_REGEX_EXTENDED,
                                     WEFT_REGEX_BYTES, WEFT_REGEX_LINEAR,    WEFT_REGEX_ASCII};
    weft_slice pattern = check_slice(L, 1);
    uint32_t chosen = opt_flags(L, 2, "imsxbla", flags) | opt_dialect(L, 3);
    must(L, weft_regex_new(pattern, chosen, new_regex(L)));
    report_regex(L, -1);
    return 1;
}

static int regex_escape(lua_State *L) {
    lua_settop(L, 3);
    uint32_t flags = opt_flags(L, 2, "b", (const uint32_t[]){WEFT_REGEX_BYTES}) | opt_dialect(L, 3);
    weft_string **out = temporary_text(L);
    return push_string(L, weft_regex_escape(check_slice(L, 1), flags, out), out);
}

static weft_slice check_subject(lua_State *L) {
    if (lua_type(L, SUBJECT) == LUA_TSTRING) return check_slice(L, SUBJECT);
    luaL_argexpected(L, is_buffer(L, SUBJECT), SUBJECT, "string or weft.buffer");
    return weft_binary_view(check_buffer(L, SUBJECT));
}

// Puts a buffer's bytes in its place, as Lua code may change it between one match and the next.
static weft_slice lasting_subject(lua_State *L) {
    weft_slice subject = check_subject(L);
    if (lua_type(L, SUBJECT) == LUA_TSTRING) return subject;
    push_slice(L, subject);
    lua_replace(L, SUBJECT);
    return check_slice(L, SUBJECT);
}

// A match, by the index of its userdata. If it lies in the buffer at SUBJECT, `buffer_bytes` is not NULL.
typedef struct {
    int index;
    weft_slice buffer_bytes;
} found;

static const weft_match *check_found(lua_State *L, found match) {
    if (match.buffer_bytes.ptr) {
        weft_slice now = check_subject(L);
        if (now.ptr != match.buffer_bytes.ptr || now.len < match.buffer_bytes.len) luaL_error(L, "a finalizer changed a buffer that was being searched");
    }
    return check_match(L, match.index);
}

// A group that took no part is false.
static void push_group(lua_State *L, found match, size_t group) {
    weft_slice text;
    if (must(L, weft_match_group(check_found(L, match), group, &text))) {
        push_slice(L, text);
    } else {
        push_boolean(L, false);
    }
}

// Pushes the captures, which are the whole match if `or_whole` and the pattern has no groups.
static int push_captures(lua_State *L, found match, bool or_whole) {
    size_t count = weft_match_group_count(check_match(L, match.index)), first = count == 1 && or_whole ? 0 : 1;
    luaL_checkstack(L, count < INT_MAX / 2 ? (int)count + LUA_MINSTACK : INT_MAX / 2, "too many captures");
    for (size_t group = first; group < count; group++) push_group(L, match, group);
    return (int)(count - first);
}

static weft_span whole_span(lua_State *L, int match) {
    weft_span span;
    must(L, weft_match_span(check_match(L, match), 0, &span));
    return span;
}

// Searches with a method's arguments, and leaves the result at MATCH.
static bool search(lua_State *L, found *result) {
    watch watching = new_watch(L);
    uint32_t flags = opt_search_flags(L, START + 1);
    lua_settop(L, START);
    weft_match **match = temporary_match(L);
    must(L, weft_match_new(match));
    const weft_regex *regex = check_regex(L, REGEX);
    weft_slice subject = check_subject(L);
    size_t from = opt_start(L, START, subject.len);
    if (from > subject.len) return false;
    bool is_found = must(L, WATCHED(&watching, weft_regex_match(regex, subject, from, flags, *match)));
    *result = (found){MATCH, lua_type(L, SUBJECT) == LUA_TSTRING ? weft_bytes(NULL, 0) : subject};
    report_regex(L, REGEX);
    return is_found;
}

static int regex_find(lua_State *L) {
    found match;
    if (!search(L, &match)) return push_fail(L);
    weft_span span = whole_span(L, MATCH);
    push_size(L, span.start + 1);
    push_size(L, span.end);
    return 2 + push_captures(L, match, false);
}

static int regex_match(lua_State *L) {
    found match;
    return search(L, &match) ? push_captures(L, match, true) : push_fail(L);
}

static int regex_groups(lua_State *L) {
    found match;
    if (!search(L, &match)) return push_fail(L);
    lua_newtable(L);
    for (size_t group = 0; group < weft_regex_group_count(check_regex(L, REGEX)); group++) {
        weft_slice name;
        push_group(L, match, group);
        if (must(L, weft_regex_group_name(check_regex(L, REGEX), group, &name))) {
            // Several groups may have the name.
            weft_slice text;
            push_slice(L, name);
            name = check_slice(L, -1);
            must(L, weft_match_named(check_found(L, match), name, &text)) ? push_slice(L, text) : push_boolean(L, false);
            lua_rawset(L, -4);
        }
        lua_rawseti(L, -2, (lua_Integer)group);
    }
    return 1;
}

// Fills the match at the index `match` from the iterator at `matches`.
static bool next_match(lua_State *L, watch *watching, int matches, int match) {
    weft_iter *iter = check_iterator(L, matches);
    weft_match *next = check_match(L, match);
    return must(L, WATCHED(watching, weft_iter_next_match(iter, next)));
}

static int next_captures(lua_State *L) {
    watch watching = new_watch(L);
    found match = {.index = lua_upvalueindex(4)};
    bool is_found = next_match(L, &watching, lua_upvalueindex(3), match.index);
    report_regex(L, lua_upvalueindex(REGEX));
    report_iterator(L, lua_upvalueindex(3));
    return is_found ? push_captures(L, match, true) : push_fail(L);
}

static int regex_gmatch(lua_State *L) {
    check_regex(L, REGEX);
    weft_slice subject = lasting_subject(L);
    size_t from = opt_start(L, START, subject.len);
    uint32_t flags = opt_search_flags(L, START + 1);
    if (from > subject.len) {
        lua_pushcfunction(L, push_fail);
        return 1;
    }
    // The subject is an upvalue, to outlive the iterator that borrows it.
    lua_settop(L, SUBJECT);
    weft_iter **matches = new_iterator(L);
    must(L, weft_regex_find_all_from(check_regex(L, REGEX), subject, from, flags, matches));
    must(L, weft_match_new(new_match(L)));
    lua_pushcclosure(L, next_captures, 4);
    return 1;
}

static int regex_split(lua_State *L) {
    bool keeps = lua_type(L, 4) == LUA_TSTRING && luaL_checkoption(L, 4, NULL, (const char *const[]){"keep", NULL}) == 0;
    lua_settop(L, 3);
    weft_slice subject = lasting_subject(L);
    weft_iter **pieces = temporary_iterator(L);
    must(L, weft_regex_split(check_regex(L, REGEX), subject, opt_count(L, 3), keeps ? WEFT_REGEX_KEEP_SEPARATORS : 0, pieces));
    push_items(L, *pieces);
    report_regex(L, REGEX);
    return 1;
}

// A substitution steps through the matches itself, and keeps its state on the stack. No frame of
// weft's is then below the replacement function, which may raise, yield or use the same regex.
enum { REPLACEMENT = 3, LIMIT, OUTPUT, PROGRESS, MATCHES, CURRENT };

typedef struct {
    size_t copied, count;
} progress;

static void copy_subject_to(lua_State *L, size_t end) {
    size_t start = ((progress *)lua_touserdata(L, PROGRESS))->copied;
    must(L, weft_binary_append(check_buffer(L, OUTPUT), weft_bytes(check_slice(L, SUBJECT).ptr + start, end - start)));
}

// Pops the replacement for the current match. False or nil keeps the match.
static void take_replacement(lua_State *L) {
    progress *done = lua_touserdata(L, PROGRESS);
    if (lua_toboolean(L, -1)) {
        weft_slice text;
        text.ptr = lua_tolstring(L, -1, &text.len);
        if (!text.ptr) luaL_error(L, "invalid replacement value (a %s)", luaL_typename(L, -1));
        weft_span span = whole_span(L, CURRENT);
        copy_subject_to(L, span.start);
        must(L, weft_binary_append(check_buffer(L, OUTPUT), text));
        done->copied = span.end;
    }
    done->count++;
    lua_pop(L, 1);
}

static int substitute(lua_State *L, int status, lua_KContext unused) {
    progress *done = lua_touserdata(L, PROGRESS);
    const found match = {.index = CURRENT};
    watch watching = new_watch(L);
    if (status == LUA_YIELD) take_replacement(L);
    while (done->count < opt_count(L, LIMIT) && next_match(L, &watching, MATCHES, CURRENT)) {
        if (lua_istable(L, REPLACEMENT)) {
            check_interrupt(L, &watching);
            push_group(L, match, weft_match_group_count(check_match(L, CURRENT)) > 1);
            lua_gettable(L, REPLACEMENT);
        } else {
            lua_pushvalue(L, REPLACEMENT);
            lua_callk(L, push_captures(L, match, true), 1, unused, substitute);
        }
        take_replacement(L);
        // Lua code that has run may have set a hook of its own.
        if (!lua_istable(L, REPLACEMENT)) watching = new_watch(L);
    }
    report_regex(L, REGEX);
    copy_subject_to(L, check_slice(L, SUBJECT).len);
    push_slice(L, weft_binary_view(check_buffer(L, OUTPUT)));
    push_size(L, done->count);
    return 2;
}

static int regex_gsub(lua_State *L) {
    weft_slice subject = lasting_subject(L);
    size_t limit = opt_count(L, LIMIT), count;
    int type = lua_type(L, REPLACEMENT);
    luaL_argexpected(L, type == LUA_TSTRING || type == LUA_TTABLE || type == LUA_TFUNCTION, REPLACEMENT, "string/function/table");
    uint32_t flags = opt_search_flags(L, LIMIT + 1);
    lua_settop(L, LIMIT);
    weft_binary **output = temporary_buffer(L);
    if (type == LUA_TSTRING) {
        watch watching = new_watch(L);
        const weft_regex *regex = check_regex(L, REGEX);
        weft_slice replacement = check_slice(L, REPLACEMENT);
        push_bytes(L, WATCHED(&watching, weft_regex_substitute_bytes(regex, subject, replacement, limit, flags, output, &count)), output);
        report_regex(L, REGEX);
        push_size(L, count);
        return 2;
    }
    must(L, weft_binary_new(weft_text(""), output));
    *(progress *)lua_newuserdatauv(L, sizeof(progress), 0) = (progress){0, 0};
    weft_iter **matches = temporary_iterator(L);
    must(L, weft_regex_find_all(check_regex(L, REGEX), subject, flags, matches));
    must(L, weft_match_new(temporary_match(L)));
    return substitute(L, LUA_OK, 0);
}

// A search's user value is its regex, whose growth the collector is told of.
static int regex_search(lua_State *L) {
    uint32_t flags = opt_search_flags(L, 2);
    lua_settop(L, REGEX);
    weft_search **search = new_search(L);
    must(L, weft_search_new(check_regex(L, REGEX), flags, search));
    lua_pushvalue(L, REGEX);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

// The match's position comes last, so that the results of `match` come first.
int pointer_match(lua_State *L) {
    enum { POINTER = 1, SEARCH, ITS_REGEX, FOUND };
    watch watching = new_watch(L);
    check_search(L, SEARCH);
    lua_settop(L, SEARCH);
    lua_getiuservalue(L, SEARCH, 1);
    weft_match **match = temporary_match(L);
    must(L, weft_match_new(match));
    weft_pointer *pointer = check_pointer(L, POINTER);
    weft_search *search = check_search(L, SEARCH);
    weft_status status = WATCHED(&watching, weft_pointer_match(pointer, search, *match));
    must(L, status);
    report_regex(L, ITS_REGEX);
    report_search(L, SEARCH);
    if (status != WEFT_OK) return status == WEFT_NEED_MORE ? push_need_more(L) : push_fail(L);
    int count = push_captures(L, (found){.index = FOUND}, true);
    return count + push_size(L, whole_span(L, FOUND).start + 1);
}

void open_regex(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"find", regex_find},   {"gmatch", regex_gmatch}, {"groups", regex_groups}, {"gsub", regex_gsub},
        {"match", regex_match}, {"search", regex_search}, {"split", regex_split},   {NULL, NULL},
    };
    static const luaL_Reg functions[] = {{"regex", regex_new}, {"escape_regex", regex_escape}, {NULL, NULL}};
    set_methods(L, "weft.regex", methods, NULL);
    set_methods(L, "weft.search", (const luaL_Reg[]){{NULL, NULL}}, NULL);
    luaL_setfuncs(L, functions, 0);
}
