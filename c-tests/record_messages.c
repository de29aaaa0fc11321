// Records of any layout: one message into a struct, and back.

#include "layouts.h"

#include <math.h>

#define BIND(spec, type, ...) bound(spec, (const weft_member[]){__VA_ARGS__}, COUNT(((const weft_member[]){__VA_ARGS__})), sizeof(type))

static weft_record *record;
static char packed[100];

static void bound(const char *spec, const weft_member *members, size_t count, size_t size) {
    weft_record_free(record);
    CHECK_OK(bind_record(spec, members, count, size, &record));
}

static weft_status pack(const void *message) { return weft_record_pack_one(record, message, packed, sizeof packed, NULL); }

static bool packs_to(const void *message, weft_slice expected) {
    size_t len;
    return CHECK_OK(weft_record_pack_one(record, message, packed, sizeof packed, &len)) && CHECK_SLICE(weft_bytes(packed, len), expected);
}

static void udp(void) {
    typedef struct {
        uint16_t source, target;
        size_t length;
        uint16_t checksum;
        weft_slice payload;
    } udp;
    BIND("source:u16 target:u16 length:u16 checksum:u16 payload:bytes[length-8]", udp, WEFT_MEMBER(udp, source), WEFT_MEMBER(udp, target),
         WEFT_MEMBER(udp, length), WEFT_MEMBER(udp, checksum), WEFT_MEMBER(udp, payload));
    weft_slice data = LITERAL("\x30\x39\0\x35\0\x0a\xbe\xefhi+");
    udp got = {.length = SIZE_MAX};
    size_t used, len;
    CHECK_OK(weft_record_unpack_one(record, data, &got, &used));
    CHECK(used == 10 && got.source == 12345 && got.target == 53 && got.length == 10 && got.checksum == 0xbeef);
    CHECK(got.payload.ptr == data.ptr + 8 && got.payload.len == 2);
    CHECK_FAILS(weft_record_unpack_one(record, LITERAL("----\0\7--"), &got, &used), WEFT_ERR_VALUE, "'payload'");
    CHECK_FAILS(weft_record_unpack_one(record, LITERAL("----\0\x0b--hi"), &got, &used), WEFT_ERR_TRUNCATED, "'payload'");
    CHECK(used == 0 && got.source == 12345 && got.length == 10);

    got.length = SIZE_MAX, got.payload = LITERAL("hello");
    packs_to(&got, LITERAL("\x30\x39\0\x35\0\x0d\xbe\xefhello"));
    CHECK_FAILS(weft_record_pack_one(record, &got, NULL, 0, &len), WEFT_ERR_BUFFER, "needs 13 bytes");
    CHECK_INT(len, 13);
    got.payload = weft_bytes(NULL, 0);
    packs_to(&got, LITERAL("\x30\x39\0\x35\0\x08\xbe\xef"));
    got.payload = weft_bytes(NULL, 1);
    CHECK_FAILS(pack(&got), WEFT_ERR_ARGUMENT, "member 5, 'payload': the slice is NULL");
    got.payload = weft_bytes(packed + 8, 1);
    CHECK_FAILS(pack(&got), WEFT_ERR_ARGUMENT, "must not overlap");
    static char large[65528];
    got.payload = weft_bytes(large, sizeof large);
    CHECK_FAILS(pack(&got), WEFT_ERR_VALUE, "cannot express 65528");

    CHECK_FAILS(weft_record_unpack(record, data, &got, 1), WEFT_ERR_ARGUMENT, "fixed size");
    CHECK_FAILS(weft_record_pack(record, &got, 1, packed, sizeof packed, NULL), WEFT_ERR_ARGUMENT, "fixed size");
    CHECK_FAILS(weft_record_unpack_one(record, weft_bytes(&got, 10), &got, NULL), WEFT_ERR_ARGUMENT, "overlap");
    CHECK_FAILS(weft_record_unpack_one(record, data, NULL, NULL), WEFT_ERR_ARGUMENT, "out is NULL");
    CHECK_FAILS(pack(NULL), WEFT_ERR_ARGUMENT, "message is NULL");
}

