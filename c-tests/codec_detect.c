// UTF-16 that has no BOM, and text that is cut in a field: neither is misread silently.

#include "layouts.h"
#include "stream_source.h"

// `text` is Latin-1 here, so that each byte is one unit.
static weft_slice widen(const char *text, bool is_big, char *out) {
    size_t len = strlen(text);
    memset(out, 0, 2 * len);
    for (size_t i = 0; i < len; i++) out[2 * i + is_big] = text[i];
    return weft_bytes(out, 2 * len);
}

typedef enum { BY_LINE, BY_CHARACTER, BY_CHUNK } way;

static weft_binary *read_all(weft_slice bytes, size_t chunk, way how) {
    channel source = {.rest = bytes, .chunk = chunk, .stalls = true};
    weft_stream *stream = channel_stream(&source, NULL, 0);
    weft_converter *converter;
    weft_binary *all;
    weft_status status = WEFT_OK;
    CHECK_OK(weft_converter_new(NULL, NULL, WEFT_CODEC_REPLACE, &converter));
    CHECK_OK(weft_binary_new(LITERAL(""), &all));
    for (size_t at = 0; status == WEFT_OK; at += chunk) {
        weft_slice item;
        if (how == BY_CHUNK) {
            bool last = bytes.len - at <= chunk;
            CHECK_OK(weft_converter_feed(converter, weft_bytes(bytes.ptr + at, last ? bytes.len - at : chunk), last ? WEFT_CONVERTER_LAST : 0, &item));
            if (last) status = WEFT_NONE;
        } else {
            PATIENTLY(status, how == BY_LINE ? weft_stream_read_line(stream, 0, &item) : weft_stream_read_char(stream, &item));
        }
        CHECK_OK(weft_binary_append(all, item));
    }
    CHECK_STATUS(status, WEFT_NONE);
    weft_converter_free(converter);
    weft_stream_free(stream);
    return all;
}

static void utf16_is_known_by_its_start(void) {
    static const struct {
        const char *latin1, *text; // No text: the bytes are taken for UTF-8.
    } cases[] = {
        {"name,age\r\nZo\xeb,7\r\n", "name,age\r\nZoë,7\r\n"},
        {"id\n\xe9", "id\né"},
        {"a\r\n\xe9", "a\r\né"},
        {"ab\r\xe9", "ab\ré"},
        {"\n\tb\n\ncde\xe9", "\n\tb\n\ncdeé"},
        {"\r\n123456", "\r\n123456"},
        {"1234567", NULL},
        {"1234567\x01", NULL},
        {"a\nb\n\x7f", NULL},
        {"\r\n12345", NULL},
        {"a", NULL},
    };
    char room[64];
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        weft_slice bytes = widen(cases[i / 2].latin1, i % 2, room);
        weft_slice expected = cases[i / 2].text ? weft_text(cases[i / 2].text) : bytes;
        weft_string *text;
        CHECK_OK(weft_string_decode(bytes, NULL, 0, &text));
        TAKE_STRING(text, expected);
        for (size_t chunk = 1; chunk <= bytes.len; chunk++)
            for (way how = BY_LINE; how <= BY_CHUNK; how++) TAKE_BINARY(read_all(bytes, chunk, how), expected);
    }
    weft_string *text;
    weft_slice bytes = widen("name,age\r\n", false, room);
    CHECK_OK(weft_string_decode(bytes, "utf-8", 0, &text));
    TAKE_STRING(text, bytes);
}

