// New strings from old ones: on empty, non-ASCII and NUL-holding text.

#include "string_check.h"

#define NONE LITERAL("")

static weft_string *failed;

static void combining(void) {
    GIVES(weft_string_concat(S(""), weft_bytes(NULL, 0), &made), "");
    GIVES(weft_string_concat(S("é\0"), LITERAL("\0日"), &made), "é\0\0日");
    const weft_string *twice = S("ça");
    GIVES(weft_string_concat(twice, weft_string_view(twice), &made), "çaça");
    CHECK_FAILS(weft_string_concat(S("é"), LITERAL("a\xff"), &failed), WEFT_ERR_ENCODING, "other: invalid UTF-8 at offset 1");

    GIVES(weft_string_repeat(S("é\0"), 5, &made), "é\0é\0é\0é\0é\0");
    GIVES(weft_string_repeat(S("é"), 0, &made), "");
    GIVES(weft_string_repeat(S(""), WEFT_ALL, &made), "");
    CHECK_FAILS(weft_string_repeat(NULL, 1, &failed), WEFT_ERR_ARGUMENT, "string is NULL");

    GIVES(weft_string_join(LITERAL("、"), NULL, 0, &made), "");
    GIVES(weft_string_join(LITERAL("、"), WEFT_ARGS("", ""), &made), "、");
    GIVES(weft_string_join(LITERAL("\0"), WEFT_ARGS(-1, UINT64_MAX, 0.1, LITERAL("日\0")), &made),
          "-1\0" "18446744073709551615\0" "0.1\0日\0");
    CHECK_FAILS(weft_string_join(NONE, WEFT_ARGS("a", weft_value_list(NULL, 0)), &failed), WEFT_ERR_TYPE, "value 2");
    CHECK_FAILS(weft_string_join(NONE, WEFT_ARGS("a", "\xff"), &failed), WEFT_ERR_ENCODING, "value 2");
    CHECK_STATUS(weft_string_join(NONE, WEFT_ARGS(weft_value_bytes(LITERAL("\xff"))), &failed), WEFT_ERR_ENCODING);
    CHECK_FAILS(weft_string_join(NONE, NULL, 1, &failed), WEFT_ERR_ARGUMENT, "values is NULL");

    weft_binary *binary;
    CHECK(weft_string_to_binary(S("é\0"), &binary) == WEFT_OK && weft_binary_append(binary, LITERAL("\xff")) == WEFT_OK);
    TAKE_BINARY(binary, LITERAL("\xc3\xa9\0\xff"));
    CHECK_OK(weft_string_to_binary(S(""), &binary));
    TAKE_BINARY(binary, NONE);
    CHECK_STATUS(weft_string_to_binary(NULL, &binary), WEFT_ERR_ARGUMENT);
}

static void replacing(void) {
    GIVES(weft_string_replace(S("aaaaa"), LITERAL("aa"), LITERAL("\\0$1"), WEFT_ALL, 0, &made), "\\0$1\\0$1a");
    GIVES(weft_string_replace(S("日\0本\0語"), LITERAL("\0"), LITERAL("・"), 1, 0, &made), "日・本\0語");
    GIVES(weft_string_replace(S("日本"), LITERAL("日"), NONE, 0, 0, &made), "日本");
    GIVES(weft_string_replace(S("é日"), NONE, LITERAL("-"), WEFT_ALL, 0, &made), "-é-日-");
    GIVES(weft_string_replace(S("é日"), NONE, LITERAL("-"), 2, WEFT_STRING_ICASE, &made), "-é-日");
    GIVES(weft_string_replace(S(""), NONE, LITERAL("-"), WEFT_ALL, 0, &made), "-");
    GIVES(weft_string_replace(S(""), LITERAL("a"), LITERAL("-"), WEFT_ALL, 0, &made), "");
    GIVES(weft_string_replace(S("Да, ДА, да"), LITERAL("да"), LITERAL("нет"), 2, WEFT_STRING_ICASE, &made), "нет, нет, да");
    CHECK_FAILS(weft_string_replace(S("a"), LITERAL("b"), LITERAL("\xff"), 1, 0, &failed), WEFT_ERR_ENCODING, "replacement");
    CHECK_FAILS(weft_string_replace(S("a"), NONE, NONE, 1, WEFT_STRING_REVERSE, &failed), WEFT_ERR_ARGUMENT, "unknown flags");
}

static void aligning(void) {
    GIVES(weft_string_align(S("日本"), 7, NONE, 0, &made), " 日本  ");
    GIVES(weft_string_align(S("日本"), 7, LITERAL("·"), WEFT_STRING_LEFT, &made), "日本···");
    GIVES(weft_string_align(S("a\0"), 3, LITERAL("0"), WEFT_STRING_RIGHT, &made), "00a\0");
    GIVES(weft_string_align(S("a"), 7, LITERAL("＊"), 0, &made), "＊ a ＊");
    GIVES(weft_string_align(S("日本"), 3, NONE, 0, &made), "日本");
    GIVES(weft_string_align(S(""), 2, NONE, 0, &made), "  ");
    CHECK_FAILS(weft_string_align(S("a"), 3, LITERAL("\u0301"), 0, &failed), WEFT_ERR_VALUE, "no columns");
    CHECK_FAILS(weft_string_align(S("a"), 3, NONE, WEFT_STRING_CHOP, &failed), WEFT_ERR_ARGUMENT, "unknown flags");
}

