// Streams over strings and binaries, with printf, pack and unpack.

#include "stream_source.h"

static weft_binary *binary_of(weft_slice contents) {
    weft_binary *binary;
    CHECK_OK(weft_binary_new(contents, &binary));
    return binary;
}

static weft_stream *reader_of(weft_binary *binary, uint32_t flags) {
    weft_stream *stream;
    CHECK_OK(weft_binary_reader(binary, NULL, flags, &stream));
    return stream;
}

static weft_stream *writer_of(weft_binary *binary, const char *codec, uint32_t flags) {
    weft_stream *stream;
    CHECK_OK(weft_binary_writer(binary, codec, flags, &stream));
    return stream;
}

static weft_layout *layout_of(const char *spec, uint32_t dialect) {
    weft_layout *layout;
    CHECK_OK(weft_layout_new(weft_text(spec), dialect, &layout));
    return layout;
}

static void trim(weft_binary *binary, uint64_t index) {
    weft_pointer *pointer;
    CHECK_OK(weft_pointer_new(binary, 0, &pointer));
    CHECK_OK(weft_pointer_seek(pointer, index));
    CHECK_OK(weft_binary_trim(binary, pointer));
    weft_pointer_free(pointer);
}

static weft_stream *string_reader(const char *text) {
    weft_string *string;
    weft_stream *stream;
    CHECK_OK(weft_string_new(weft_text(text), &string));
    CHECK_OK(weft_string_reader(string, 0, &stream));
    weft_string_free(string);
    return stream;
}

// Gura's `str.reader()` and `readlines():chop`.
static void strings(void) {
    weft_slice got;
    weft_string *rest;
    weft_stream *stream = string_reader("The quick brown fox jumps over the lazy dog");
    CHECK_READ(stream, 0, "");
    CHECK_READ(stream, 4, "The ");
    CHECK_READ(stream, 100, "quick brown fox jumps over the lazy dog");
    CHECK_STATUS(weft_stream_read(stream, 1, 0, &got), WEFT_NONE);
    CHECK_STATUS(weft_stream_read_char(stream, &got), WEFT_NONE);
    CHECK_TEXT(got, "");
    CHECK_OK(weft_stream_read_text(stream, &rest));
    TAKE_STRING(rest, LITERAL(""));
    CHECK_FAILS(weft_stream_write(stream, LITERAL("a")), WEFT_ERR_ARGUMENT, "not open for writing");
    weft_stream_free(stream);

    stream = string_reader("1st\n2nd\n3rd\n4th\n5th\n");
    CHECK_LINE(stream, WEFT_STREAM_CHOP, "1st");
    CHECK_LINE(stream, WEFT_STREAM_CHOP, "2nd");
    CHECK_OK(weft_stream_read_line(stream, 0, &got));
    CHECK_OK(weft_stream_close(stream));
    CHECK_TEXT(got, "3rd\n");
    CHECK_FAILS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_ARGUMENT, "closed");
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);
}

static void errors_name_their_line(void) {
    weft_binary *binary = binary_of(LITERAL("a\nb\ncaf\xe9\nd\n\xff"));
    weft_stream *stream = reader_of(binary, 0);
    weft_string *rest;
    weft_slice got;
    CHECK_LINE(stream, 0, "a\n");
    CHECK_FAILS(weft_stream_read_text(stream, &rest), WEFT_ERR_ENCODING, "line 3: invalid UTF-8 at offset 7");
    CHECK_LINE(stream, 0, "b\n");
    CHECK_FAILS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_ENCODING,
                "line 3: invalid UTF-8 at offset 7: byte 0xe9; if the text is not UTF-8, name its codec");
    CHECK_INT(weft_last_error_offset(), 7);
    CHECK_OK(weft_stream_read_char(stream, &got));
    CHECK_OK(weft_stream_read_char(stream, &got));
    CHECK_FAILS(weft_stream_read_char(stream, &got), WEFT_ERR_ENCODING, "line 5");
    weft_stream_free(stream);
    weft_binary_free(binary);
}

