// Gura's binary: making one, its bytes by index, iteration and the dump.

#include "binaries.h"

static void a_constant_binary_never_changes(void) {
    weft_binary *constant, *other = sketch("x"), *copy;
    CHECK_OK(weft_binary_new_constant(LITERAL("AB\x01\x00\xff"), &constant));
    weft_pointer *pointer = pointer_at(constant, 1);
    CHECK(weft_binary_is_frozen(constant));
    CHECK_OK(weft_binary_freeze(constant));
    CHECK_FAILS(weft_binary_unfreeze(constant), WEFT_ERR_FROZEN, "the binary is constant");
    CHECK_FAILS(weft_binary_trim(constant, pointer), WEFT_ERR_FROZEN, "constant");
    CHECK_FAILS(weft_binary_append(constant, LITERAL("x")), WEFT_ERR_FROZEN, "constant");
    CHECK_FAILS(weft_binary_append_binary(constant, other), WEFT_ERR_FROZEN, "constant");
    CHECK_FAILS(weft_binary_append_mark(constant), WEFT_ERR_FROZEN, "constant");
    CHECK_FAILS(weft_binary_append_object(constant, NULL, 1, NULL), WEFT_ERR_FROZEN, "constant");
    CHECK_FAILS(weft_binary_set(constant, 0, 1), WEFT_ERR_FROZEN, "constant");
    CHECK_FAILS(weft_binary_set_range(constant, 0, LITERAL("x")), WEFT_ERR_FROZEN, "constant");
    CHECK_OK(weft_binary_copy(constant, &copy));
    CHECK_OK(weft_binary_append(copy, LITERAL("!")));
    TAKE_BINARY(copy, LITERAL("AB\x01\x00\xff!"));
    TAKE_BINARY(constant, LITERAL("\x41\x42\x01\x00\xff"));
    weft_pointer_free(pointer);
    weft_binary_free(other);
}

static void binaries_start_empty_or_zeroed(void) {
    static const char zeros[1000];
    weft_binary *binary;
    CHECK_OK(weft_binary_new(weft_bytes(NULL, 0), &binary));
    CHECK(!weft_binary_is_frozen(binary));
    TAKE_BINARY(binary, LITERAL(""));
    CHECK_OK(weft_binary_alloc(1000, &binary));
    TAKE_BINARY(binary, weft_bytes(zeros, 1000));
    CHECK_OK(weft_binary_alloc(0, &binary));
    TAKE_BINARY(binary, LITERAL(""));
}

static void a_binary_is_a_stream_both_ways(void) {
    weft_binary *binary = sketch("one\n");
    weft_stream *writer, *reader;
    weft_slice line;
    CHECK_OK(weft_binary_reader(binary, NULL, 0, &reader));
    CHECK_OK(weft_binary_writer(binary, NULL, 0, &writer));
    CHECK_OK(weft_stream_format(writer, LITERAL("x = %d\n"), WEFT_ARGS(2)));
    TAKE_BINARY(binary, LITERAL("one\nx = 2\n"));
    weft_stream_free(writer);
    for (int i = 0; i < 2; i++) CHECK_OK(weft_stream_read_line(reader, WEFT_STREAM_CHOP, &line));
    CHECK_TEXT(line, "x = 2");
    CHECK_STATUS(weft_stream_read_line(reader, 0, &line), WEFT_NONE);
    weft_stream_free(reader);
}

static void an_index_gives_a_byte(void) {
    static const struct { ptrdiff_t index; int byte; } cases[] = {
        {0, 0xaa}, {1, 0xbb}, {4, 0xee}, {-1, 0xee}, {-5, 0xaa},
        {5, -1}, {-6, -1}, {PTRDIFF_MAX, -1}, {PTRDIFF_MIN, -1},
    };
    weft_binary *binary = sketch("..\xaa\xbb\xcc\xdd\xee*hidden");
    uint8_t byte;
    trim_at(binary, 2);
    for (size_t i = 0; i < COUNT(cases); i++) {
        bool inside = cases[i].byte >= 0;
        CHECK_STATUS(weft_binary_at(binary, cases[i].index, &byte), inside ? WEFT_OK : WEFT_ERR_RANGE);
        CHECK_INT(byte, inside ? cases[i].byte : 0);
    }
    CHECK_FAILS(weft_binary_at(binary, -6, &byte), WEFT_ERR_RANGE, "index -6 is outside the 5 bytes");
    weft_binary_free(binary);
}

static void a_range_is_clamped(void) {
    static const struct { ptrdiff_t start; size_t count; const char *bytes; } cases[] = {
        {1, 3, "\xbb\xcc\xdd"}, {3, WEFT_ALL, "\xdd\xee"}, {-2, 1, "\xdd"}, {-9, 2, "\xaa\xbb"}, {2, 0, ""},
        {5, 1, ""}, {PTRDIFF_MAX, WEFT_ALL, ""}, {PTRDIFF_MIN, 1, "\xaa"},
    };
    weft_binary *binary = sketch("\xaa\xbb\xcc\xdd\xee");
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_SLICE(weft_binary_mid(binary, cases[i].start, cases[i].count), weft_text(cases[i].bytes));
    }
    weft_binary_free(binary);
}

