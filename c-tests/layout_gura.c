// Layouts in Gura's dialect, and the store of unpacked values.

#include "guard_pages.h"
#include "layouts.h"

#include <math.h>

static void the_specifications_examples(void) {
    BOTH_WAYS("Bl", "\xaa\x78\x56\x34\x12", 0xaau, 0x12345678);
    BOTH_WAYS("H", "\x34\x12", 0x1234u);
    BOTH_WAYS("HHH", "\x34\x12\xbb\xaa\x78\x56", 0x1234u, 0xaabbu, 0x5678u);
    BOTH_WAYS("3H", "\x34\x12\xbb\xaa\x78\x56", 0x1234u, 0xaabbu, 0x5678u);
    BOTH_WAYS("H>H", "\x34\x12\x12\x34", 0x1234u, 0x1234u);
    BOTH_WAYS("H3xH", "\x34\x12\0\0\0\x34\x12", 0x1234u, 0x1234u);
}

static void each_number_at_its_bounds(void) {
    BOTH_WAYS("bbBB", "\x80\x7f\0\xff", -128, 127, 0u, 255u);
    BOTH_WAYS("hhH", "\0\x80\xff\x7f\xff\xff", -32768, 32767, 65535u);
    BOTH_WAYS("il", "\0\0\0\x80\xff\xff\xff\x7f", INT32_MIN, INT32_MAX);
    BOTH_WAYS("I!L", "\xff\xff\xff\xff\1\2\3\4", UINT32_MAX, 0x01020304u);
    BOTH_WAYS("q>q", "\0\0\0\0\0\0\0\x80\x7f\xff\xff\xff\xff\xff\xff\xff", INT64_MIN, INT64_MAX);
    BOTH_WAYS(">Q<Q", "\xff\xff\xff\xff\xff\xff\xff\xfe\1\0\0\0\0\0\0\0", UINT64_MAX - 1, 1u);
    BOTH_WAYS("f>fd", "\0\0\xc0\x3f\xff\x80\0\0\xc0\x04\0\0\0\0\0\0", 1.5, -INFINITY, -2.5);
    PACKS("f B Q", "\0\0\0\x40\7\0\0\0\0\0\0\0\x80", 2, 7.0, 0x1p63);
    BOTH_WAYS(" 2 B\t0H\n", "\1\2", 1u, 2u);
    uint16_t native[] = {0x0102, 0x0304};
    packs(">@H>=H", weft_bytes(native, 4), WEFT_ARGS(0x0102, 0x0304), __FILE__, __LINE__);
}

static void text(void) {
    BOTH_WAYS("c2c", "A\xe9\0", "A", "é", LITERAL("\0"));
    PACKS("3c", "ab\xff", "abc", 'b', BYTES("\xff"));
    BOTH_WAYS("6ss0s", "név\0\0x", "név", "x", "");
    PACKS("5s", "日\0\0", "日本語");
    UNPACKS("4s4s", "a\0\xff" "b日\xe6", "a", "日");
    BOTH_WAYS("{shift_jis}4s7s{utf-8}2s", "\x93\xfa\x96\x7b\x93\xfa\x96\x7b\x8c\xea\0é", "日本", "日本語", "é");
    PACKS("{sjis}5s", "\x93\xfa\x96\x7b\0", "日本語");
    BOTH_WAYS("{utf-16}6s{UTF16LE}4s", "\0a\1\0\0\0b\0\0\0", "aĀ", "b");
    BOTH_WAYS("{binary}4s", "a\0\xff\0", BYTES("a\0\xff\0"));
    PACKS("{binary}2s3s", "\xe6\x97" "a\0\0", "日", "a");
    PACKS("{sjis}3s", "\x93\xfa\0", BYTES("\x93\xfa"));
}

