// Layouts of variable size on data that is still arriving: at pointers and on streams.

#include "layouts.h"
#include "stream_source.h"

static weft_binary *binary;
static weft_pointer *pointer;

static void start(weft_slice bytes) {
    weft_pointer_free(pointer), weft_binary_free(binary);
    CHECK_OK(weft_binary_new(bytes, &binary));
    CHECK_OK(weft_pointer_new(binary, 0, &pointer));
}

static bool has(const weft_value *expected, size_t count) {
    return same_values(weft_values_data(values), weft_values_len(values), expected, count);
}

// Sends the message twice, in chunks of every size, with and without stalls between them.
static void streams_at_every_cut(const char *spec, weft_slice message, const weft_value *expected, size_t count) {
    weft_layout *layout = compile(spec);
    char twice[200];
    memcpy(twice, message.ptr, message.len), memcpy(twice + message.len, message.ptr, message.len);
    for (size_t chunk = 1; chunk <= 2 * message.len; chunk++) {
        for (size_t len = message.len; len <= 2 * message.len; len++) {
            channel source = {.rest = weft_bytes(twice, len), .chunk = chunk, .stalls = len % 2};
            weft_stream *stream = channel_stream(&source, NULL, 0);
            weft_status status;
            PATIENTLY(status, weft_stream_unpack(stream, layout, values));
            CHECK(status == WEFT_OK && has(expected, count) && weft_stream_offset(stream) == message.len);
            PATIENTLY(status, weft_stream_unpack(stream, layout, values));
            CHECK_STATUS(status, len == message.len ? WEFT_NONE : len < 2 * message.len ? WEFT_ERR_TRUNCATED : WEFT_OK);
            CHECK_INT(weft_stream_offset(stream), status == WEFT_OK ? len : message.len);
            weft_stream_free(stream);
        }
    }

    // Others may read a FILE, so it must stand just after the message.
    char path[64];
    FILE *file = fopen(unique_name(path, sizeof path, "arriving"), "w+b");
    weft_stream *stream;
    CHECK(fwrite(twice, 2 * message.len, 1, file) == 1 && fseek(file, 0, SEEK_SET) == 0);
    CHECK_OK(weft_stream_from_file(file, NULL, 0, &stream));
    CHECK(weft_stream_unpack(stream, layout, values) == WEFT_OK && has(expected, count));
    CHECK_INT(ftell(file), message.len);
    weft_stream_free(stream);
    CHECK(fclose(file) == 0 && remove(path) == 0);

    start(LITERAL(""));
    for (size_t at = 0; at < message.len; at++) {
        CHECK_STATUS(weft_pointer_unpack(pointer, layout, values), WEFT_NEED_MORE);
        CHECK_OK(weft_binary_append(binary, weft_bytes(message.ptr + at, 1)));
    }
    CHECK(weft_pointer_unpack(pointer, layout, values) == WEFT_OK && has(expected, count));

    // Packing at a pointer and to a stream gives the same bytes.
    CHECK_OK(weft_pointer_pack(pointer, layout, expected, count, 0));
    CHECK_SLICE(weft_binary_view(binary), weft_bytes(twice, 2 * message.len));
    channel sink = {.chunk = 3};
    stream = channel_stream(&sink, NULL, 0);
    CHECK(weft_stream_pack(stream, layout, expected, count) == WEFT_OK && weft_stream_close(stream) == WEFT_OK);
    CHECK_SLICE(channel_written(&sink), message);
    weft_stream_free(stream);
    weft_layout_free(layout);
}

static void each_dialect_at_every_cut(void) {
    dialect = WEFT_DIALECT_LUA;
    streams_at_every_cut("<!4 z s2 i4", LITERAL("ab\0\0\3\0cde\0\0\0\xfe\xff\xff\xff"), WEFT_ARGS(BYTES("ab"), BYTES("cde"), -2));
    dialect = WEFT_DIALECT_PYTHON;
    streams_at_every_cut(">H4p", LITERAL("\1\2\2ab\0"), WEFT_ARGS(0x102u, BYTES("ab")));
    dialect = WEFT_DIALECT_WIRE;
    streams_at_every_cut("'ok' u4 u12", LITERAL("ok\x12\x34"), WEFT_ARGS(1u, 0x234u));
    streams_at_every_cut("n:quic line:text[until 0x0d0a] zigzag[n] {utf-16le} text[until 0x0a00] bytes[u8] align[4]",
                         LITERAL("\2a\r\r\n\x80\1\3\1\n\0\1\n\0\1z"), WEFT_ARGS(2u, "a\r", LIST(64, -2), "\xe0\xa8\x81\xc4\x80", BYTES("z")));
}

