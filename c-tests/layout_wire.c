// The wire dialect. Expected bytes are the standards' own examples, where they have any.

#include "layouts.h"

#include <math.h>

#define U(number) weft_value_uint(number)
#define NIL weft_value_nil()
#define IPV4 \
    "version:u4 ihl:u4 dscp:u6 ecn:u2 length:u16 id:u16 _:u1 df:u1 mf:u1 offset:u13\n" \
    "ttl:u8 protocol:u8 checksum:u16 source:u32 target:u32 options:bytes[ihl*4-20]"

static void protocols(void) {
    BOTH_WAYS("type:u4 flags:u4 body:bytes[uleb]", "\x32\x09\0\3a/b\0\x0ahi", 3u, 2u, BYTES("\0\3a/b\0\x0ahi"));
    BOTH_WAYS("source:u16 target:u16 length:u16 checksum:u16 payload:bytes[length-8]", "\x30\x39\0\x35\0\x0a\xbe\xefhi", 12345u, 53u,
              10u, 0xbeefu, BYTES("hi"));
    BOTH_WAYS(IPV4, "\x46\xb9\0\x73\0\1\x40\x02\x40\x11\xb8\x61\xc0\xa8\0\1\xc0\xa8\0\xc7\x94\4\0\0", 4u, 6u, 46u, 1u, 115u, 1u, 1u, 0u, 2u,
              64u, 17u, 0xb861u, 0xc0a80001u, 0xc0a800c7u, BYTES("\x94\4\0\0"));
    BOTH_WAYS("0xff marker:u8 segment:bytes[u16-2]", "\xff\xfe\0\5abc", 0xfeu, BYTES("abc"));
    BOTH_WAYS("< id:text[4] data:bytes[u32] align[2]", "fmt \3\0\0\0abc\0", "fmt ", BYTES("abc"));
    BOTH_WAYS("'*' count:text[until 0x0d0a]", "*12\r\n", "12");
    BOTH_WAYS("suites:u16[u16/2] session:bytes[u8]", "\0\4\x13\1\x13\2\0", LIST(0x1301u, 0x1302u), BYTES(""));
    // RFC 1951 fills bytes from the low bit.
    BOTH_WAYS("< final:u1 type:u2 hlit:u5 hdist:u5 hclen:u4 _:u7", "\xed\xdd\1", 1u, 2u, 29u, 29u, 14u);
}

static void numbers(void) {
    BOTH_WAYS("u24 i24 < u24 i24", "\1\2\3\xff\xff\xfe\3\2\1\xfe\xff\xff", 0x010203u, -2, 0x010203u, -2);
    BOTH_WAYS("i1 i3 i12", "\xc8\0", -1, -4, -2048);
    BOTH_WAYS("u4 u64 u4", "\x1f\xed\xcb\xa9\x87\x65\x43\x21\x02", 1u, U(0xfedcba9876543210), 2u);
    BOTH_WAYS("< u4 i64 u4", "\xe1\xff\xff\xff\xff\xff\xff\xff\x2f", 1u, -2, 2u);
    BOTH_WAYS("u12[2] < i4[2]", "\xab\xcd\xef\x7f", LIST(0xabcu, 0xdefu), LIST(-1, 7));
    BOTH_WAYS("kind:u4 items:u8[u4]", "\x72\5\6", 7u, LIST(5u, 6u));
    BOTH_WAYS("f16 f16 f16 f16 f16", "\x3c\0\x7b\xff\0\1\xc4\0\x7c\0", 1.0, 65504.0, 0x1p-24, -4.0, INFINITY);
    BOTH_WAYS("f32 < f64 f16[2]", "\x47\xc3\x50\0\x9a\x99\x99\x99\x99\x99\xf1\x3f\0\x3e\0\x80", 100000.0, 1.1, LIST(1.5, -0.0));
    PACKS("u8 f16 i4 i4", "\3\x40\0\xf1", 3.0, 2, -1, 1u);
    REFUSES_VALUES("a:u4 ttl:u4", WEFT_ERR_RANGE, 5, "argument 2, 'ttl': 16 does not fit u4 (0 to 15)", 1, 16);
    REFUSES_VALUES("i3 u5", WEFT_ERR_RANGE, 0, "'i3': 4 does not fit i3 (-4 to 3)", 4, 0);
    REFUSES_VALUES("n:uleb", WEFT_ERR_RANGE, 0, "-1 does not fit uleb", -1);
    REFUSES_VALUES("n:zigzag", WEFT_ERR_RANGE, 0, "does not fit zigzag", UINT64_MAX);
    REFUSES_VALUES("n:quic", WEFT_ERR_RANGE, 0, "does not fit quic (0 to 4611686018427387903)", U((uint64_t)1 << 62));
    REFUSES_VALUES("n:f16", WEFT_ERR_RANGE, 0, "65520.0 does not fit f16", 65520.0);
    REFUSES_VALUES("n:u8", WEFT_ERR_VALUE, 0, "1.5 is not the whole number", 1.5);
    REFUSES_VALUES("n:u8", WEFT_ERR_TYPE, 0, "'n': expected an integer but got nil", NIL);
    REFUSES_VALUES("n:u8[2]", WEFT_ERR_RANGE, 0, "'n': item 2: 256", LIST(1, 256));
    REFUSES_VALUES("n:u8[2]", WEFT_ERR_VALUE, 0, "the list has 3 of 2 items", LIST(1, 2, 3));
    REFUSES_VALUES("0x01 _:u8 align[4] u8", WEFT_ERR_ARGUMENT, SIZE_MAX, "takes 1 value but got 2", 1, 2);
}