static void bytes_can_be_set(void) {
    weft_binary *binary;
    CHECK_OK(weft_binary_alloc(8, &binary));
    CHECK_OK(weft_binary_set(binary, 0, 0x12));
    CHECK_OK(weft_binary_set(binary, 1, 0x34));
    CHECK_OK(weft_binary_set_range(binary, 3, LITERAL("\0\1\2\3\4")));
    CHECK_TEXT(weft_binary_view(binary), "\x12\x34\0\0\1\2\3\4");
    CHECK_FAILS(weft_binary_set(binary, 8, 9), WEFT_ERR_RANGE, "index 8 is outside the 8 bytes");
    CHECK_FAILS(weft_binary_set_range(binary, 6, LITERAL("abc")), WEFT_ERR_RANGE, "3 bytes at index 6");
    CHECK_FAILS(weft_binary_set_range(binary, -9, LITERAL("abc")), WEFT_ERR_RANGE, "3 bytes at index -9");
    CHECK_OK(weft_binary_set_range(binary, 8, LITERAL("")));
    CHECK_OK(weft_binary_set(binary, -1, 'z'));
    CHECK_OK(weft_binary_set_range(binary, -3, LITERAL("xy")));
    TAKE_BINARY(binary, LITERAL("\x12\x34\0\0\1xyz"));

    binary = sketch("ab^c*def");
    CHECK_STATUS(weft_binary_set_range(binary, 2, LITERAL("CD")), WEFT_ERR_RANGE);
    CHECK_OK(weft_binary_set_range(binary, 1, LITERAL("BC")));
    TAKE_SKETCH(binary, "aB^C*def");
}

static void each_gives_every_byte(void) {
    weft_binary *binary = sketch("\xaa\xbb\xcc\xdd\xee");
    weft_iter *iter;
    weft_value value;
    CHECK_OK(weft_binary_each(binary, &iter));
    weft_binary_free(binary);
    for (unsigned byte = 0xaa; byte <= 0xee; byte += 0x11) {
        CHECK_OK(weft_iter_next_value(iter, &value));
        CHECK(value.kind == WEFT_UINT && value.data.u == byte);
    }
    CHECK_STATUS(weft_iter_next_value(iter, &value), WEFT_NONE);
    weft_iter_free(iter);
}

static void iterators_hold_a_position(void) {
    static const char padding[100000];
    weft_binary *binary = sketch("a,b");
    weft_iter *bytes, *pieces, *left_behind[2];
    weft_slice item;
    char separator[] = ",";
    CHECK_OK(weft_binary_each(binary, &bytes));
    CHECK_OK(weft_binary_split(binary, weft_text(separator), &pieces));
    CHECK_OK(weft_binary_each(binary, &left_behind[0]));
    CHECK_OK(weft_binary_split(binary, LITERAL(","), &left_behind[1]));
    separator[0] = 'b';
    for (int i = 0; i < 3; i++) CHECK_OK(weft_iter_next(bytes, &item));
    CHECK_STATUS(weft_iter_next(bytes, &item), WEFT_NONE);
    CHECK_OK(weft_iter_next(pieces, &item));
    CHECK_TEXT(item, "a");

    trim_at(binary, 2);
    append_sketch(binary, "c,d*");
    CHECK_OK(weft_binary_append(binary, weft_bytes(padding, sizeof padding)));
    CHECK_OK(weft_iter_next(bytes, &item));
    CHECK_TEXT(item, "c");
    CHECK_OK(weft_iter_next(pieces, &item));
    CHECK_TEXT(item, "bc");
    CHECK_OK(weft_iter_next(pieces, &item));
    CHECK_TEXT(item, "d");
    CHECK_STATUS(weft_iter_next(pieces, &item), WEFT_NONE);
    weft_binary_free(binary);
    for (int i = 0; i < 2; i++) {
        CHECK_FAILS(weft_iter_next(left_behind[i], &item), WEFT_ERR_RANGE, "index 0 was trimmed");
        weft_iter_free(left_behind[i]);
    }
    weft_iter_free(bytes);
    weft_iter_free(pieces);
}

static void a_dump_has_hex_and_ascii(void) {
    weft_binary *binary = binary_of(LITERAL("0123456789:;<=>?AB\x01\x00\xff ~\x7f"));
    weft_string *dump;
    CHECK_OK(weft_binary_dump(binary, 0, &dump));
    TAKE_STRING(dump, LITERAL("30 31 32 33 34 35 36 37 38 39 3a 3b 3c 3d 3e 3f  0123456789:;<=>?\n"
                              "41 42 01 00 ff 20 7e 7f                          AB... ~.\n"));
    trim_at(binary, 20);
    CHECK_OK(weft_binary_dump(binary, WEFT_BINARY_UPPER_HEX, &dump));
    TAKE_STRING(dump, LITERAL("FF 20 7E 7F                                      . ~.\n"));
    trim_at(binary, 4);
    CHECK_OK(weft_binary_dump(binary, 0, &dump));
    TAKE_STRING(dump, LITERAL(""));
    CHECK_FAILS(weft_binary_dump(binary, 2, &dump), WEFT_ERR_ARGUMENT, "unknown flags 0x2");
    CHECK(dump == NULL);
    weft_binary_free(binary);
}