static void the_rest_waits_for_an_end(void) {
    weft_layout *layout = compile("u8 rest:bytes[*]");
    start(LITERAL("\1ab"));
    CHECK_STATUS(weft_pointer_unpack(pointer, layout, values), WEFT_NEED_MORE);
    CHECK_OK(weft_binary_append_object(binary, NULL, 1, NULL));
    CHECK(weft_pointer_unpack(pointer, layout, values) == WEFT_OK && has(WEFT_ARGS(1u, BYTES("ab"))));
    start(LITERAL("\1abc"));
    CHECK_OK(weft_binary_freeze(binary));
    CHECK(weft_pointer_unpack(pointer, layout, values) == WEFT_OK && has(WEFT_ARGS(1u, BYTES("abc"))));

    channel source = {.rest = LITERAL("\1abcd"), .chunk = 2, .stalls = true};
    weft_stream *stream = channel_stream(&source, NULL, 0);
    weft_status status;
    PATIENTLY(status, weft_stream_unpack(stream, layout, values));
    CHECK(status == WEFT_OK && has(WEFT_ARGS(1u, BYTES("abcd"))));
    weft_stream_free(stream);
    weft_layout_free(layout);
}

// The last byte of `data` must draw the error, while more could still come.
static void refused_at_once(const char *spec, weft_slice data, weft_status status, const char *words) {
    weft_layout *layout = compile(spec);
    weft_stream *stream;
    start(LITERAL(""));
    CHECK_OK(weft_binary_reader(binary, NULL, WEFT_STREAM_FOLLOW, &stream));
    for (size_t at = 0; at < data.len; at++) {
        CHECK_STATUS(weft_pointer_unpack(pointer, layout, values), WEFT_NEED_MORE);
        CHECK_STATUS(weft_stream_unpack(stream, layout, values), WEFT_NEED_MORE);
        CHECK_OK(weft_binary_append(binary, weft_bytes(data.ptr + at, 1)));
    }
    CHECK_FAILS(weft_pointer_unpack(pointer, layout, values), status, words);
    CHECK_FAILS(weft_stream_unpack(stream, layout, values), status, words);
    CHECK(weft_pointer_index(pointer) == 0 && weft_stream_offset(stream) == 0);
    weft_stream_free(stream);
    weft_layout_free(layout);
}

// What a pointer remembers of a wait must not outlive the bytes, the layout or the place.
static void a_wait_is_forgotten_when_it_should_be(void) {
    char long_line[1000];
    weft_slice text = weft_bytes(memset(long_line, 'a', sizeof long_line), sizeof long_line);
    weft_layout *line = compile("bytes[until 0x0a]"), *word = compile("bytes[until 'aa']");
    start(text);
    for (int i = 0; i < 3; i++) CHECK_STATUS(weft_pointer_unpack(pointer, line, values), WEFT_NEED_MORE);
    CHECK_OK(weft_pointer_peek_unpack(pointer, word, values));
    CHECK_OK(weft_binary_set(binary, 500, '\n'));
    CHECK_OK(weft_pointer_unpack(pointer, line, values));
    for (int i = 0; i < 3; i++) CHECK_STATUS(weft_pointer_unpack(pointer, line, values), WEFT_NEED_MORE);
    CHECK_OK(weft_pointer_seek(pointer, 1));
    CHECK(weft_pointer_unpack(pointer, line, values) == WEFT_OK && weft_values_data(values)->data.s.len == 499);
    weft_layout_free(line), weft_layout_free(word);
}

// Starting over after each append would read some 10^11 bytes here, and time out.
static void asking_after_every_append_is_linear(const char *spec, size_t total) {
    static const char piece[4] = "\1\1\1\1";
    weft_layout *layout = compile(spec);
    weft_stream *stream;
    start(LITERAL(""));
    CHECK_OK(weft_binary_reader(binary, NULL, WEFT_STREAM_FOLLOW, &stream));
    bool waited = true;
    for (size_t len = rounds(total); len >= sizeof piece; len -= sizeof piece) {
        waited &= weft_binary_append(binary, weft_bytes(piece, sizeof piece)) == WEFT_OK &&
                  weft_pointer_unpack(pointer, layout, values) == WEFT_NEED_MORE && weft_stream_unpack(stream, layout, values) == WEFT_NEED_MORE;
    }
    CHECK(waited);
    weft_stream_free(stream);
    weft_layout_free(layout);
}

int main(void) {
    CHECK_OK(weft_values_new(&values));
    each_dialect_at_every_cut();
    the_rest_waits_for_an_end();
    refused_at_once("u8 'RIFF' u64", LITERAL("-RA"), WEFT_ERR_VALUE, "expected 'RIFF'");
    refused_at_once("body:bytes[u32] u64", LITERAL("\x40\0\0\1"), WEFT_ERR_LIMIT, "'body'");
    refused_at_once("n:u8 body:bytes[n-2] u64", LITERAL("\1"), WEFT_ERR_VALUE, "'body'");
    refused_at_once("n:uleb u64", LITERAL("\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80"), WEFT_ERR_RANGE, "'n'");
    a_wait_is_forgotten_when_it_should_be();
    asking_after_every_append_is_linear("text[500000] bytes[until 0x010102]", 2000000);
    asking_after_every_append_is_linear("uleb[u24*100]", 500000);
    weft_pointer_free(pointer), weft_binary_free(binary);
    weft_values_free(values);
    return finish();
}
