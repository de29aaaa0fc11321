// Hex, base64 and uuencode: known values, failures and round trips.

#include "string_check.h"

#define LF LITERAL("\n")
#define STRICT WEFT_ARMOR_STRICT

typedef weft_status decoder(weft_slice, uint32_t, weft_binary **);

static void encoding(void) {
    GIVES(weft_hex_encode(LITERAL("\0\x09\xaf\xff"), 0, &made), "0009afff");
    GIVES(weft_hex_encode(weft_bytes(NULL, 0), 0, &made), "");
    GIVES(weft_base64_encode(LITERAL(""), 4, LF, 0, &made), "");
    GIVES(weft_base64_encode(LITERAL("\xfb\xff\0a"), 0, LF, 0, &made), "+/8AYQ==");
    GIVES(weft_base64_encode(LITERAL("warp and"), 4, LITERAL("\r\n"), 0, &made), "d2Fy\r\ncCBh\r\nbmQ=");
    GIVES(weft_base64_encode(LITERAL("warp"), 3, LITERAL("・"), 0, &made), "d2F・ycA・==");
    GIVES(weft_base64_encode(LITERAL("warp"), WEFT_ALL, LF, 0, &made), "d2FycA==");
    GIVES(weft_uuencode(LITERAL(""), 0, LF, 0, &made), "");
    GIVES(weft_uuencode(LITERAL("abcd"), 0, LF, 0, &made), "$86)C9`\n");
    GIVES(weft_uuencode(LITERAL("abcd"), 0, LF, WEFT_UUENCODE_PAD, &made), "$86)C9```\n");
    GIVES(weft_uuencode(LITERAL("abcd"), 8, LITERAL("\r\n"), 0, &made), "#86)C\r\n!9`\r\n");

    weft_string *made;
    CHECK_FAILS(weft_uuencode(LITERAL("a"), 4, LF, 0, &made), WEFT_ERR_RANGE, "4 is not within 5 to 85");
    CHECK_FAILS(weft_uuencode(LITERAL("a"), 86, LF, 0, &made), WEFT_ERR_RANGE, "86");
    CHECK_FAILS(weft_uuencode(LITERAL("a"), 0, LITERAL(" \n"), 0, &made), WEFT_ERR_VALUE, "line end ' \\n'");
    CHECK_FAILS(weft_uuencode(LITERAL("a"), 0, LF, STRICT, &made), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_base64_encode(LITERAL("a"), 1, LITERAL("\xff"), 0, &made), WEFT_ERR_ENCODING, "line_end");
    CHECK_FAILS(weft_base64_encode(LITERAL("a"), 0, LF, 1, &made), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_hex_encode(LITERAL("a"), 1, &made), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_hex_encode(weft_bytes(NULL, 1), 0, &made), WEFT_ERR_ARGUMENT, "bytes is NULL");
}

static void decoding(void) {
    // What the text gives, and why and where a strict decoder refuses it.
    static const struct {
        decoder *decode;
        const char *text, *bytes, *refusal;
        size_t offset;
    } cases[] = {
        {weft_hex_decode, "", "", NULL, 0},
        {weft_hex_decode, "4aFf6", "J\xff", NULL, 0},
        {weft_hex_decode, "4a 4\r\nb", "JK", "invalid hexadecimal digit ' ' at offset 2", 2},
        {weft_hex_decode, "4aé", NULL, "invalid hexadecimal digit 'é' at offset 2", 2},
        {weft_base64_decode, "", "", NULL, 0},
        {weft_base64_decode, "d2FycA", "warp", NULL, 0},
        {weft_base64_decode, "d2Fy\ncA==", "warp", "invalid base64 character '\\n' at offset 4", 4},
        {weft_base64_decode, "d2\xff" "Fy", "war", "invalid base64 character '\\xff' at offset 2", 2},
        {weft_base64_decode, "d2Fyc", "war", "a lone base64 character at offset 4", 4},
        {weft_base64_decode, "cA==cA==", "p", "text follows the base64 padding at offset 3", 3},
        {weft_uudecode, "", "", NULL, 0},
        {weft_uudecode, "$86)C9   \n`\n", "abcd", "ends too soon, at offset 11", 11},
        {weft_uudecode, "#86)C\r\n", "abc", "invalid uuencode character '\\r' at offset 5", 5},
        {weft_uudecode, "$86)C9`\n", "abcd", "ends too soon, at offset 7", 7},
        {weft_uudecode, "begin", NULL, "invalid uuencode character 'b' at offset 0", 0},
    };
    weft_binary *made;
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (uint32_t flags = 0; flags <= STRICT; flags += STRICT) {
            weft_status status = cases[i].decode(weft_text(cases[i].text), flags, &made);
            if (cases[i].bytes && !(flags && cases[i].refusal)) {
                if (CHECK_OK(status)) TAKE_BINARY(made, weft_text(cases[i].bytes));
            } else {
                CHECK_FAILS(status, strstr(cases[i].refusal, "soon") ? WEFT_ERR_TRUNCATED : WEFT_ERR_ENCODING, cases[i].refusal);
                CHECK(weft_last_error_offset() == cases[i].offset && made == NULL);
            }
        }
        CHECK_FAILS(cases[i].decode(LF, WEFT_UUENCODE_PAD, &made), WEFT_ERR_ARGUMENT, "unknown flags");
        CHECK_FAILS(cases[i].decode(LF, 0, NULL), WEFT_ERR_ARGUMENT, "out is NULL");
    }
}

static void reads_back(weft_status status, weft_string **text, decoder *decode, uint32_t flags, weft_slice bytes) {
    weft_binary *decoded;
    if (CHECK_OK(status) && CHECK_OK(decode(weft_string_view(*text), flags, &decoded))) TAKE_BINARY(decoded, bytes);
    weft_string_free(*text);
}

static void every_length_reads_back(void) {
    char data[300];
    weft_string *text;
    for (size_t len = 0; len < sizeof data; data[len++] = (char)random_bits()) {
        weft_slice bytes = weft_bytes(data, len);
        reads_back(weft_hex_encode(bytes, 0, &text), &text, weft_hex_decode, STRICT, bytes);
        reads_back(weft_base64_encode(bytes, 0, LF, 0, &text), &text, weft_base64_decode, STRICT, bytes);
        reads_back(weft_base64_encode(bytes, 1 + random_below(80), LF, 0, &text), &text, weft_base64_decode, 0, bytes);
        reads_back(weft_uuencode(bytes, 0, LF, WEFT_UUENCODE_PAD, &text), &text, weft_uudecode, STRICT, bytes);
        reads_back(weft_uuencode(bytes, 5 + random_below(81), LITERAL("\r\n"), 0, &text), &text, weft_uudecode, 0, bytes);
    }
}

int main(void) {
    encoding();
    decoding();
    every_length_reads_back();
    return finish();
}
