// Formatting: each specifier, each destination, and each way to fail.

#include "guard_pages.h"

#include <math.h>

#define FORMATS(expected, ...) \
    do { \
        weft_string *formatted; \
        if (CHECK_OK(weft_sprintf(&formatted, __VA_ARGS__))) TAKE_STRING(formatted, LITERAL(expected)); \
    } while (0)

#define REFUSES(status, offset, words, ...) \
    do { \
        weft_string *formatted = (weft_string *)&formatted; \
        CHECK_FAILS(weft_sprintf(&formatted, __VA_ARGS__), status, words); \
        CHECK_INT(weft_last_error_offset(), offset); \
        CHECK(formatted == NULL); \
    } while (0)

static void guras_specifiers_and_flags(void) {
    FORMATS("x = 3, y = 4\n", "x = %d, y = %d\n", 3, 4);
    FORMATS("x = 3\n", "x = %d\n", 3);
    FORMATS("-42 -42 42 101010 52 2a 2A", "%d %i %u %b %o %x %X", -42, -42, 42, 42, 42, 42, 42);
    FORMATS("1.234500e+03 1.234500E+03 1234.500000", "%e %E %f", 1234.5, 1234.5, 1234.5);
    FORMATS("1234.5 1E-10 text c", "%g %G %s %c", 1234.5, 1e-10, "text", 'c');
    FORMATS("+5|5   | 5|0005", "%+d|%-4d|% d|%04d", 5, 5, 5, 5);
    FORMATS("0b101 05 0x5 0B101", "%#b %#o %#x %#B", 5, 5, 5, 5);
    FORMATS("    7|7    |007", "%*d|%*d|%.*d", 5, 7, -5, 7, 3, 7);
    FORMATS("0042 3.14 3.1 abc", "%.4d %.2f %.2g %.3s", 42, 3.14159, 3.14159, "abcdef");
}

static void numbers(void) {
    FORMATS("-9223372036854775808 18446744073709551615", "%d %d", INT64_MIN, UINT64_MAX);
    FORMATS("ffffffffffffffff 18446744073709551615", "%x %u", -1, -1);
    FORMATS("44 -1 ffff 4294967296", "%hhd %hd %hx %zu", 300, 65535, -1, 4294967296);
    FORMATS("3 -3 ff 7.00", "%d %d %x %.2f", 3.9, -3.9, 255.5, 7);
    FORMATS("1.0e+02", "%#.2g", 99.9);
    FORMATS("0 2 2 0.12", "%.0f %.0f %.0f %.2f", 0.5, 1.5, 2.5, 0.125);
    FORMATS("0x1.8p+0 0X1P-1 INF", "%a %A %F", 1.5, 0.5, INFINITY);
    FORMATS("100% 1234567", "100%% %'d", 1234567);
    FORMATS("b a b|   7.5", "%2$s %1$s %2$s|%3$*4$.*5$f", "a", "b", 7.5, 6, 1);
    FORMATS("1", "%d", 1, "an extra value");
}

static void exact_lengths(void) {
    FORMATS("80004005 ffff ff ffffffffffffffff", "%08w32x %w16x %w8x %w64x", (int)0x80004005, -1, -1, -1);
    FORMATS("-1 4294967295 -128 37777777777", "%w32d %w32u %w8i %w32o", UINT32_MAX, -1, 128, -1);
    char actual[80], expected[80];
    CHECK_OK(weft_snprintf(actual, sizeof actual, NULL, "%wf8x %wf16x %wf32x %wf64x", -1, -1, -1, -1));
    snprintf(expected, sizeof expected, "%jx %jx %jx %jx", (uintmax_t)UINT_FAST8_MAX, (uintmax_t)UINT_FAST16_MAX,
             (uintmax_t)UINT_FAST32_MAX, (uintmax_t)UINT_FAST64_MAX);
    CHECK_SLICE(weft_text(actual), weft_text(expected));
    REFUSES(WEFT_ERR_SYNTAX, 0, "need 8, 16, 32 or 64", "%w24x", 1);
    REFUSES(WEFT_ERR_SYNTAX, 0, "ends inside", "%w32", 1);
}