static void a_reader_is_a_pointer(void) {
    weft_binary *binary = binary_of(LITERAL("--one\ntwo\nthree\nfour"));
    weft_slice line;
    trim(binary, 2);
    weft_stream *stream = reader_of(binary, 0), *behind = reader_of(binary, 0);
    CHECK_LINE(behind, 0, "one\n");
    CHECK_LINE(stream, 0, "one\n");
    CHECK_OK(weft_stream_read_line(stream, 0, &line));
    CHECK_INT(weft_stream_offset(stream), 10);
    trim(binary, weft_stream_offset(stream));
    CHECK_TEXT(line, "two\n");
    CHECK_FAILS(weft_stream_read_line(behind, 0, &line), WEFT_ERR_RANGE, "trimmed");
    CHECK_OK(weft_binary_set(binary, 0, 'T'));
    CHECK_LINE(stream, 0, "Three\n");
    CHECK_LINE(stream, 0, "four");
    CHECK_STATUS(weft_stream_read_line(stream, 0, &line), WEFT_NONE);
    CHECK_OK(weft_binary_append(binary, LITERAL("five")));
    CHECK_OK(weft_binary_append_object(binary, &line, 1, NULL));
    CHECK_OK(weft_binary_append(binary, LITERAL("six")));
    weft_binary_free(binary);
    CHECK_READ(stream, WEFT_ALL, "five");
    CHECK_STATUS(weft_stream_read(stream, 1, 0, &line), WEFT_NONE);
    weft_stream_free(stream);
    weft_stream_free(behind);
}

static void following(void) {
    weft_binary *binary = binary_of(LITERAL(""));
    weft_stream *stream = reader_of(binary, WEFT_STREAM_FOLLOW);
    weft_slice got;
    CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_NEED_MORE);
    CHECK_OK(weft_binary_append(binary, LITERAL("\xef\xbb\xbf" "caf\xc3")));
    CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_NEED_MORE);
    trim(binary, 7);
    CHECK_OK(weft_binary_append(binary, LITERAL("\xa9\nabc")));
    CHECK_LINE(stream, 0, "café\n");
    CHECK_STATUS(weft_stream_read(stream, 4, 0, &got), WEFT_NEED_MORE);
    CHECK_OK(weft_stream_read(stream, 2, WEFT_STREAM_PARTIAL, &got));
    CHECK_TEXT(got, "ab");
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_LINE(stream, 0, "c");
    CHECK_STATUS(weft_stream_read(stream, 2, WEFT_STREAM_PARTIAL, &got), WEFT_NONE);
    weft_stream_free(stream);
    weft_binary_free(binary);
}