static void a_slice_may_point_into_the_binary_that_it_changes(void) {
    weft_binary *binary = sketch("ab");
    for (int i = 0; i < 16; i++) CHECK_OK(weft_binary_append(binary, weft_binary_view(binary)));
    CHECK_INT(weft_binary_len(binary), 2 << 16);
    // Now the append also moves the held bytes down over the trimmed ones.
    trim_at(binary, -3);
    CHECK_OK(weft_binary_append(binary, weft_binary_view(binary)));
    TAKE_BINARY(binary, LITERAL("babbab"));

    binary = sketch("abcdef");
    CHECK_OK(weft_binary_set_range(binary, 1, weft_bytes(weft_binary_view(binary).ptr, 4)));
    TAKE_BINARY(binary, LITERAL("aabcdf"));

    binary = sketch("a*xy");
    weft_pointer *pointer = pointer_at(binary, 1);
    weft_slice hidden;
    CHECK_OK(weft_pointer_skip_object(pointer));
    for (int i = 0; i < 3; i++) {
        CHECK_OK(weft_pointer_peek(pointer, WEFT_ALL, &hidden));
        CHECK_OK(weft_binary_append(binary, hidden));
    }
    weft_pointer_free(pointer);
    TAKE_SKETCH(binary, "a*xyxyxyxyxyxyxyxy");
}

static void null_is_refused_or_gives_nothing(void) {
    weft_binary *binary = sketch("abc"), *out = binary;
    weft_slice bad = weft_bytes(NULL, 2), tail;
    weft_iter *iter;
    CHECK_TEXT(weft_binary_view(NULL), "");
    CHECK(weft_binary_len(NULL) == 0 && !weft_binary_is_empty(NULL) && !weft_binary_is_frozen(NULL));
    CHECK(weft_binary_compare(binary, NULL) == 0 && weft_binary_compare_descending(NULL, binary) == 0);
    CHECK_FAILS(weft_binary_new_constant(bad, &out), WEFT_ERR_ARGUMENT, "contents is NULL");
    CHECK(out == NULL);
    CHECK_FAILS(weft_binary_alloc(1, NULL), WEFT_ERR_ARGUMENT, "out is NULL");
    CHECK_FAILS(weft_binary_append(binary, bad), WEFT_ERR_ARGUMENT, "bytes is NULL");
    CHECK_FAILS(weft_binary_append_binary(binary, NULL), WEFT_ERR_ARGUMENT, "binary is NULL");
    CHECK_FAILS(weft_binary_trim(binary, NULL), WEFT_ERR_ARGUMENT, "pointer is NULL");
    CHECK_FAILS(weft_binary_freeze(NULL), WEFT_ERR_ARGUMENT, "binary is NULL");
    CHECK_FAILS(weft_binary_at(binary, 0, NULL), WEFT_ERR_ARGUMENT, "byte is NULL");
    CHECK_TEXT(weft_binary_mid(NULL, 0, 1), "");
    CHECK_FAILS(weft_binary_set_range(binary, 0, bad), WEFT_ERR_ARGUMENT, "bytes is NULL");
    CHECK_FAILS(weft_binary_contains(binary, bad), WEFT_ERR_ARGUMENT, "needle is NULL");
    CHECK_FAILS(weft_binary_starts_with(binary, bad), WEFT_ERR_ARGUMENT, "prefix is NULL");
    CHECK_FAILS(weft_binary_to_int(binary, 0, NULL), WEFT_ERR_ARGUMENT, "number is NULL");
    CHECK_FAILS(weft_binary_concat(binary, NULL, &out), WEFT_ERR_ARGUMENT, "binary is NULL");
    CHECK_FAILS(weft_binary_strip(binary, bad, 0, &out), WEFT_ERR_ARGUMENT, "set is NULL");
    CHECK_FAILS(weft_binary_each(NULL, &iter), WEFT_ERR_ARGUMENT, "binary is NULL");
    CHECK_FAILS(weft_binary_split(binary, bad, &iter), WEFT_ERR_ARGUMENT, "separator is NULL");
    CHECK_FAILS(weft_binary_split_once(binary, LITERAL("b"), NULL, &tail), WEFT_ERR_ARGUMENT, "head is NULL");
    CHECK_TEXT(tail, "");
    weft_binary_free(NULL);
    TAKE_SKETCH(binary, "abc");
}

int main(void) {
    a_constant_binary_never_changes();
    binaries_start_empty_or_zeroed();
    a_binary_is_a_stream_both_ways();
    an_index_gives_a_byte();
    a_range_is_clamped();
    bytes_can_be_set();
    each_gives_every_byte();
    iterators_hold_a_position();
    a_dump_has_hex_and_ascii();
    a_slice_may_point_into_the_binary_that_it_changes();
    null_is_refused_or_gives_nothing();
    return finish();
}