static void thousands(void) {
    FORMATS("0 999 1,000 -123,456 1,234,567", "%,d %,d %,u %,i %,d", 0, 999, 1000, -123456, 1234567);
    FORMATS("-9,223,372,036,854,775,808 18,446,744,073,709,551,615", "%,d %,u", INT64_MIN, UINT64_MAX);
    FORMATS("  +1,234|1,234   |-001,234|001,234|", "%+,8d|%-,8d|%,08d|%,.6d|%,.0d", 1234, 1234, -1234, 1234, 0);
    FORMATS("1,234,567.89 1,000 0.12345 123,456 1.23457e+06", "%,.2f %,.0f %,.5f %,g %,g", 1234567.891, 999.5, 0.12345, 123456.0, 1234567.0);
    FORMATS(" 10,000,000,000,000,000,000,000.0|1,024.500000000000000000000", "%,33.1f|%,.21f", 1e22, 1024.5);
    FORMATS("12345 1.2e+04 12345 inf", "%,x %,.1e %,s %,f", 0x12345, 12345.0, 12345, INFINITY);
}

static void terminal_columns(void) {
    FORMATS("  日本語|日本語  |e\u0301  |   42|", "%=8s|%-=8s|%=-3s|%=5s|", "日本語", "日本語", "e\u0301", 42);
    FORMATS("日本 |e\u0301||", "%-=5.5s|%=.1s|%=.1s|", "日本語", "e\u0301x", "日");
    FORMATS(" 日|  a| 日| 7", "%=3c|%=3c|%=3s|%=2d", 0x65e5, 'a', weft_value_bytes(LITERAL("日")), 7);
    REFUSES(WEFT_ERR_ENCODING, 0, "invalid UTF-8 at offset 1", "%=5s", "a\xff");
}

static void text(void) {
    FORMATS("  日本語|日本|né  |", "%5s|%.2s|%-4s|", "日本語", "日本語", "né");
    FORMATS("42 -7 0.1 2.5 1.0 1e+100 inf nan", "%s %s %s %s %s %s %s %s", 42u, -7, 0.1, 2.5f, 1.0, 1e100, INFINITY, NAN);
    FORMATS("日|  é|語|\0", "%c|%3c|%c|%c", 0x65e5, 0xe9, "語る", 0);
    FORMATS("né|a", "%.2s|%c", "né\xff", "a\xff");
    FORMATS("a\0b", "%s", LITERAL("a\0b"));
    FORMATS("%d%n", "%s", "%d%n");
    FORMATS("", "");
    FORMATS("a literal run that is longer than most 1", "a literal run that is longer than most %d", true);

    weft_string *string;
    weft_binary *binary;
    CHECK_OK(weft_string_new(LITERAL("string"), &string));
    CHECK_OK(weft_binary_new(LITERAL("binary"), &binary));
    FORMATS("string binary", "%s %s", string, binary);
    weft_string_free(string);
    weft_binary_free(binary);

    int evaluations = 0;
    FORMATS("0", "%d", evaluations++);
    CHECK_INT(evaluations, 1);
}