static void ranges_and_floats(void) {
    typedef struct {
        int32_t small;
        uint64_t nibble;
        float from_half;
        double from_single;
        uint16_t half;
        double list[2];
    } numbers;
    BIND("i4 u4 f16 f32 f16 f32[2]", numbers, WEFT_MEMBER(numbers, small), WEFT_MEMBER(numbers, nibble), WEFT_MEMBER(numbers, from_half),
         WEFT_MEMBER(numbers, from_single), WEFT_MEMBER(numbers, half), WEFT_MEMBER(numbers, list));
    weft_slice data = LITERAL("\x8f\xc1\0\x3f\xc0\0\0\x7c\1\x40\0\0\0\xff\x80\0\0");
    numbers got, bad;
    CHECK_OK(weft_record_unpack_one(record, data, &got, NULL));
    CHECK(got.small == -8 && got.nibble == 15 && got.from_half == -2.5f && got.from_single == 1.5 && got.half == 0x7c01);
    CHECK(got.list[0] == 2 && got.list[1] == -INFINITY);
    packs_to(&got, data);
    bad = got, bad.small = -9;
    CHECK_FAILS(pack(&bad), WEFT_ERR_RANGE, "member 1, 'i4': -9 does not fit i4");
    bad = got, bad.nibble = UINT64_MAX;
    CHECK_FAILS(pack(&bad), WEFT_ERR_RANGE, "18446744073709551615 does not fit u4");
    bad = got, bad.from_half = 1e5f;
    CHECK_FAILS(pack(&bad), WEFT_ERR_RANGE, "does not fit f16");
    bad = got, bad.list[1] = 1e39;
    CHECK_FAILS(pack(&bad), WEFT_ERR_RANGE, "member 6, 'f32[2]': item 2");
    CHECK_SLICE(weft_bytes(packed, data.len), data);
}

static void text_and_lists(void) {
    typedef struct {
        char name[4];
        weft_slice title, legacy, words, varints;
    } texts;
    BIND("name:text[4] title:text[until 0x0a] {sjis} legacy:text[u8] words:u16[u8] varints:uleb[*]", texts, WEFT_MEMBER(texts, name),
         WEFT_MEMBER(texts, title), WEFT_MEMBER(texts, legacy), WEFT_MEMBER(texts, words), WEFT_MEMBER(texts, varints));
    texts got, bad;
    CHECK_OK(weft_record_unpack_one(record, LITERAL("é\0\xffné\n\2\x93\xfa\1\1\2\x80\1\5"), &got, NULL));
    CHECK(strcmp(got.name, "é") == 0);
    CHECK_TEXT(got.title, "né"), CHECK_TEXT(got.legacy, "\x93\xfa"), CHECK_TEXT(got.words, "\1\2"), CHECK_TEXT(got.varints, "\x80\1\5");
    packs_to(&got, LITERAL("é\0\0né\n\2\x93\xfa\1\1\2\x80\1\5"));
    CHECK_FAILS(weft_record_unpack_one(record, LITERAL("abc\xc3\n\0\0"), &got, NULL), WEFT_ERR_ENCODING, "'name'");
    CHECK_FAILS(weft_record_unpack_one(record, LITERAL("abcd\xff\n\0\0"), &got, NULL), WEFT_ERR_ENCODING, "'title'");
    bad = got, bad.name[0] = '\xff';
    CHECK_FAILS(pack(&bad), WEFT_ERR_ENCODING, "'name'");
    bad = got, bad.title = LITERAL("a\nb");
    CHECK_FAILS(pack(&bad), WEFT_ERR_VALUE, "found early");
    bad = got, bad.words = LITERAL("abc");
    CHECK_FAILS(pack(&bad), WEFT_ERR_VALUE, "'words': its 3 bytes end within an item");
    bad = got, bad.varints = LITERAL("\1\x80");
    CHECK_FAILS(pack(&bad), WEFT_ERR_VALUE, "'varints'");

    weft_slice rest;
    BIND("bytes[*]", weft_slice, {0, sizeof rest});
    CHECK(weft_record_unpack_one(record, weft_bytes(NULL, 0), &rest, NULL) == WEFT_OK && rest.len == 0 && *rest.ptr == 0);
}

