// Long conversions go in parts, between which the host may stop them.

#include "check.h"

enum { LEN = 300000 };
static char text[LEN], code[5 * LEN], room[5 * LEN];
static size_t len;

static weft_status stop(void *user) {
    (void)user;
    return WEFT_NONE;
}

static weft_slice repeated(const char *head, const char *word) {
    char *end = stpcpy(text, head);
    for (size_t count = (LEN - 10) / strlen(word); count > 0; count--) end = stpcpy(end, word);
    return weft_bytes(text, (size_t)(end - text));
}

// The call stops if the host says so, and afterwards works.
#define STOPS(call) (weft_set_poll(stop, NULL), CHECK_STATUS(call, WEFT_ERR_STOPPED), weft_set_poll(NULL, NULL), CHECK_OK(call))

// Each head moves the characters by a byte, so that a part's end cuts them in every way.
static void codecs(void) {
    static const char *const cases[][2] = {{"utf-16le", "😀"}, {"utf-32", "日"}, {"sjis", "日"}, {"jis", "日本a"}, {"utf-7", "日本語の文."}, {"gb18030", "😀é"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (size_t head = 1; head <= (rounds(100) == 100 ? 4 : 1); head++) {
            const char *codec = cases[i][0];
            weft_slice input = repeated("aaaa" + (4 - head), cases[i][1]);
            weft_string *string;
            weft_binary *binary;
            STOPS(weft_slice_encode(input, codec, 0, code, sizeof code, &len));
            weft_slice encoded = weft_bytes(code, len);
            STOPS(weft_slice_decode(encoded, codec, 0, room, sizeof room, &len));
            CHECK_SLICE(weft_bytes(room, len), input);
            STOPS(weft_string_decode(encoded, codec, 0, &string));
            STOPS(weft_string_encode(string, codec, 0, &binary));
            TAKE_STRING(string, input);
            TAKE_BINARY(binary, encoded);
        }
    }
    weft_slice bad = repeated("", "\xff");
    STOPS(weft_slice_decode(bad, "utf-8", WEFT_CODEC_SKIP, NULL, 0, &len));
    weft_slice late = repeated("", "é");
    text[200001] = '!';
    CHECK_FAILS(weft_slice_encode(late, "latin1", 0, code, sizeof code, &len), WEFT_ERR_ENCODING, "offset 200000");
}

static weft_status drop(void *user, weft_slice bytes, int32_t code_point, size_t offset, weft_binary *out) {
    (void)user, (void)bytes, (void)code_point, (void)offset, (void)out;
    return WEFT_OK;
}

static void a_stopped_chunk_is_not_taken(void) {
    weft_converter *converter;
    weft_slice out, chunk = repeated("\xa9", "é");
    CHECK_OK(weft_converter_new("utf-8", "latin1", 0, &converter));
    CHECK_OK(weft_converter_feed(converter, LITERAL("\xc3"), 0, &out));
    STOPS(weft_converter_feed(converter, chunk, WEFT_CODEC_PARTIAL, &out));
    CHECK(out.len == (chunk.len + 1) / 2 && out.ptr[0] == '\xe9');
    STOPS(weft_converter_feed_with(converter, weft_bytes(memset(text, 0xff, 2000), 2000), drop, NULL, 0, &out));
    weft_converter_free(converter);
}

static void armor(void) {
    typedef weft_status decoder(weft_slice, uint32_t, weft_binary **);
    decoder *const decoders[] = {weft_hex_decode, weft_base64_decode, weft_base64_decode, weft_base64_decode, weft_uudecode};
    weft_string *texts[COUNT(decoders)];
    weft_binary *bytes;
    weft_slice data = repeated("a", "warp & weft");
    STOPS(weft_hex_encode(data, 0, &texts[0]));
    STOPS(weft_base64_encode(data, 0, LITERAL(""), 0, &texts[1]));
    STOPS(weft_base64_encode(data, 76, LITERAL("\r\n"), 0, &texts[2]));
    STOPS(weft_base64_encode(data, 75, LITERAL("\n"), 0, &texts[3]));
    STOPS(weft_uuencode(data, 0, LITERAL("\n"), 0, &texts[4]));
    weft_slice blank = weft_bytes(memset(code, '\t', LEN), LEN);
    for (size_t i = 0; i < COUNT(decoders); i++) {
        for (uint32_t flags = 0; flags <= WEFT_ARMOR_CHECKED; flags += WEFT_ARMOR_CHECKED) {
            STOPS(decoders[i](weft_string_view(texts[i]), flags, &bytes));
            TAKE_BINARY(bytes, data);
            STOPS(decoders[i](blank, flags, &bytes));
            TAKE_BINARY(bytes, LITERAL(""));
        }
        weft_string_free(texts[i]);
    }
}

static void short_calls_are_not_polled(void) {
    weft_set_poll(stop, NULL);
    CHECK_OK(weft_slice_encode(weft_bytes(memset(text, 'a', 5000), 5000), "utf-16", 0, code, sizeof code, &len));
    CHECK_OK(weft_slice_decode_base64(LITERAL(" YQ ==\n"), 0, room, sizeof room, &len));
    weft_set_poll(NULL, NULL);
}

int main(void) {
    codecs();
    a_stopped_chunk_is_not_taken();
    armor();
    short_calls_are_not_polled();
    return finish();
}
