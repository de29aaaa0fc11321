// Streams, with the methods of Lua's own files. A stream's user value is the Lua file that it
// shares, or the buffer that it appends to.

#include "binding.h"

enum { STREAM = 1 };

// Whether the stream is over a Lua file that has been closed, and whose FILE is therefore gone.
static bool has_lost_file(lua_State *L, int index) {
    bool is_userdata = lua_getiuservalue(L, index, 1) == LUA_TUSERDATA;
    const luaL_Stream *file = is_userdata ? luaL_testudata(L, -1, LUA_FILEHANDLE) : NULL;
    lua_pop(L, 1);
    return file && !file->closef;
}

static weft_stream *check_usable(lua_State *L, int index) {
    weft_stream *stream = check_stream(L, index);
    if (has_lost_file(L, index)) luaL_error(L, "attempt to use a closed file");
    return stream;
}

// Making.

// Ends a function that has put a new stream on top of the stack.
static int finish_making(lua_State *L, weft_status status) {
    must(L, status);
    report_stream(L, -1);
    return 1;
}

static int open_path(lua_State *L) {
    weft_slice path = check_slice(L, 1), mode = opt_slice(L, 2, "r");
    luaL_argcheck(L, strlen(path.ptr) == path.len, 1, "a path cannot hold a NUL");
    luaL_argcheck(L, strlen(mode.ptr) == mode.len, 2, "invalid mode");
    const char *codec = opt_codec(L, 3);
    uint32_t flags = opt_errors(L, 4);
    weft_status status = weft_stream_open(path.ptr, mode.ptr, codec, flags, new_stream(L));
    return status == WEFT_ERR_IO ? push_failure(L, status) : finish_making(L, status);
}

// Pushes an empty stream that keeps the first argument.
static weft_stream **new_stream_over_first(lua_State *L) {
    weft_stream **stream = new_stream(L);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    return stream;
}

static int share_file(lua_State *L) {
    const char *codec = opt_codec(L, 2);
    uint32_t flags = opt_errors(L, 3);
    if (lua_type(L, 1) == LUA_TSTRING) {
        static const uint32_t standard[] = {WEFT_STREAM_STDIN, WEFT_STREAM_STDOUT, WEFT_STREAM_STDERR};
        uint32_t which = standard[luaL_checkoption(L, 1, NULL, (const char *const[]){"stdin", "stdout", "stderr", NULL})];
        return finish_making(L, weft_stream_standard(which, codec, flags, new_stream(L)));
    }
    const luaL_Stream *file = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    weft_stream **stream = new_stream_over_first(L);
    if (!file->closef) luaL_error(L, "attempt to use a closed file");
    return finish_making(L, weft_stream_from_file(file->f, codec, flags, stream));
}

static int reader_new(lua_State *L) {
    const char *codec = opt_codec(L, 2);
    uint32_t flags = opt_errors(L, 3) | opt_words(L, 4, (const char *const[]){"follow", NULL}, (const uint32_t[]){WEFT_STREAM_FOLLOW});
    if (is_buffer(L, 1)) {
        weft_stream **stream = new_stream(L);
        return finish_making(L, weft_binary_reader(check_buffer(L, 1), codec, flags, stream));
    }
    luaL_argexpected(L, lua_type(L, 1) == LUA_TSTRING, 1, "string or weft.buffer");
    weft_slice bytes = check_slice(L, 1);
    weft_binary **copy = temporary_buffer(L);
    must(L, weft_binary_new_constant(bytes, copy));
    report_buffer(L, -1);
    return finish_making(L, weft_binary_reader(*copy, codec, flags, new_stream(L)));
}

static int writer_new(lua_State *L) {
    check_buffer(L, 1);
    const char *codec = opt_codec(L, 2);
    uint32_t flags = opt_errors(L, 3);
    weft_stream **stream = new_stream_over_first(L);
    return finish_making(L, weft_binary_writer(check_buffer(L, 1), codec, flags, stream));
}

// Reading.

// What to read: a letter, or 'b' and a count of bytes.
typedef struct {
    char letter;
    size_t count;
    uint32_t flags;
} request;

static request check_request(lua_State *L, int arg) {
    static const uint32_t flags[] = {WEFT_STREAM_LONE_CR, WEFT_STREAM_PARTIAL};
    request asked = {'b', WEFT_ALL, opt_words(L, arg + 1, (const char *const[]){"lone_cr", "partial", NULL}, flags)};
    if (lua_type(L, arg) == LUA_TNUMBER) {
        asked.count = check_count(L, arg);
    } else {
        weft_slice format = opt_slice(L, arg, "l");
        // Older Lua wrote a star first, and Lua still reads only one letter: "*all".
        asked.letter = format.ptr[format.ptr[0] == '*'];
        luaL_argcheck(L, asked.letter && strchr("lLcab", asked.letter), arg, "invalid format");
    }
    luaL_argcheck(L, lua_isnoneornil(L, arg + 1) || lua_type(L, arg + 1) == LUA_TSTRING, arg + 1, "a read takes one format");
    return asked;
}

static weft_status read_slice(weft_stream *stream, request asked, weft_string **rest, weft_slice *got) {
    if (asked.letter == 'b') return weft_stream_read(stream, asked.count, asked.flags, got);
    if (asked.letter == 'c') return weft_stream_read_char(stream, got);
    if (asked.letter != 'a') return weft_stream_read_line(stream, asked.flags | (asked.letter == 'l' ? WEFT_STREAM_CHOP : 0), got);
    weft_status status = weft_stream_read_text(stream, rest);
    *got = weft_string_view(*rest);
    return status;
}

static int push_absence(lua_State *L, weft_status status) { return status == WEFT_NEED_MORE ? push_need_more(L) : push_fail(L); }