static void failures(void) {
    REFUSES(WEFT_ERR_SYNTAX, 3, "unknown conversion, for '%5y' at offset 3", "ab %5y", 1);
    REFUSES(WEFT_ERR_SYNTAX, 0, "'%é'", "%é", 1);
    REFUSES(WEFT_ERR_SYNTAX, 2, "ends inside", "50%");
    REFUSES(WEFT_ERR_SYNTAX, 0, "ends inside", "%-5.2l", 1);
    REFUSES(WEFT_ERR_SYNTAX, 0, "'%n'", "%n", 1);
    REFUSES(WEFT_ERR_SYNTAX, 0, "'%p'", "%p", 1);
    REFUSES(WEFT_ERR_SYNTAX, 0, "'%0$'", "%0$d", 1);
    REFUSES(WEFT_ERR_SYNTAX, 5, "mixed", "%1$d %d", 1, 2);
    REFUSES(WEFT_ERR_SYNTAX, 3, "mixed", "%d %1$d", 1, 2);
    REFUSES(WEFT_ERR_ARGUMENT, 3, "argument 2 is missing (1 given)", "%d %d", 1);
    REFUSES(WEFT_ERR_ARGUMENT, 0, "argument 3 is missing", "%3$d", 1);
    REFUSES(WEFT_ERR_TYPE, 3, "argument 2: expected a number but got text, for '%d' at offset 3", "%d %d", 1, "x");
    REFUSES(WEFT_ERR_TYPE, 0, "argument 1: expected a number but got text", "%*f", "x", 1.0);
    REFUSES(WEFT_ERR_TYPE, 0, "got nil", "%s", (char *)NULL);
    REFUSES(WEFT_ERR_TYPE, 0, "got nil", "%f", NULL);
    uint8_t raw[2] = {'a', 'b'};
    REFUSES(WEFT_ERR_TYPE, 0, "got nil", "%s", raw);
    REFUSES(WEFT_ERR_TYPE, 0, "got nil", "%d", &raw[1]);
    REFUSES(WEFT_ERR_TYPE, 0, "got nil", "%x", stdout);
    REFUSES(WEFT_ERR_TYPE, 0, "got a list", "%s", weft_value_list(NULL, 0));
    REFUSES(WEFT_ERR_TYPE, 0, "got a float", "%c", 65.0);
    REFUSES(WEFT_ERR_RANGE, 0, "NaN does not fit", "%d", NAN);
    REFUSES(WEFT_ERR_RANGE, 0, "does not fit", "%d", 9223372036854775808.0);
    REFUSES(WEFT_ERR_RANGE, 0, "does not fit", "%u", 18446744073709551616.0);
    REFUSES(WEFT_ERR_RANGE, 0, "55296 is not", "%c", 0xd800);
    REFUSES(WEFT_ERR_RANGE, 0, "-1 is not", "%c", -1);
    REFUSES(WEFT_ERR_VALUE, 0, "empty", "%c", "");
    REFUSES(WEFT_ERR_ENCODING, 0, "argument 1: invalid UTF-8 at offset 1", "%s", "a\xff");
    REFUSES(WEFT_ERR_ENCODING, 0, "invalid UTF-8 at offset 1", "%.2s", "a\xe6\x97z");
    REFUSES(WEFT_ERR_ENCODING, 2, "invalid UTF-8", "ab%s", weft_value_bytes(LITERAL("\xff")));
    REFUSES(WEFT_ERR_ARGUMENT, 0, "unknown kind of value 9", "%d", ((weft_value){.kind = 9}));
    REFUSES(WEFT_ERR_ARGUMENT, 0, "NULL", "%s", weft_bytes(NULL, 1));
    REFUSES(WEFT_ERR_ARGUMENT, SIZE_MAX, "format is NULL", (char *)NULL);
    weft_string *string;
    CHECK_FAILS(weft_format(LITERAL("%d"), NULL, 1, &string), WEFT_ERR_ARGUMENT, "args is NULL");
    CHECK_FAILS(weft_format(LITERAL(""), NULL, 0, NULL), WEFT_ERR_ARGUMENT, "out is NULL");
}