// Expected values are those of Python's str.upper and str.lower.
static void changing_case(void) {
    GIVES(weft_string_upper(S(""), &made), "");
    GIVES(weft_string_upper(S("straße\0ёж ﬁn ŉ ı 日本 𐐨"), &made), "STRASSE\0ЁЖ FIN ʼN I 日本 𐐀");
    GIVES(weft_string_upper(S("\u0390"), &made), "\u0399\u0308\u0301");
    GIVES(weft_string_lower(S(""), &made), "");
    GIVES(weft_string_lower(S("İ\0ЁЖ \u212a ẞ Ⱥ"), &made), "i\u0307\0ёж k ß ⱥ");
    GIVES(weft_string_lower(S("ΣΟΦΟΣ. Σ ΑΣ'Α Α.Σ ΑΣ1"), &made), "σοφος. σ ασ'α α.ς ας1");
    GIVES(weft_string_capitalize(S(""), &made), "");
    GIVES(weft_string_capitalize(S("élan Éa"), &made), "Élan Éa");
    GIVES(weft_string_capitalize(S("ﬁsh"), &made), "Fish");
    GIVES(weft_string_capitalize(S("ǆep"), &made), "ǅep");
    GIVES(weft_string_capitalize(S("თბ"), &made), "თბ");
    GIVES(weft_string_casefold(S("Straße ΟΔΟΣ ﬁ"), &made), "strasse οδοσ fi");
    GIVES(weft_string_normalize(S("e\u0301ﬁ"), WEFT_NFC, &made), "éﬁ");
    GIVES(weft_string_normalize(S("éﬁ"), WEFT_NFKD, &made), "e\u0301fi");
    CHECK_FAILS(weft_string_normalize(S("a"), 4, &failed), WEFT_ERR_ARGUMENT, "normal form 4");
    GIVES(weft_string_capitalize(S("\0a"), &made), "\0a");
    CHECK_STATUS(weft_string_upper(NULL, &failed), WEFT_ERR_ARGUMENT);
    CHECK_STATUS(weft_string_lower(S("a"), NULL), WEFT_ERR_ARGUMENT);
    CHECK_STATUS(weft_string_capitalize(NULL, &failed), WEFT_ERR_ARGUMENT);
}

static void each_ascii_character_in_a_uri(uint32_t flags, const char *kept) {
    for (int code = 0; code < 128; code++) {
        char plain = (char)code, escaped[4];
        bool stays = (code >= '0' && code <= '9') || ((code | 32) >= 'a' && (code | 32) <= 'z') || (code && strchr(kept, code));
        weft_string *encoded, *decoded;
        snprintf(escaped, sizeof escaped, stays ? "%c" : "%%%02X", code);
        CHECK_OK(weft_string_encode_uri(string_of(weft_bytes(&plain, 1)), flags, &encoded));
        CHECK_OK(weft_string_decode_uri(encoded, flags, &decoded));
        TAKE_STRING(encoded, weft_text(escaped));
        TAKE_STRING(decoded, weft_bytes(&plain, 1));
    }
}

static void uris(void) {
    each_ascii_character_in_a_uri(0, "!$&'()*+,-./:;=?@_~");
    each_ascii_character_in_a_uri(WEFT_STRING_URI_COMPONENT, "-._~");
    GIVES(weft_string_encode_uri(S(""), 0, &made), "");
    GIVES(weft_string_encode_uri(S("/日 é\0?a=1"), 0, &made), "/%E6%97%A5%20%C3%A9%00?a=1");
    GIVES(weft_string_encode_uri(S("a b+%20"), WEFT_STRING_URI_FORM, &made), "a+b%2B%2520");
    GIVES(weft_string_decode_uri(S(""), 0, &made), "");
    GIVES(weft_string_decode_uri(S("%e6%97%A5+é%00\0%2541"), 0, &made), "日+é\0\0%41");
    GIVES(weft_string_decode_uri(S("100% %zz %%41 %4"), 0, &made), "100% %zz %A %4");
    GIVES(weft_string_decode_uri(S("+a++%2B%+"), WEFT_STRING_URI_FORM, &made), " a  +% ");
    CHECK_FAILS(weft_string_decode_uri(S("é%20%%E9t"), 0, &failed), WEFT_ERR_ENCODING, "%E9 at offset 6");
    CHECK_INT(weft_last_error_offset(), 6);
    CHECK_FAILS(weft_string_encode_uri(S("a"), WEFT_STRING_ICASE, &failed), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_string_decode_uri(S("a"), WEFT_STRING_ICASE, &failed), WEFT_ERR_ARGUMENT, "unknown flags");
}

static void html(void) {
    GIVES(weft_string_escape_html(S(""), &made), "");
    GIVES(weft_string_escape_html(S("<a b=\"é\0\" c='&amp;'>"), &made), "&lt;a b=&quot;é\0&quot; c=&#39;&amp;amp;&#39;&gt;");
    GIVES(weft_string_unescape_html(S(""), &made), "");
    GIVES(weft_string_unescape_html(S("&lt;é\0&eacute;&#39;&#x65E5;&amp;lt;"), &made), "<é\0é'日&lt;");
    GIVES(weft_string_unescape_html(S("&copy 1 &notit; &notin; &nGt; &#65x"), &made), "© 1 ¬it; ∉ \u226b\u20d2 Ax");
    GIVES(weft_string_unescape_html(S("&#0;&#xd800;&#99999999999;&#128;&#x9f;"), &made), "\ufffd\ufffd\ufffd€Ÿ");
    GIVES(weft_string_unescape_html(S("a & b &; &#; &#x; &nosuch; &"), &made), "a & b &; &#; &#x; &nosuch; &");
    CHECK_STATUS(weft_string_escape_html(NULL, &failed), WEFT_ERR_ARGUMENT);
    CHECK_STATUS(weft_string_unescape_html(NULL, &failed), WEFT_ERR_ARGUMENT);
}

int main(void) {
    combining();
    replacing();
    aligning();
    changing_case();
    uris();
    html();
    CHECK(failed == NULL);
    return finish();
}