static void arrays_that_need_checks(void) {
    typedef struct {
        uint8_t high, low;
        char name[2];
    } item;
    BIND("'#' u4 u4 text[2]", item, WEFT_MEMBER(item, high), WEFT_MEMBER(item, low), WEFT_MEMBER(item, name));
    item items[2] = {{0}};
    size_t len;
    CHECK_FAILS(weft_record_unpack(record, LITERAL("#\x12xy!\x34z\0"), items, 2), WEFT_ERR_VALUE, "in the record at offset 4");
    CHECK(weft_last_error_offset() == 4 && items[0].high == 0);
    CHECK_OK(weft_record_unpack(record, LITERAL("#\x12xy#\x34z\0"), items, 2));
    CHECK(items[0].high == 1 && items[1].low == 4 && items[1].name[0] == 'z');
    CHECK_OK(weft_record_pack(record, items, 2, packed, sizeof packed, &len));
    items[0].low = 9, items[1].high = 16;
    CHECK_FAILS(weft_record_pack(record, items, 2, packed, sizeof packed, NULL), WEFT_ERR_RANGE, "struct 2: member 1");
    CHECK_TEXT(weft_bytes(packed, len), "#\x12xy#\x34z\0");
}

static void other_dialects(void) {
    typedef struct {
        int64_t number;
        char array[3];
        bool flag;
        weft_slice rest;
    } any;
    const weft_member members[] = {WEFT_MEMBER(any, number), WEFT_MEMBER(any, array), WEFT_MEMBER(any, flag), WEFT_MEMBER(any, rest)};
    static const struct {
        uint32_t dialect;
        const char *spec;
        weft_slice data;
        size_t count;
    } cases[] = {
        {WEFT_DIALECT_GURA, ">h 3s c *H", LITERAL_INIT("\xff\xfe\2ab\1rest"), 4},
        {WEFT_DIALECT_TCL, "S H6 b3 a*", LITERAL_INIT("\xff\xfe\2ab\1rest"), 4},
        {WEFT_DIALECT_LUA, "<i9 c3 B !2 s2", LITERAL_INIT("\xfe\xff\xff\xff\xff\xff\xff\xff\xff\2ab\1\0\4\0rest"), 4},
        {WEFT_DIALECT_PYTHON, "<h 3p ?", LITERAL_INIT("\xfe\xff\2ab\1"), 3},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        any got = {.rest = LITERAL("rest")};
        dialect = cases[i].dialect;
        bound(cases[i].spec, members, cases[i].count, sizeof got);
        CHECK_OK(weft_record_unpack_one(record, cases[i].data, &got, NULL));
        CHECK(got.number == -2 && memcmp(got.array, "\2ab", 3) == 0 && got.flag && same_slice(got.rest, LITERAL("rest")));
        packs_to(&got, cases[i].data);
        CHECK_STATUS(weft_record_unpack_one(record, weft_bytes(cases[i].data.ptr, 4), &got, NULL), WEFT_ERR_TRUNCATED);
    }
    unsigned char flag;
    BIND("?", unsigned char, {0, 1});
    CHECK(weft_record_unpack(record, LITERAL("\7"), &flag, 1) == WEFT_OK && flag == 1);
    dialect = WEFT_DIALECT_WIRE;
}

static void bad_bindings(void) {
    static const struct {
        const char *spec;
        size_t size;
        const char *words;
    } cases[] = {
        {"n:u9 _:u7", 1, "member 1 has 1 bytes and its value has 2, for 'n'"},
        {"n:uleb", 4, "its value has 8"},
        {"n:f64", 4, "its value has 8"},
        {"n:u16[3]", 7, "its value has 6"},
        {"n:bytes[3]", 4, "its value has 3"},
        {"n:bytes[u8]", 3, "needs a weft_slice"},
        {"n:u8 _:u8 m:u8", 1, "2 values but 1 members"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_record *none;
        CHECK_FAILS(bind_record(cases[i].spec, &(weft_member){0, cases[i].size}, 1, 16, &none), WEFT_ERR_ARGUMENT, cases[i].words);
    }
}

int main(void) {
    dialect = WEFT_DIALECT_WIRE;
    udp();
    ranges_and_floats();
    text_and_lists();
    arrays_that_need_checks();
    other_dialects();
    bad_bindings();
    weft_record_free(record);
    return finish();
}