static void into_a_buffer(void) {
    static const char *const kept[] = {"", "a", "a", "aé", "aé", "aé", "aé日", "aé日 ", "aé日 7"};
    char buffer[16];
    size_t len;
    for (size_t capacity = 1; capacity <= COUNT(kept); capacity++) {
        memset(buffer, '#', sizeof buffer);
        CHECK_STATUS(weft_snprintf(buffer, capacity, &len, "a%s%2d", "é日", 7), capacity < 9 ? WEFT_ERR_BUFFER : WEFT_OK);
        CHECK_INT(len, 8);
        CHECK_SLICE(weft_text(buffer), weft_text(kept[capacity - 1]));
        CHECK(buffer[capacity] == '#');
    }
    CHECK_FAILS(weft_snprintf(NULL, 0, &len, "%100000d", 1), WEFT_ERR_BUFFER, "needs 100001 bytes");
    CHECK_INT(len, 100000);
    CHECK_OK(weft_snprintf(buffer, sizeof buffer, NULL, "%-3s|", weft_value_bytes(LITERAL("\xff\xfe"))));
    CHECK_TEXT(weft_text(buffer), "\xff\xfe |");
    CHECK_STATUS(weft_snprintf(buffer, sizeof buffer, &len, "abc%d", "x"), WEFT_ERR_TYPE);
    CHECK(buffer[0] == 0 && len == 0);
    CHECK_FAILS(weft_format_into(LITERAL("x"), NULL, 0, NULL, 4, &len), WEFT_ERR_ARGUMENT, "buffer is NULL");
}

// The format, the text and the buffer each end at a page that faults, and then each start at one.
static void nothing_outside_the_arguments_is_touched(void) {
    static const char filler[] = "The shuttle carries the weft across the warp, over and under, again and again.";
    guarded memory[] = {map_guarded(300), map_guarded(300), map_guarded(300)};
    for (size_t round = 0; round < 2 * sizeof filler; round++) {
        char format[300], expected[300];
        int len = (int)round / 2;
        size_t sizes[] = {(size_t)sprintf(format, "%%d%%s%%%dd%.*s", len + 1, len, filler), (size_t)len,
                          (size_t)sprintf(expected, "7%.*s%*d%.*s", len, filler, len + 1, 8, len, filler) + 1};
        char *at[3];
        for (size_t i = 0; i < 3; i++) at[i] = round % 2 ? memory[i].start : memory[i].end - sizes[i];
        weft_slice text = weft_bytes(memcpy(at[1], filler, sizes[1]), sizes[1]);
        CHECK_OK(weft_format_into(weft_bytes(memcpy(at[0], format, sizes[0]), sizes[0]), WEFT_ARGS(7, text, 8), at[2], sizes[2], NULL));
        CHECK_SLICE(weft_text(at[2]), weft_text(expected));
    }
}

static void onto_a_binary(void) {
    weft_binary *binary;
    CHECK_OK(weft_binary_new(LITERAL("%s"), &binary));
    CHECK_OK(weft_binary_format(binary, weft_binary_view(binary), WEFT_ARGS(weft_value_bytes(LITERAL("\xff")))));
    CHECK_STATUS(weft_binary_format(binary, LITERAL("lost %d"), WEFT_ARGS("x")), WEFT_ERR_TYPE);
    CHECK_TEXT(weft_binary_view(binary), "%s\xff");
    // The padding moves the storage before the second argument is read.
    CHECK_OK(weft_binary_format(binary, LITERAL("%5000d%s"), WEFT_ARGS(1, binary)));
    CHECK_TEXT(weft_bytes(weft_binary_view(binary).ptr + 5002, weft_binary_len(binary) - 5002), "1%s\xff");
    CHECK_STATUS(weft_binary_format(NULL, LITERAL(""), NULL, 0), WEFT_ERR_ARGUMENT);
    weft_binary_free(binary);
}

static void to_a_stream(void) {
    weft_binary *binary;
    weft_stream *stream;
    CHECK_OK(weft_binary_new(LITERAL(""), &binary));
    CHECK_OK(weft_binary_writer(binary, "latin1", 0, &stream));
    CHECK_OK(weft_stream_printf(stream, "%s = %d", "é", 3));
    CHECK_STATUS(weft_stream_printf(stream, "%d"), WEFT_ERR_ARGUMENT);
    weft_stream_free(stream);
    TAKE_BINARY(binary, LITERAL("\xe9 = 3"));
}

int main(void) {
    guras_specifiers_and_flags();
    numbers();
    exact_lengths();
    thousands();
    terminal_columns();
    text();
    failures();
    into_a_buffer();
    nothing_outside_the_arguments_is_touched();
    onto_a_binary();
    to_a_stream();
    return finish();
}