// What has come is given at once, though the next byte might show UTF-16.
static void a_first_byte_does_not_wait(void) {
    weft_slice item;
    channel source = {.rest = LITERAL("y"), .chunk = 1, .stalls = true, .stalled = true};
    weft_stream *stream = channel_stream(&source, NULL, 0);
    CHECK_OK(weft_stream_read_char(stream, &item));
    CHECK_TEXT(item, "y");
    weft_stream_free(stream);

    source = (channel){.rest = LITERAL("\n"), .chunk = 1, .stalls = true, .stalled = true};
    stream = channel_stream(&source, NULL, 0);
    CHECK_LINE(stream, 0, "\n");
    weft_stream_free(stream);

    char room[64];
    source = (channel){.rest = widen("\r\nname,age\r\n", false, room), .chunk = 1};
    stream = channel_stream(&source, NULL, 0);
    CHECK_LINE(stream, WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR, "");
    CHECK_INT(source.rest.len, 23);
    CHECK_OK(weft_stream_read_char(stream, &item));
    CHECK_TEXT(item, "n");
    weft_stream_free(stream);

    weft_converter *converter;
    CHECK_OK(weft_converter_new(NULL, "utf-16be", 0, &converter));
    CHECK_OK(weft_converter_feed(converter, LITERAL("y"), 0, &item));
    CHECK_TEXT(item, "\0y");
    weft_converter_free(converter);
}

static void the_wrong_order_is_reported(void) {
    char room[128];
    weft_string *text;
    weft_slice line, bytes = widen("name,age,town,street,number\r\nAnn,7\r\n", false, room);
    CHECK_FAILS(weft_string_decode(bytes, "utf-16", 0, &text), WEFT_ERR_ENCODING, "name utf-16le");
    CHECK_INT(weft_last_error_offset(), 56);
    CHECK_FAILS(weft_string_decode(LITERAL("a\0\0\0"), "utf-32", 0, &text), WEFT_ERR_ENCODING, "name utf-32le");

    channel source = {.rest = bytes, .chunk = 2};
    weft_stream *stream = channel_stream(&source, "utf-16", 0);
    CHECK_FAILS(weft_stream_read_line(stream, 0, &line), WEFT_ERR_ENCODING, "name utf-16le");
    CHECK_INT(source.rest.len, 14);
    weft_stream_free(stream);

    CHECK_OK(weft_string_decode(LITERAL("\xfe\xff\n\0"), "utf-16", 0, &text));
    TAKE_STRING(text, LITERAL("\xe0\xa8\x80"));
    CHECK_OK(weft_string_decode(LITERAL("\n\0"), "utf-16be", 0, &text));
    TAKE_STRING(text, LITERAL("\xe0\xa8\x80"));
    UNPACKS("{utf-16}2s", "\n\0", "\xe0\xa8\x80");
}

static void only_a_full_field_explains_a_partial_character(void) {
    static const struct {
        const char *codec;
        weft_slice start;
        size_t fitting; // The least length that holds the whole character and a NUL.
    } cases[] = {
        {"utf-8", LITERAL_INIT("caf\xe9"), 7},       {"utf-8", LITERAL_INIT("caf\xc3"), 6},
        {"utf-8", LITERAL_INIT("caf\xf0\x9f"), 8},   {"sjis", LITERAL_INIT("caf\x93"), 6},
        {"euc-jp", LITERAL_INIT("caf\x8f\xb0"), 7},  {"gbk", LITERAL_INIT("caf\xd6"), 6},
        {"gb18030", LITERAL_INIT("caf\x81\x30"), 8}, {"jis", LITERAL_INIT("caf\x1b$BF"), 9},
        {"utf-16le", LITERAL_INIT("c\0a\0f\0\x3d\xd8"), 12},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char field[16] = {0}, spec[32];
        memcpy(field, cases[i].start.ptr, cases[i].start.len);
        for (size_t len = cases[i].start.len; len <= sizeof field; len++) {
            snprintf(spec, sizeof spec, "{%s}%us", cases[i].codec, (unsigned)len);
            if (len < cases[i].fitting) {
                unpacks(spec, weft_bytes(field, len), WEFT_ARGS("caf"), __FILE__, __LINE__);
            } else {
                weft_layout *layout = compile(spec);
                CHECK_FAILS(weft_layout_unpack(layout, weft_bytes(field, len), values, NULL), WEFT_ERR_ENCODING, "incomplete");
                weft_layout_free(layout);
            }
        }
    }
}

int main(void) {
    CHECK_OK(weft_values_new(&values));
    utf16_is_known_by_its_start();
    a_first_byte_does_not_wait();
    the_wrong_order_is_reported();
    only_a_full_field_explains_a_partial_character();
    weft_values_free(values);
    return finish();
}