static void varints(void) {
    // DWARF 5's tables 7.7 and 7.8; protobuf's encoding guide; MIDI 1.0; RFC 9000's appendix A.1.
    BOTH_WAYS("uleb[*]", "\2\x7f\x80\1\x81\1\xb9\x64", LIST(2u, 127u, 128u, 129u, 12857u));
    BOTH_WAYS("sleb[8]", "\2\x7e\xff\0\x81\x7f\x80\1\x80\x7f\x81\1\xff\x7e", LIST(2, -2, 127, -127, 128, -128, 129, -129));
    BOTH_WAYS("zigzag[u8]", "\6\0\1\2\3\xfe\xff\xff\xff\x0f\xff\xff\xff\xff\x0f", LIST(0, -1, 1, -2, INT32_MAX, INT32_MIN));
    BOTH_WAYS("vlq vlq vlq vlq vlq", "\0\x7f\x81\0\xc0\0\xff\xff\xff\x7f", 0u, 0x7fu, 0x80u, 0x2000u, 0xfffffffu);
    BOTH_WAYS("quic quic quic quic", "\xc2\x19\x7c\x5e\xff\x14\xe8\x8c\x9d\x7f\x3e\x7d\x7b\xbd\x25", U(151288809941952652), 494878333u, 15293u, 37u);
    BOTH_WAYS("uleb", "\xff\xff\xff\xff\xff\xff\xff\xff\xff\1", UINT64_MAX);
    BOTH_WAYS("vlq", "\x81\xff\xff\xff\xff\xff\xff\xff\xff\x7f", UINT64_MAX);
    BOTH_WAYS("sleb zigzag", "\x80\x80\x80\x80\x80\x80\x80\x80\x80\x7f\xff\xff\xff\xff\xff\xff\xff\xff\xff\1", INT64_MIN, INT64_MIN);
    UNPACKS("quic uleb sleb vlq", "\x40\x25\x81\x80\0\xff\xff\x7f\x80\x80\1", 37u, 1u, -1, 1u);
    refuses_data("u8 n:uleb", LITERAL("-\xff\xff\xff\xff\xff\xff\xff\xff\xff\2"), WEFT_ERR_RANGE, 1, "'n' field at offset 1 of the data: a uleb is past 64");
    refuses_data("n:sleb", LITERAL("\xff\xff\xff\xff\xff\xff\xff\xff\xff\1"), WEFT_ERR_RANGE, 0, "past 64 bits");
    refuses_data("n:vlq", LITERAL("\x82\x80\x80\x80\x80\x80\x80\x80\x80\0"), WEFT_ERR_RANGE, 0, "past 64 bits");
    refuses_data("n:uleb[2]", LITERAL("\1\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80"), WEFT_ERR_RANGE, 0, "item 2: a uleb is longer than ten bytes");
    refuses_data("n:uleb[*]", LITERAL("\1\x80"), WEFT_ERR_TRUNCATED, 0, "'n' at offset 0 is cut short");
}

