// Packing and unpacking at a pointer.

#include "binaries.h"

static weft_values *values;

// The layout lasts until the next call.
static weft_layout *compile(const char *spec, uint32_t dialect) {
    static weft_layout *layout;
    weft_layout_free(layout);
    CHECK_OK(weft_layout_new(weft_text(spec), dialect, &layout));
    return layout;
}

static weft_layout *gura(const char *spec) { return compile(spec, WEFT_DIALECT_GURA); }
static weft_layout *tcl(const char *spec) { return compile(spec, WEFT_DIALECT_TCL); }

// The values are these unsigned numbers.
#define CHECK_NUMBERS(...) check_numbers((const uint64_t[]){__VA_ARGS__}, COUNT(((uint64_t[]){__VA_ARGS__})))

static void check_numbers(const uint64_t *expected, size_t count) {
    if (!CHECK_INT(weft_values_len(values), count)) return;
    for (size_t i = 0; i < count; i++) CHECK_INT(weft_values_data(values)[i].data.u, expected[i]);
}

static void guras_examples_hold_at_a_pointer(void) {
    weft_binary *binary;
    CHECK_OK(weft_layout_pack(gura("Bl"), WEFT_ARGS(0xaa, 0x12345678), &binary));
    weft_pointer *pointer = pointer_at(binary, 5);
    CHECK_OK(weft_pointer_pack(pointer, gura("3H"), WEFT_ARGS(0x1234, 0xaabb, 0x5678), 0));
    CHECK_OK(weft_pointer_pack(pointer, gura("H>H"), WEFT_ARGS(0x1234, 0x1234), 0));
    CHECK_OK(weft_pointer_pack(pointer, gura("H3xH"), WEFT_ARGS(0x1234, 0x1234), 0));
    CHECK_OK(weft_pointer_seek(pointer, 5));
    CHECK_OK(weft_pointer_peek_unpack(pointer, gura("H"), values));
    CHECK_NUMBERS(0x1234);
    CHECK_OK(weft_pointer_unpack(pointer, gura("HHH"), values));
    CHECK_NUMBERS(0x1234, 0xaabb, 0x5678);
    CHECK_INT(weft_pointer_index(pointer), 11);
    weft_pointer_free(pointer);
    TAKE_BINARY(binary, LITERAL("\xaa\x78\x56\x34\x12" "\x34\x12\xbb\xaa\x78\x56" "\x34\x12\x12\x34" "\x34\x12\0\0\0\x34\x12"));
}