static void a_star_takes_what_there_is(void) {
    BOTH_WAYS("B*H", "\1\2\0\3\0", 1u, 2u, 3u);
    BOTH_WAYS("B*H", "\1", 1u);
    UNPACKS("*H", "\1\0\2", 1u);
    BOTH_WAYS("B*s", "\1日本", 1u, "日本");
    BOTH_WAYS("{utf-16le}*s >", "a\0b\0", "ab");
    BOTH_WAYS("*c", "ab", "a", "b");
    PACKS("B*x", "\1", 1);
    UNPACKS("B*x", "\1rest", 1u);
}

static void bad_specs_and_values(void) {
    refuses_spec("HHz", 2, "unknown letter 'z' at offset 2");
    refuses_spec("2é", 1, "'é'");
    refuses_spec("H3", 1, "has no letter");
    refuses_spec("1 2H", 0, "has no letter");
    refuses_spec("B*HB", 1, "not on the last field");
    refuses_spec("B{sjis", 1, "not closed");
    refuses_spec("B{klingon}s", 1, "unknown codec 'klingon'");
    REFUSES_VALUES("HB", WEFT_ERR_RANGE, 1, "argument 2: 300 does not fit 'B' (0 to 255)", 1, 300);
    REFUSES_VALUES("b", WEFT_ERR_RANGE, 0, "-129 does not fit 'b' (-128 to 127)", -129);
    REFUSES_VALUES("i", WEFT_ERR_RANGE, 0, "2147483648 does not fit", 2147483648);
    REFUSES_VALUES("b", WEFT_ERR_RANGE, 0, "18446744073709551615 does not fit", UINT64_MAX);
    REFUSES_VALUES("4H", WEFT_ERR_RANGE, 0, "argument 4: 65536 does not fit", 1, 2, 3, 65536);
    REFUSES_VALUES("H", WEFT_ERR_TYPE, 0, "got nil", NULL);
    REFUSES_VALUES("Q", WEFT_ERR_RANGE, 0, "-1 does not fit", -1);
    REFUSES_VALUES("q", WEFT_ERR_RANGE, 0, "18446744073709551615 does not fit", UINT64_MAX);
    REFUSES_VALUES("Q", WEFT_ERR_RANGE, 0, "does not fit", 0x1p64);
    REFUSES_VALUES("H", WEFT_ERR_RANGE, 0, "inf does not fit", INFINITY);
    REFUSES_VALUES("f", WEFT_ERR_RANGE, 0, "1e+39 does not fit 'f'", 1e39);
    REFUSES_VALUES("H", WEFT_ERR_VALUE, 0, "1.5 is not the whole number", 1.5);
    REFUSES_VALUES("H", WEFT_ERR_VALUE, 0, "NaN", NAN);
    REFUSES_VALUES("2H", WEFT_ERR_TYPE, 0, "argument 2: expected an integer but got text", 1, "2");
    REFUSES_VALUES("d", WEFT_ERR_TYPE, 0, "got a list", LIST(1));
    REFUSES_VALUES("B4s", WEFT_ERR_TYPE, 1, "expected text or bytes", 1, 2);
    REFUSES_VALUES("c", WEFT_ERR_RANGE, 0, "'Ā' does not fit 'c'", "Ā");
    REFUSES_VALUES("c", WEFT_ERR_RANGE, 0, "256 does not fit 'c'", 256);
    REFUSES_VALUES("c", WEFT_ERR_VALUE, 0, "empty", "");
    REFUSES_VALUES("B4s", WEFT_ERR_ENCODING, 1, "argument 2: invalid UTF-8", 1, "\xff");
    REFUSES_VALUES("B{ascii}4s", WEFT_ERR_ENCODING, 8, "argument 2", 1, "aé");
    REFUSES_VALUES("2H", WEFT_ERR_ARGUMENT, SIZE_MAX, "takes 2 values but got 1", 1);
    REFUSES_VALUES("H", WEFT_ERR_ARGUMENT, SIZE_MAX, "takes 1 value but got 2", 1, 2);
    REFUSES_VALUES("2H*B", WEFT_ERR_ARGUMENT, SIZE_MAX, "at least 2", 1);
}