static void counts(void) {
    const char *twice = "n:u8 a:bytes[n] b:u16[n]";
    BOTH_WAYS(twice, "\2ab\0\1\0\2", 2u, BYTES("ab"), LIST(1u, 2u));
    PACKS(twice, "\2ab\0\1\0\2", NIL, "ab", LIST(1, 2));
    PACKS("n:uleb pad:u8 a:text[n*2+1]", "\1\7abc", NIL, 7, "abc");
    BOTH_WAYS("n:i8 a:bytes[n+3]", "\xfex", -2, BYTES("x"));
    BOTH_WAYS("bits:u8 a:bytes[bits/8] rest:text[*]", "\x10xyé\0", 16u, BYTES("xy"), weft_value_text(LITERAL("é\0")));
    BOTH_WAYS("bytes[2*2-1] u16[*]", "abc\0\1", BYTES("abc"), LIST(1u));
    BOTH_WAYS("until:u8 a:bytes[ until ]", "\1a", 1u, BYTES("a"));
    REFUSES_VALUES(twice, WEFT_ERR_VALUE, 0, "'n': it is 3, and the data that it counts needs 2", 3, "ab", LIST(1, 2));
    REFUSES_VALUES(twice, WEFT_ERR_VALUE, 16, "'b': it needs a count of 1, and an earlier field needs 2", NIL, "ab", LIST(1));
    REFUSES_VALUES("n:u8 a:bytes[n*4]", WEFT_ERR_VALUE, 5, "'a': its count, in u8, cannot express 3", NIL, "abc");
    REFUSES_VALUES("u6 a:bytes[u2]", WEFT_ERR_VALUE, 3, "cannot express 4", 0, "abcd");
    REFUSES_VALUES("a:bytes[u8+2]", WEFT_ERR_VALUE, 0, "cannot express 1", "a");
    refuses_data("n:u8 a:bytes[n-8]", LITERAL("\7"), WEFT_ERR_VALUE, 1, "'a' field at offset 1 of the data: 7 makes the count negative");
    refuses_data("a:bytes[i8]", LITERAL("\xff"), WEFT_ERR_VALUE, 0, "negative");
    refuses_data("a:u16[u8/2]", LITERAL("\3abcd"), WEFT_ERR_VALUE, 0, "3/2 leaves a remainder");
    refuses_data("a:bytes[u64*9223372036854775807]", LITERAL("\xff\xff\xff\xff\xff\xff\xff\xff"), WEFT_ERR_LIMIT, 0, "'a'");
    refuses_data("a:u64[u32]", LITERAL("\x08\0\0\1"), WEFT_ERR_LIMIT, 0, "its count is 134217729: that exceeds WEFT_LIMIT_RESULT_SIZE");
    refuses_data("u8 body:bytes[u8]", LITERAL("-\5abc"), WEFT_ERR_TRUNCATED, 1, "needs at least 7 bytes but the data has 5: 'body'");
    refuses_data("a:u16[*]", LITERAL("abc"), WEFT_ERR_TRUNCATED, 0, "'a'");

    // More named counts than a call keeps on its stack.
    char spec[1000], *end = spec, data[80];
    for (int i = 0; i < 40; i++) end += sprintf(end, "n%d:u8 ", i), data[i] = (char)(i % 2 * 2), data[40 + i] = (char)i;
    for (int i = 0; i < 40; i++) end += sprintf(end, "bytes[n%d] ", i);
    weft_layout *layout = compile(spec);
    CHECK_OK(weft_layout_unpack(layout, weft_bytes(data, 80), values, NULL));
    CHECK_SLICE(weft_values_data(values)[79].data.s, weft_bytes(data + 78, 2));
    packs(spec, weft_bytes(data, 80), weft_values_data(values), 80, __FILE__, __LINE__);
    weft_layout_free(layout);
}