static void writing(void) {
    weft_binary *binary = binary_of(LITERAL(">"));
    weft_stream *stream = writer_of(binary, NULL, 0);
    weft_slice got;
    CHECK_OK(weft_stream_format(stream, LITERAL("%d%s"), WEFT_ARGS(7, weft_value_bytes(LITERAL("\xff")))));
    CHECK_OK(weft_stream_write_text(stream, LITERAL("%d")));
    CHECK_TEXT(weft_binary_view(binary), ">7\xff%d");
    CHECK_FAILS(weft_stream_write_text(stream, LITERAL("a\xff")), WEFT_ERR_ENCODING, "offset 1");
    CHECK_STATUS(weft_stream_format(stream, LITERAL("a%d"), WEFT_ARGS("text")), WEFT_ERR_TYPE);
    CHECK_FAILS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_ARGUMENT, "not open for reading");
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_STATUS(weft_stream_write(stream, LITERAL("a")), WEFT_ERR_FROZEN);
    CHECK_OK(weft_binary_unfreeze(binary));
    CHECK_OK(weft_stream_write(stream, LITERAL("\0")));
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);
    TAKE_BINARY(binary, LITERAL(">7\xff%d\0"));

    // A failed write leaves the shift state alone, and raw bytes end it.
    stream = writer_of(binary = binary_of(LITERAL("")), "jis", 0);
    CHECK_OK(weft_stream_write_text(stream, LITERAL("日")));
    CHECK_FAILS(weft_stream_write_text(stream, LITERAL("a😀")), WEFT_ERR_ENCODING, "U+1F600");
    CHECK_STATUS(weft_stream_format(stream, LITERAL("%s"), WEFT_ARGS(weft_value_bytes(LITERAL("\xff")))), WEFT_ERR_ENCODING);
    CHECK_OK(weft_stream_format(stream, LITERAL("%s"), WEFT_ARGS("本")));
    CHECK_OK(weft_stream_write(stream, LITERAL("raw")));
    CHECK_OK(weft_stream_write_text(stream, LITERAL("語")));
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);
    TAKE_BINARY(binary, LITERAL("\x1b$BF|K\\\x1b(Braw\x1b$B8l\x1b(B"));

    binary = binary_of(LITERAL(""));
    for (int writer = 0; writer < 2; writer++) {
        stream = writer_of(binary, "utf-16", 0);
        CHECK_OK(weft_stream_write_text(stream, LITERAL("a")));
        CHECK_OK(weft_stream_write_text(stream, LITERAL("b")));
        weft_stream_free(stream);
    }
    stream = writer_of(binary, "ascii", WEFT_CODEC_REPLACE);
    CHECK_OK(weft_stream_write_text(stream, LITERAL("é")));
    weft_stream_free(stream);
    TAKE_BINARY(binary, LITERAL("\xff\xfe" "a\0b\0a\0b\0?"));
}

static void writing_a_binary_to_itself(void) {
    weft_binary *binary = binary_of(LITERAL("ab"));
    weft_stream *stream = writer_of(binary, NULL, 0);
    weft_layout *all = layout_of("a*", WEFT_DIALECT_TCL);
    for (int round = 0; round < 4; round++) {
        CHECK_OK(weft_stream_write(stream, weft_binary_view(binary)));
        CHECK_OK(weft_stream_write_text(stream, weft_binary_view(binary)));
        CHECK_OK(weft_stream_format(stream, weft_binary_view(binary), NULL, 0));
        CHECK_OK(weft_stream_pack(stream, all, WEFT_ARGS(binary)));
    }
    weft_slice bytes = weft_binary_view(binary);
    CHECK(bytes.len == 2 << 16 && memcmp(bytes.ptr, bytes.ptr + 2, bytes.len - 2) == 0);
    weft_layout_free(all);
    weft_stream_free(stream);
    weft_binary_free(binary);
}