static void unpacking_waits_for_all_its_bytes(void) {
    static const struct { weft_layout *(*compile)(const char *); const char *spec; size_t needed, count; int used; } cases[] = {
        {gura, ">HB", 3, 2, 3}, {gura, "B3x", 4, 1, 4}, {gura, "H*B", 2, 1, 2}, {gura, "", 0, 0, 0},
        {tcl, "S c", 3, 2, 3},  {tcl, "c x3", 4, 1, 4}, {tcl, "c @5", 5, 1, 5}, {tcl, "I X3 c", 4, 2, 2},
        {tcl, "@3 c @1", 4, 1, 1}, {tcl, "c X9", 1, 1, 0}, {tcl, "c X*", 1, 1, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_layout *layout = cases[i].compile(cases[i].spec);
        weft_binary *binary = sketch("...");
        weft_pointer *pointer = pointer_at(binary, 4);
        // The first byte to arrive is the one that the pointer has stepped over.
        for (size_t arrived = 0; arrived <= cases[i].needed; arrived++) {
            CHECK_OK(weft_layout_unpack(layout, LITERAL("old values"), values, NULL));
            CHECK_STATUS(weft_pointer_unpack(pointer, layout, values), WEFT_NEED_MORE);
            CHECK(weft_values_len(values) == 0 && weft_pointer_index(pointer) == 4);
            append_sketch(binary, "x");
        }
        CHECK_OK(weft_pointer_unpack(pointer, layout, values));
        CHECK_INT(weft_values_len(values), cases[i].count);
        CHECK_INT(weft_pointer_index(pointer), 4 + cases[i].used);
        weft_pointer_free(pointer);
        weft_binary_free(binary);
    }
}

static void short_data_that_cannot_grow_is_truncated(void) {
    weft_binary *binaries[] = {sketch("\1\2\3"), sketch("\1\2\3*\4"), NULL};
    CHECK_OK(weft_binary_freeze(binaries[0]));
    CHECK_OK(weft_binary_new_constant(LITERAL("\1\2\3"), &binaries[2]));
    for (size_t i = 0; i < COUNT(binaries); i++) {
        weft_pointer *pointer = pointer_at(binaries[i], 0);
        CHECK_STATUS(weft_pointer_unpack(pointer, gura("HH"), values), WEFT_ERR_TRUNCATED);
        CHECK(weft_values_len(values) == 0 && weft_pointer_index(pointer) == 0);
        CHECK_OK(weft_pointer_peek_unpack(pointer, gura("*B"), values));
        CHECK_NUMBERS(1, 2, 3);
        CHECK_OK(weft_pointer_unpack(pointer, tcl("SS"), values));
        CHECK_NUMBERS(0x0102);
        CHECK_INT(weft_pointer_index(pointer), 2);
        weft_pointer_free(pointer);
        weft_binary_free(binaries[i]);
    }
}

static void values_outlive_the_bytes_that_they_came_from(void) {
    weft_pointer *pointer = pointer_in("name\xff", 0);
    CHECK_STATUS(weft_pointer_unpack(pointer, gura("2s3s"), values), WEFT_ERR_ENCODING);
    CHECK_INT(weft_pointer_index(pointer), 0);
    CHECK_OK(weft_pointer_unpack(pointer, gura("4s"), values));
    weft_pointer_free(pointer);
    CHECK_TEXT(weft_values_data(values)[0].data.s, "name");
}

static void packing_overwrites_and_grows(void) {
    weft_binary *binary = sketch("..ab^cd");
    trim_at(binary, 2);
    weft_pointer *pointer = pointer_at(binary, 1);
    CHECK_OK(weft_pointer_pack(pointer, gura("2s"), WEFT_ARGS("XY"), WEFT_POINTER_STAY));
    CHECK_TEXT(draw(binary), "aX^Yd");
    CHECK_OK(weft_pointer_pack(pointer, tcl("a5"), WEFT_ARGS("12345"), 0));
    CHECK_TEXT(draw(binary), "a1^2345");
    append_sketch(binary, "*");
    CHECK_OK(weft_pointer_skip(pointer, 2));
    CHECK_OK(weft_pointer_pack(pointer, gura("B"), WEFT_ARGS('z'), 0));
    CHECK_TEXT(draw(binary), "a1^2345*\0\0z");
    CHECK_INT(weft_pointer_index(pointer), 11);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
}

static void a_failed_pack_changes_nothing(void) {
    weft_binary *binary = sketch("abcd*ef");
    weft_pointer *pointer = pointer_at(binary, 1), *far = pointer_at(binary, 100);
    CHECK_FAILS(weft_pointer_pack(pointer, gura("BB"), WEFT_ARGS(1, 300), 0), WEFT_ERR_RANGE, "300");
    CHECK_FAILS(weft_pointer_pack(far, gura("BB"), WEFT_ARGS(1, 300), 0), WEFT_ERR_RANGE, "300");
    CHECK_FAILS(weft_pointer_pack(pointer, gura("I"), WEFT_ARGS(1), 0), WEFT_ERR_RANGE, "4 bytes do not fit in the 3 before an object");
    CHECK_FAILS(weft_pointer_pack(pointer, gura("B"), WEFT_ARGS(1), 2), WEFT_ERR_ARGUMENT, "unknown flags 0x2");
    CHECK_FAILS(weft_pointer_pack(pointer, gura("B"), NULL, 1, 0), WEFT_ERR_ARGUMENT, "args is NULL");
    CHECK_FAILS(weft_pointer_pack(pointer, NULL, WEFT_ARGS(1), 0), WEFT_ERR_ARGUMENT, "layout is NULL");
    CHECK_FAILS(weft_pointer_pack(NULL, gura("B"), WEFT_ARGS(1), 0), WEFT_ERR_ARGUMENT, "pointer is NULL");
    CHECK_FAILS(weft_pointer_unpack(pointer, gura("B"), NULL), WEFT_ERR_ARGUMENT, "values is NULL");
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_FAILS(weft_pointer_pack(pointer, gura("B"), WEFT_ARGS(1), 0), WEFT_ERR_FROZEN, "frozen");
    CHECK_OK(weft_binary_unfreeze(binary));
    CHECK_OK(weft_pointer_peek_unpack(pointer, gura("B"), values));
    trim_at(binary, 2);
    CHECK_FAILS(weft_pointer_pack(pointer, gura("B"), WEFT_ARGS(1), 0), WEFT_ERR_RANGE, "trimmed");
    CHECK_FAILS(weft_pointer_unpack(pointer, gura("B"), values), WEFT_ERR_RANGE, "trimmed");
    CHECK(weft_values_len(values) == 0 && weft_pointer_index(pointer) == 1);
    weft_pointer_free(pointer);
    weft_pointer_free(far);
    TAKE_SKETCH(binary, "cd*ef");
}

static void arguments_may_point_into_the_binary(void) {
    char expected[2001];
    for (size_t len = 10; len <= 1000; len *= 10) {
        for (size_t i = 0; i < len; i++) expected[1 + i] = expected[1 + len + i] = (char)('a' + i % 26);
        expected[0] = 'a';
        weft_binary *binary = binary_of(weft_bytes(expected + 1, len));
        weft_pointer *pointer = pointer_at(binary, 1);
        CHECK_OK(weft_pointer_pack(pointer, tcl("a* a*"), WEFT_ARGS(binary, binary), 0));
        weft_pointer_free(pointer);
        TAKE_BINARY(binary, weft_bytes(expected, 1 + 2 * len));
    }
}

int main(void) {
    CHECK_OK(weft_values_new(&values));
    guras_examples_hold_at_a_pointer();
    unpacking_waits_for_all_its_bytes();
    short_data_that_cannot_grow_is_truncated();
    values_outlive_the_bytes_that_they_came_from();
    packing_overwrites_and_grows();
    a_failed_pack_changes_nothing();
    arguments_may_point_into_the_binary();
    weft_values_free(values);
    return finish();
}