static void short_data_small_buffers_and_null(void) {
    weft_layout *layout = compile("H4s"), *none;
    weft_binary *binary;
    char buffer[] = "#####";
    size_t len;
    CHECK_OK(weft_layout_unpack(layout, LITERAL("\1\0abcd and more"), values, &len));
    CHECK(len == 6 && strcmp(weft_values_data(values)[1].data.s.ptr, "abcd") == 0);
    CHECK_FAILS(weft_layout_unpack(layout, LITERAL("\1\0abc"), values, &len), WEFT_ERR_TRUNCATED, "needs 6 bytes but the data has 5");
    CHECK(weft_last_error_offset() == 2 && weft_values_len(values) == 0 && weft_values_data(values) && len == 0);
    CHECK_FAILS(weft_layout_unpack(layout, LITERAL("\1\0a\xff" "cd"), values, NULL), WEFT_ERR_ENCODING, "'s' field at offset 2");
    CHECK(weft_last_error_offset() == 3 && weft_values_len(values) == 0);
    CHECK_FAILS(weft_layout_pack_into(layout, WEFT_ARGS(1, "a"), buffer, 5, &len), WEFT_ERR_BUFFER, "needs 6 bytes");
    CHECK(len == 6 && strcmp(buffer, "#####") == 0);
    CHECK_STATUS(weft_layout_pack_into(layout, WEFT_ARGS(1, "a"), NULL, 0, &len), WEFT_ERR_BUFFER);
    CHECK_INT(len, 6);

    CHECK_OK(weft_layout_unpack(layout, LITERAL("\1\0abcd"), values, NULL));
    CHECK_FAILS(weft_layout_unpack(NULL, LITERAL(""), values, NULL), WEFT_ERR_ARGUMENT, "layout is NULL");
    CHECK_INT(weft_values_len(values), 0);
    CHECK_FAILS(weft_layout_unpack(layout, LITERAL(""), NULL, NULL), WEFT_ERR_ARGUMENT, "values is NULL");
    CHECK_FAILS(weft_layout_pack(layout, NULL, 2, &binary), WEFT_ERR_ARGUMENT, "args is NULL");
    CHECK_FAILS(weft_layout_new(LITERAL("B"), 99, &none), WEFT_ERR_ARGUMENT, "unknown dialect 99");
    CHECK_FAILS(weft_values_new(NULL), WEFT_ERR_ARGUMENT, "out is NULL");
    CHECK(weft_values_len(NULL) == 0 && weft_values_data(NULL) && weft_layout_field_count(NULL) == 0);
    weft_layout_free(layout);
}

static void sizes_and_fields(void) {
    weft_layout *fixed = compile(">2H 3x {sjis}8s d"), *open = compile("B*s");
    size_t size;
    CHECK_OK(weft_layout_size(fixed, &size));
    CHECK_INT(size, 23);
    CHECK_STATUS(weft_layout_size(open, &size), WEFT_NONE);
    CHECK_STATUS(weft_layout_size(fixed, NULL), WEFT_ERR_ARGUMENT);
    weft_layout_free(fixed);
    weft_layout_free(open);
    const weft_field fields[] = {
        {1, 2, 2, WEFT_UINT, false, 'H'},  {4, 1, 0, WEFT_NIL, false, 'x'},
        {6, 8, 1, WEFT_TEXT, false, 's'},  {16, 1, 1, WEFT_BYTES, false, 's'},
        {18, WEFT_ALL, WEFT_ALL, WEFT_FLOAT, false, 'd'},
    };
    has_fields(">2H x 8s{binary}s *d", fields, COUNT(fields));
}

static void input_may_lie_in_the_target(void) {
    weft_layout *outer = compile("{binary}*s"), *inner = compile("{latin1}4s*s"), *padded = compile("5000x*s");
    CHECK_OK(weft_layout_unpack(outer, LITERAL("\xe9\xe9\xe9\xe9tail"), values, NULL));
    CHECK_OK(weft_layout_unpack(inner, weft_values_data(values)->data.s, values, NULL));
    CHECK(same_values(weft_values_data(values), weft_values_len(values), WEFT_ARGS("éééé", "tail")));
    weft_binary *binary;
    CHECK_OK(weft_binary_new(LITERAL("self"), &binary));
    CHECK_OK(weft_binary_pack(binary, padded, WEFT_ARGS(binary)));
    CHECK_TEXT(weft_bytes(weft_binary_view(binary).ptr + 5003, weft_binary_len(binary) - 5003), "\0self");
    weft_binary_free(binary);
    weft_layout_free(outer);
    weft_layout_free(inner);
    weft_layout_free(padded);
}