static int read_from(lua_State *L, int index, request asked) {
    watch watching = new_watch(L);
    weft_string **rest = asked.letter == 'a' ? temporary_text(L) : NULL;
    weft_stream *stream = check_usable(L, index);
    weft_slice got;
    weft_status status = WATCHED(&watching, read_slice(stream, asked, rest, &got));
    int count = must(L, status) ? push_slice(L, got) : push_absence(L, status);
    report_stream(L, index);
    return count;
}

static int stream_read(lua_State *L) { return read_from(L, STREAM, check_request(L, 2)); }

static int next_read(lua_State *L) { return read_from(L, lua_upvalueindex(STREAM), *(request *)lua_touserdata(L, lua_upvalueindex(2))); }

static int stream_lines(lua_State *L) {
    check_usable(L, STREAM);
    request asked = check_request(L, 2);
    lua_settop(L, STREAM);
    *(request *)lua_newuserdatauv(L, sizeof asked, 0) = asked;
    lua_pushcclosure(L, next_read, 2);
    return 1;
}

static int push_offset(lua_State *L, uint64_t offset) {
    lua_pushinteger(L, (lua_Integer)offset);
    return 1;
}

static int stream_offset(lua_State *L) { return push_offset(L, weft_stream_offset(check_stream(L, STREAM))); }

// The offset comes last, so that the first result is never nil.
static int unpack(lua_State *L, bool to_table) {
    watch watching = new_watch(L);
    lua_settop(L, 2);
    weft_values **values = temporary_values(L);
    must(L, weft_values_new(values));
    weft_stream *stream = check_usable(L, STREAM);
    const weft_layout *layout = check_layout(L, 2);
    weft_status status = WATCHED(&watching, weft_stream_unpack(stream, layout, *values));
    if (!must(L, status)) return push_absence(L, status);
    uint64_t offset = weft_stream_offset(stream);
    report_stream(L, STREAM);
    int count = to_table ? push_table(L, 2, *values) : push_values(L, *values);
    return count + push_offset(L, offset);
}

static int stream_unpack(lua_State *L) { return unpack(L, false); }
static int stream_unpack_table(lua_State *L) { return unpack(L, true); }

static int stream_seek(lua_State *L) {
    static const uint32_t places[] = {WEFT_SEEK_START, WEFT_SEEK_CURRENT, WEFT_SEEK_END};
    uint32_t whence = places[luaL_checkoption(L, 2, "cur", (const char *const[]){"set", "cur", "end", NULL})];
    uint64_t offset;
    must(L, weft_stream_seek(check_usable(L, STREAM), luaL_optinteger(L, 3, 0), whence, &offset));
    return push_offset(L, offset);
}

// Writing.

static int finish_writing(lua_State *L, weft_status status) {
    must(L, status);
    report_stream(L, STREAM);
    if (lua_getiuservalue(L, STREAM, 1) == LUA_TUSERDATA && is_buffer(L, -1)) report_buffer(L, -1);
    return return_self(L, WEFT_OK);
}

// Through a format, which lets bytes that are not UTF-8 into a UTF-8 stream, as Lua's files do.
static int stream_write(lua_State *L) {
    int last = lua_gettop(L);
    check_usable(L, STREAM);
    for (int arg = 2; arg <= last; arg++) luaL_checkstring(L, arg);
    // As one string, so that all of it is written or none.
    lua_concat(L, last - STREAM);
    weft_value text = weft_value_bytes(check_slice(L, 2));
    return finish_writing(L, weft_stream_format(check_usable(L, STREAM), weft_text("%s"), &text, 1));
}

static int stream_write_bytes(lua_State *L) {
    weft_slice bytes = is_buffer(L, 2) ? weft_binary_view(check_buffer(L, 2)) : check_slice(L, 2);
    return finish_writing(L, weft_stream_write(check_usable(L, STREAM), bytes));
}

static int stream_format(lua_State *L) {
    weft_slice format = check_slice(L, 2);
    arguments args = format_arguments(L, 3, lua_gettop(L));
    return finish_writing(L, weft_stream_format(check_usable(L, STREAM), format, args.items, args.count));
}

static int stream_pack(lua_State *L) {
    check_layout(L, 2);
    arguments args = pack_arguments(L, 2, 3, lua_gettop(L));
    return finish_writing(L, weft_stream_pack(check_usable(L, STREAM), check_layout(L, 2), args.items, args.count));
}

static int stream_flush(lua_State *L) { return finish_writing(L, weft_stream_flush(check_usable(L, STREAM))); }

// Unlike the collector, this reports a write that failed.
static int stream_close(lua_State *L) {
    weft_stream **stream = luaL_checkudata(L, STREAM, "weft.stream");
    weft_status status = *stream && !has_lost_file(L, STREAM) ? weft_stream_close(*stream) : WEFT_OK;
    weft_stream_free(*stream);
    *stream = NULL;
    return push_boolean(L, must(L, status));
}

void open_stream(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"flush", stream_flush},
        {"format", stream_format},
        {"lines", stream_lines},
        {"offset", stream_offset},
        {"pack", stream_pack},
        {"read", stream_read},
        {"seek", stream_seek},
        {"unpack", stream_unpack},
        {"unpack_table", stream_unpack_table},
        {"write", stream_write},
        {"write_bytes", stream_write_bytes},
        {NULL, NULL},
    };
    static const luaL_Reg functions[] = {
        {"open", open_path}, {"reader", reader_new}, {"stream", share_file}, {"writer", writer_new}, {NULL, NULL},
    };
    set_methods(L, "weft.stream", methods, (const luaL_Reg[]){{"__close", stream_close}, {NULL, NULL}});
    luaL_setfuncs(L, functions, 0);
}
