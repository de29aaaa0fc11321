// Armor beyond Tcl's rules: checked decoding, base64 for URLs, and the caller's buffer.

#include "string_check.h"

#define LF LITERAL("\n")
enum { CHECKED = WEFT_ARMOR_CHECKED, STRICT = WEFT_ARMOR_STRICT, URL = WEFT_BASE64_URL, NO_PAD = WEFT_BASE64_NO_PAD };

typedef weft_status decoder(weft_slice, uint32_t, weft_binary **);

static void decoding(void) {
    static const struct {
        decoder *decode;
        uint32_t flags;
        const char *text;
        weft_slice bytes;
    } good[] = {
        {weft_hex_decode, CHECKED, " 4a 4\r\nB\n", LITERAL_INIT("JK")},
        {weft_base64_decode, CHECKED, "YQ==\nYg==", LITERAL_INIT("ab")},
        {weft_base64_decode, CHECKED, " Y Q=\r\n=\tYmM\n", LITERAL_INIT("abc")},
        {weft_base64_decode, CHECKED | STRICT, "YWJjZA", LITERAL_INIT("abcd")},
        {weft_base64_decode, CHECKED | URL | NO_PAD, "Pz8_Pj4-", LITERAL_INIT("?\?\?>>>")},
        {weft_base64_decode, URL, "Pz8/Pj4-", LITERAL_INIT("?\?\?>>>")},
        {weft_uudecode, CHECKED, "#80\n", LITERAL_INIT("a\0\0")},
        {weft_uudecode, CHECKED, "#80\r\n\r\n$86)C9\n#86)C  \n`\n", LITERAL_INIT("a\0\0abcdabc")},
        {weft_uudecode, CHECKED, "$86)C9`", LITERAL_INIT("abcd")},
    };
    static const struct {
        decoder *decode;
        uint32_t flags;
        const char *text, *words;
        size_t offset;
    } bad[] = {
        {weft_hex_decode, CHECKED, "abc\n", "a lone hexadecimal digit", 2},
        {weft_hex_decode, CHECKED | STRICT, "ab cd", "' '", 2},
        {weft_base64_decode, CHECKED, "Pz8_Pj4-", "'_'", 3},
        {weft_base64_decode, CHECKED | URL, "Pz8/", "'/'", 3},
        {weft_base64_decode, CHECKED, "YWJjZ\n", "a lone base64", 4},
        {weft_base64_decode, CHECKED, "YWJ", "bits of a byte that is missing", 2},
        {weft_base64_decode, CHECKED, "YQ=Yg==", "'Y'", 3},
        {weft_base64_decode, CHECKED, "YQ===", "'='", 4},
        {weft_base64_decode, CHECKED | STRICT, "YQ==Yg==", "follows", 3},
        {weft_uudecode, CHECKED, "#86~)C\n", "'~'", 3},
        {weft_uudecode, CHECKED, "#86)C9\n", "'9'", 5},
        {weft_uudecode, CHECKED, "#80", "too soon", 3},
        {weft_uudecode, CHECKED, "&80``\n", "too soon", 5},
        {weft_uudecode, CHECKED | STRICT, "#86)C\r\n", "'\\r'", 5},
    };
    weft_binary *made;
    for (size_t i = 0; i < COUNT(good); i++)
        if (CHECK_OK(good[i].decode(weft_text(good[i].text), good[i].flags, &made))) TAKE_BINARY(made, good[i].bytes);
    for (size_t i = 0; i < COUNT(bad); i++) {
        weft_status status = strstr(bad[i].words, "soon") ? WEFT_ERR_TRUNCATED : WEFT_ERR_ENCODING;
        CHECK_FAILS(bad[i].decode(weft_text(bad[i].text), bad[i].flags, &made), status, bad[i].words);
        CHECK_INT(weft_last_error_offset(), bad[i].offset);
    }
    CHECK_FAILS(weft_hex_decode(LF, URL, &made), WEFT_ERR_ARGUMENT, "unknown flags");
}

static void encoding(void) {
    GIVES(weft_base64_encode(LITERAL("\xfb\xff\0a"), 0, LF, URL, &made), "-_8AYQ==");
    GIVES(weft_base64_encode(LITERAL("\xfb\xff\0a"), 0, LF, NO_PAD, &made), "+/8AYQ");
    GIVES(weft_base64_encode(LITERAL("\xfb\xff\0a"), 3, LF, URL | NO_PAD, &made), "-_8\nAYQ");
}

static void buffers(void) {
    char room[8];
    size_t len;
    CHECK_OK(weft_slice_encode_hex(LITERAL("\x01\xfe"), 0, room, 4, &len));
    CHECK_TEXT(weft_bytes(room, len), "01fe");
    CHECK_OK(weft_slice_decode_hex(LITERAL("4a 4B"), CHECKED, room, 2, &len));
    CHECK_TEXT(weft_bytes(room, len), "JK");
    CHECK_OK(weft_slice_encode_base64(LITERAL("warp"), 0, LF, 0, room, 8, &len));
    CHECK_TEXT(weft_bytes(room, len), "d2FycA==");
    CHECK_OK(weft_slice_decode_base64(LITERAL("d2FycA==\n"), CHECKED, room, 4, &len));
    CHECK_TEXT(weft_bytes(room, len), "warp");

    CHECK(weft_slice_encode_hex(LITERAL("abc"), 0, room, 5, &len) == WEFT_ERR_BUFFER && len == 6);
    CHECK(weft_slice_decode_hex(LITERAL("61 62"), 0, NULL, 0, &len) == WEFT_ERR_BUFFER && len == 2);
    CHECK(weft_slice_encode_base64(LITERAL("warp"), 4, LF, 0, NULL, 0, &len) == WEFT_ERR_BUFFER && len == 9);
    CHECK(weft_slice_decode_base64(LITERAL("d2FycA=="), 0, room, 3, &len) == WEFT_ERR_BUFFER && len == 4);
    CHECK(weft_slice_decode_base64(LITERAL("d2Fy!"), CHECKED, room, 8, &len) == WEFT_ERR_ENCODING && len == 0);
    CHECK_FAILS(weft_slice_encode_hex(LF, URL, room, 8, &len), WEFT_ERR_ARGUMENT, "unknown flags");
}

int main(void) {
    decoding();
    encoding();
    buffers();
    return finish();
}