// Valgrind cannot see the kernels for short layouts, so their arrays end at a page that faults.
static void short_layouts_stay_in_their_arrays(void) {
    guarded arg_memory = map_guarded(70 * sizeof(weft_value)), byte_memory = map_guarded(70);
    for (size_t count = 1; count <= 70; count++) {
        char spec[8], *bytes = byte_memory.end - count;
        weft_value *args = (weft_value *)arg_memory.end - count;
        for (size_t i = 0; i < count; i++) args[i] = weft_value_int(-(int64_t)i);
        sprintf(spec, "%zub", count);
        weft_layout *layout = compile(spec);
        CHECK_OK(weft_layout_pack_into(layout, args, count, bytes, count, NULL));
        for (int warm = 0; warm < 2; warm++) unpacks(spec, weft_bytes(bytes, count), args, count, __FILE__, __LINE__);
        weft_layout_free(layout);
    }
}

// The expected bytes are shifted out one at a time. A text field at the end takes a layout off
// the fast path for plain numbers, so both paths meet the same cases.
static void random_layouts(void) {
    for (size_t round = rounds(20000); round > 0; round--) {
        char spec[400], *end = spec, bytes[1000] = {0};
        weft_value args[121];
        size_t count = 0, len = 0, letters = random_below(2) ? 11 : 13, marks = random_below(2);
        bool big = random_below(2);
        *end++ = big ? '>' : '<';
        for (size_t fields = random_below(random_below(8) ? 8 : 40); fields > 0; fields--) {
            size_t letter = random_below(letters), size = (size_t)"\1\1\1\2\2\4\4\4\4\10\10\4\10"[letter], repeat = random_below(4);
            if (marks && random_below(3) == 0) *end++ = (big = !big) ? '!' : '<';
            end += sprintf(end, "%zu%c", repeat, "xbBhHiIlLqQfd"[letter]);
            for (; repeat > 0; repeat--, len += size) {
                if (letter == 0) continue;
                uint64_t top = random_bits(), bits = top >> (64 - 8 * size);
                args[count] = letter % 2 ? weft_value_int((int64_t)top >> (64 - 8 * size)) : weft_value_uint(bits);
                if (letter >= 11) {
                    float single = (float)(int32_t)top / 1024;
                    uint32_t single_bits;
                    memcpy(&single_bits, &single, 4);
                    args[count] = weft_value_float(single);
                    bits = size == 4 ? single_bits : args[count].data.u;
                }
                count++;
                for (size_t i = 0; i < size; i++) bytes[len + (big ? size - 1 - i : i)] = (char)(bits >> 8 * i);
            }
        }
        args[count] = WEFT_VALUE("");
        for (size_t plain = 0; plain < 2; plain++) {
            strcpy(end, plain ? "0s" : "");
            // On the heap, so that valgrind sees a read past the end.
            char *data = memcpy(malloc(len + !len), bytes, len);
            packs(spec, weft_bytes(data, len), args, count + plain, __FILE__, __LINE__);
            unpacks(spec, weft_bytes(data, len), args, count + plain, __FILE__, __LINE__);
            free(data);
        }
    }
}

int main(void) {
    dialect = WEFT_DIALECT_GURA;
    CHECK_OK(weft_values_new(&values));
    the_specifications_examples();
    each_number_at_its_bounds();
    text();
    a_star_takes_what_there_is();
    bad_specs_and_values();
    short_data_small_buffers_and_null();
    sizes_and_fields();
    input_may_lie_in_the_target();
    short_layouts_stay_in_their_arrays();
    random_layouts();
    weft_values_free(values);
    return finish();
}