static void text_and_literals(void) {
    BOTH_WAYS("text[6] {sjis} text[u8] {utf-16le} text[4] {utf-16} text[*]", "né\0\0\0\4\x93\xfa\x96\x7b" "a\0\0\0\0b", "né", "日本", "a", "b");
    UNPACKS("text[4]", "a\0\xff\xff", "a");
    BOTH_WAYS("text[u8]", "\3a\0b", weft_value_text(LITERAL("a\0b")));
    BOTH_WAYS("bytes[until 'ab'] u8", "aaab\1", BYTES("aa"), 1u);
    // The zeros of U+0100's neighbours make a NUL, but not at a whole unit.
    BOTH_WAYS("{utf-16le} text[until 0x0000] u8", "a\0\0\1\0\0\7", "a\xc4\x80", 7u);
    BOTH_WAYS("'#,<' 0x0A0b # a comment's 'quote\n, u8,u8", "#,<\n\v\1\2", 1u, 2u);
    BOTH_WAYS("u8 _:bytes[2] _:f32 _:u4[2] align[5] u8 align[1]", "\1\0\0\0\0\0\0\0\0\0\2", 1u, 2u);
    UNPACKS("u4 _:u8 u4 align[4] u8", "\x1f\xf2--\3", 1u, 2u, 3u);
    REFUSES_VALUES("name:text[2]", WEFT_ERR_RANGE, 0, "'name': 3 bytes do not fit in 2", "né");
    REFUSES_VALUES("name:text[4]", WEFT_ERR_VALUE, 0, "at the NUL at offset 1", weft_value_text(LITERAL("a\0b")));
    REFUSES_VALUES("id:bytes[2]", WEFT_ERR_RANGE, 0, "1 bytes do not fill 2", "a");
    REFUSES_VALUES("id:bytes[2]", WEFT_ERR_RANGE, 0, "3 bytes do not fit", "abc");
    REFUSES_VALUES("line:text[until 0x0d0a]", WEFT_ERR_VALUE, 0, "'line': its end would be found early, at offset 1", "a\r\nb");
    REFUSES_VALUES("bytes[until 'aba']", WEFT_ERR_VALUE, 0, "found early, at offset 1", "xab");
    REFUSES_VALUES("{utf-16} text[until 0x000a]", WEFT_ERR_VALUE, 9, "found early, at offset 2", "a\nb");
    REFUSES_VALUES("{utf-16} text[until 0x0000]", WEFT_ERR_VALUE, 9, "not whole units", BYTES("abc"));
    REFUSES_VALUES("{ascii} t:text[u8]", WEFT_ERR_ENCODING, 8, "'t'", "é");
    REFUSES_VALUES("t:text[u8]", WEFT_ERR_ENCODING, 0, "invalid UTF-8", BYTES("\xff"));
    refuses_data("u8 'RIFF'", LITERAL("-RIFX"), WEFT_ERR_VALUE, 4, "expected 'RIFF' but got 'RIFX'");
    refuses_data("0x89504e47", LITERAL("G"), WEFT_ERR_VALUE, 0, "'0x89504e47' field");
    refuses_data("u8 name:text[3]", LITERAL("-ab\xc3"), WEFT_ERR_ENCODING, 3, "'name' field at offset 1");
    refuses_data("line:bytes[until 0x0d0a]", LITERAL("ab\r"), WEFT_ERR_TRUNCATED, 0, "'line'");
    refuses_data("u8 align[4]", LITERAL("abc"), WEFT_ERR_TRUNCATED, 1, "needs 4 bytes");
}