static void packing(void) {
    weft_layout *pair = layout_of(">HB", WEFT_DIALECT_GURA), *rest = layout_of("*B", WEFT_DIALECT_GURA);
    weft_layout *back = layout_of("S X", WEFT_DIALECT_TCL), *two = layout_of("c c", WEFT_DIALECT_TCL);
    weft_binary *binary = binary_of(LITERAL(""));
    weft_stream *writer = writer_of(binary, "utf-16", 0), *reader = reader_of(binary, WEFT_STREAM_FOLLOW);
    weft_values *values;
    CHECK_OK(weft_values_new(&values));
    CHECK_OK(weft_stream_pack(writer, pair, WEFT_ARGS(0xfffe, 7)));
    CHECK_STATUS(weft_stream_pack(writer, pair, WEFT_ARGS(1, 300)), WEFT_ERR_RANGE);
    CHECK_OK(weft_stream_write(writer, LITERAL("\x01\x02")));
    CHECK_TEXT(weft_binary_view(binary), "\xff\xfe\x07\x01\x02");

    CHECK_OK(weft_stream_unpack(reader, pair, values));
    CHECK(weft_values_len(values) == 2 && weft_values_data(values)[0].data.u == 0xfffe);
    CHECK_STATUS(weft_stream_unpack(reader, pair, values), WEFT_NEED_MORE);
    CHECK_INT(weft_values_len(values), 0);
    CHECK_STATUS(weft_stream_unpack(reader, rest, values), WEFT_NEED_MORE);
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_STATUS(weft_stream_unpack(reader, pair, values), WEFT_ERR_TRUNCATED);
    CHECK_OK(weft_stream_unpack(reader, back, values));
    CHECK_INT(weft_values_data(values)[0].data.i, 0x0102);
    CHECK_OK(weft_stream_unpack(reader, two, values));
    CHECK(weft_values_len(values) == 1 && weft_values_data(values)[0].data.i == 2);
    CHECK_STATUS(weft_stream_unpack(reader, pair, values), WEFT_NONE);
    weft_stream_free(reader);

    reader = reader_of(binary, 0);
    CHECK_OK(weft_stream_unpack(reader, rest, values));
    CHECK_INT(weft_values_len(values), 5);
    CHECK_FAILS(weft_stream_unpack(reader, NULL, values), WEFT_ERR_ARGUMENT, "layout");
    CHECK_INT(weft_values_len(values), 0);
    CHECK_FAILS(weft_stream_unpack(reader, pair, NULL), WEFT_ERR_ARGUMENT, "NULL");
    CHECK_FAILS(weft_stream_pack(writer, NULL, NULL, 0), WEFT_ERR_ARGUMENT, "layout");

    weft_layout *layouts[] = {pair, rest, back, two};
    for (size_t i = 0; i < COUNT(layouts); i++) weft_layout_free(layouts[i]);
    weft_values_free(values);
    weft_stream_free(reader);
    weft_stream_free(writer);
    weft_binary_free(binary);
}

static void bad_arguments(void) {
    weft_binary *binary = binary_of(LITERAL("a"));
    weft_stream *stream = reader_of(binary, 0), *none;
    weft_slice got;
    CHECK_FAILS(weft_binary_reader(NULL, NULL, 0, &none), WEFT_ERR_ARGUMENT, "binary");
    CHECK_FAILS(weft_binary_reader(binary, "klingon", 0, &none), WEFT_ERR_ARGUMENT, "klingon");
    CHECK_FAILS(weft_binary_writer(binary, NULL, WEFT_STREAM_FOLLOW, &none), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_string_reader(NULL, 0, &none), WEFT_ERR_ARGUMENT, "string");
    CHECK(!none);
    CHECK_FAILS(weft_stream_read(stream, 1, WEFT_STREAM_CHOP, &got), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_stream_read_line(stream, WEFT_STREAM_PARTIAL, &got), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_stream_read(stream, 1, 0, NULL), WEFT_ERR_ARGUMENT, "bytes");
    CHECK_FAILS(weft_stream_read_line(stream, 0, NULL), WEFT_ERR_ARGUMENT, "line");
    CHECK_FAILS(weft_stream_read_char(stream, NULL), WEFT_ERR_ARGUMENT, "character");
    CHECK_FAILS(weft_stream_read_text(stream, NULL), WEFT_ERR_ARGUMENT, "out");
    CHECK_READ(stream, 1, "a");
    CHECK_FAILS(weft_stream_read_line(NULL, 0, &got), WEFT_ERR_ARGUMENT, "stream");
    CHECK_FAILS(weft_stream_flush(NULL), WEFT_ERR_ARGUMENT, "stream");
    CHECK_FAILS(weft_stream_close(NULL), WEFT_ERR_ARGUMENT, "stream");
    CHECK_INT(weft_stream_offset(NULL), 0);
    weft_stream_free(NULL);
    weft_stream_free(stream);
    weft_binary_free(binary);
}

int main(void) {
    strings();
    errors_name_their_line();
    a_reader_is_a_pointer();
    following();
    writing();
    writing_a_binary_to_itself();
    packing();
    bad_arguments();
    return finish();
}