static void bad_specs(void) {
    static const struct {
        const char *spec;
        size_t offset;
        const char *words;
    } cases[] = {
        {"a:u65", 2, "in 'a': expected a type at offset 2 but got 'u65'"},
        {"u0", 0, "expected a type"},
        {"u08", 0, "expected a type"},
        {"f8", 0, "expected a type"},
        {"u8 é", 3, "but got 'é'"},
        {"a:", 2, "the spec ends"},
        {"u8:u8", 0, "not a type's word"},
        {"1a:u8", 0, "a name"},
        {":u8", 0, "a name"},
        {"b:u8 a:u8 b:u8", 10, "the name 'b' at offset 10 is already in use"},
        {"a:bytes", 2, "in 'a': 'bytes' at offset 2 needs a count"},
        {"a:bytes[]", 8, "expected a count"},
        {"a:bytes[4", 9, "expected ']'"},
        {"a:bytes[f32]", 8, "expected a count"},
        {"a:bytes[n] n:u8", 8, "'n' at offset 8, the count of 'a', is not an earlier integer field"},
        {"n:f32 bytes[n]", 12, "not an earlier integer"},
        {"n:u8[1] bytes[n]", 14, "not an earlier integer"},
        {"_:u8 bytes[_]", 11, "not an earlier integer"},
        {"a:bytes[u8*0]", 11, "above 0"},
        {"a:bytes[u8/0]", 11, "above 0"},
        {"a:bytes[u8+99999999999999999999]", 11, "below 2^63"},
        {"a:bytes[u8+1*2]", 12, "expected ']'"},
        {"a:bytes[*] u8", 0, "not on the last field"},
        {"a:u8[until 0x00]", 2, "'until' cannot end"},
        {"align[0]", 0, "not 0"},
        {"align[u8]", 0, "plain number"},
        {"_:uleb", 2, "no fixed size"},
        {"_:bytes[u8]", 2, "no fixed size"},
        {"a:u4", 4, "bit fields end 4 bits short of a byte at offset 4, after 'a'"},
        {"a:u4 < u4", 5, "bits short"},
        {"a:u4 {sjis} u4", 5, "bits short"},
        {"a:u4 f16 u4", 5, "bits short"},
        {"a:u4 uleb u4", 5, "bits short"},
        {"a:u4 0x00 u4", 5, "bits short"},
        {"a:u4 u4[1]", 5, "bits short"},
        {"a:bytes[u4] u4", 2, "in 'a'"},
        {"u4[3] u4", 0, "whole byte"},
        {"u4[u8]", 0, "whole byte"},
        {"0xabc", 0, "even number"},
        {"0xag", 0, "hex digits"},
        {"''", 0, "empty"},
        {"u8 'ab", 3, "not closed"},
        {"{klingon}", 0, "unknown codec"},
        {"{binary}", 0, "use bytes"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) refuses_spec(cases[i].spec, cases[i].offset, cases[i].words);
    weft_layout *layout;
    CHECK_FAILS(weft_layout_new(LITERAL("a:bytes[1-2]"), dialect, &layout), WEFT_ERR_VALUE, "in 'a': 1 makes the count negative");
    CHECK_FAILS(weft_layout_new(LITERAL("a:u64[99999999999999999999]"), dialect, &layout), WEFT_ERR_LIMIT, "'a'");
}

static void what_a_host_can_ask(void) {
    const char *spec = "'x' n:u4 _:u4 list:i8[3] uleb text:text[n]";
    refuses_spec(spec, 30, "type's word");
    spec = "'x' n:u4 _:u4 list:i8[3] uleb body:text[n]";
    const weft_field fields[] = {{0, 1, 0, WEFT_NIL, false, 0},  {4, 1, 1, WEFT_UINT, false, 0},         {9, 1, 0, WEFT_NIL, false, 0},
                                 {14, 3, 1, WEFT_INT, true, 0}, {25, WEFT_ALL, 1, WEFT_UINT, false, 0}, {30, WEFT_ALL, 1, WEFT_TEXT, false, 0}};
    has_fields(spec, fields, COUNT(fields));
    weft_layout *layout = compile(spec);
    const char *names[] = {"", "n", "_", "list", "", "body", ""};
    for (size_t i = 0; i < COUNT(names); i++) CHECK_SLICE(weft_layout_field_name(layout, i), weft_text(names[i]));
    size_t index;
    CHECK(weft_layout_value_index(layout, LITERAL("body"), &index) == WEFT_OK && index == 3);
    CHECK(weft_layout_value_index(layout, LITERAL("n"), &index) == WEFT_OK && index == 0);
    const char *nameless[] = {"_", "", "uleb", "x", "bod"};
    for (size_t i = 0; i < COUNT(nameless); i++) CHECK_STATUS(weft_layout_value_index(layout, weft_text(nameless[i]), &index), WEFT_NONE);
    CHECK_STATUS(weft_layout_size(layout, &index), WEFT_NONE);
    weft_layout_free(layout);
    layout = compile("'ab' u4 u12 align[8] text[3] u4[6]");
    CHECK(weft_layout_size(layout, &index) == WEFT_OK && index == 14);
    weft_layout_free(layout);
}

int main(void) {
    dialect = WEFT_DIALECT_WIRE;
    CHECK_OK(weft_values_new(&values));
    protocols();
    numbers();
    varints();
    counts();
    text_and_literals();
    bad_specs();
    what_a_host_can_ask();
    weft_values_free(values);
    return finish();
}
