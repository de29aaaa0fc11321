// Every codec against glibc's iconv: each character of Unicode's first plane and a sample of the
// others, alone and in random texts. The exceptions are those that docs/codecs.md lists.
// Needs: native

#include "check.h"

#include <iconv.h>

typedef struct {
    uint32_t first, last;
} range;

// What glibc calls a codec, and the characters that glibc encodes and weft treats otherwise.
static const struct {
    const char *codec, *glibc;
    range differing[8];
} differences[] = {
    {"shift_jis", "cp932", {{0xe000, 0xe757}}},
    {"euc-jp", NULL, {{0x80, 0x9f}}},
    {"iso-2022-jp", NULL, {{0x0e, 0x0f}, {0x1b, 0x1b}}},
    {"gb18030", NULL, {{0xe5e5, 0xe5e5}, {0x20087, 0x241fe}}},
    {"big5", NULL, {{0x80, 0x80}, {0x2550, 0x256a}, {0x2593, 0x2593}, {0x4edd, 0x4edd}, {0xf6b1, 0xf848}}},
    {"euc-kr", "cp949", {{0}}},
    {"big5-hkscs", NULL, {{0x80, 0x80}, {0xa2, 0xa5}, {0x2022, 0x2022}, {0x203e, 0x203e}, {0x223c, 0x223c}, {0x2550, 0x2570}, {0x2609, 0x2641}, {0xff0f, 0xff64}}},
    {"windows-1258", NULL, {{0x340, 0x341}, {0x1e4c, 0x1e4f}, {0x1e78, 0x1e79}, {0x1fee, 0x1fee}}},
    {"cp1140", NULL, {{0x203e, 0x203e}}},
    {"mac-latin2", "mac-centraleurope", {{0}}},
    {"koi8-u", NULL, {{0x255d, 0x255d}, {0x256c, 0x256c}}},
    {"macintosh", NULL, {{0x394, 0x394}, {0xe01e, 0xe01e}}},
    {"x-mac-cyrillic", "mac-cyrillic", {{0xa4, 0xa4}}},
};

static const char *codec;
static const range *differing;
static iconv_t glibc_encoder, glibc_decoder;

// The result has no bytes if iconv refuses the input.
static weft_slice by_iconv(iconv_t converter, weft_slice input, char *out, size_t room) {
    char *from = (char *)input.ptr, *to = out;
    iconv(converter, NULL, NULL, NULL, NULL);
    if (iconv(converter, &from, &input.len, &to, &room) == (size_t)-1) return weft_bytes(NULL, 0);
    iconv(converter, NULL, NULL, &to, &room);
    return weft_bytes(out, (size_t)(to - out));
}

static size_t put_utf8(uint32_t code, char *out) {
    size_t len = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = len - 1; i > 0; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(len == 1 ? code : 0xff00 >> len | code);
    return len;
}

static bool is(const char *name) { return strcmp(codec, name) == 0; }

static bool encodes_otherwise(uint32_t code) {
    for (size_t i = 0; differing && i < 8 && differing[i].last; i++)
        if (code >= differing[i].first && code <= differing[i].last) return true;
    return is("euc-jp") && code == 0xff5e;
}

// glibc joins combining marks to their letters when it decodes these two.
static bool joins_marks(void) { return is("windows-1255") || is("windows-1258"); }

static bool decodes_otherwise(uint32_t code) {
    bool is_jis_sign = code == 0x301c || code == 0x2016 || code == 0x2212 || code == 0xa2 || code == 0xa3 || code == 0xac;
    return is_jis_sign && (is("euc-jp") || is("iso-2022-jp"));
}

static void compare(weft_slice text, weft_slice bytes, bool decodes_too) {
    char decoded[4096];
    weft_string *string;
    weft_binary *binary;
    CHECK_OK(weft_string_new(text, &string));
    bool held = CHECK_OK(weft_string_encode(string, codec, 0, &binary)) && TAKE_BINARY(binary, bytes);
    weft_string_free(string);
    if (decodes_too)
        held &= CHECK_OK(weft_string_decode(bytes, codec, 0, &string)) &&
                TAKE_STRING(string, by_iconv(glibc_decoder, bytes, decoded, sizeof decoded));
    if (!held) show_slice(codec, text);
}

static void compare_codec(void) {
    static uint32_t shared[0x20000];
    size_t count = 0;
    char text[1200], out[4096];
    uint32_t stride = rounds(100) == 100 ? 1 : 61;
    for (uint32_t code = 0; code < 0x110000; code += code < 0x80 ? 1 : code < 0x10000 ? stride : 257 * stride) {
        if (code >= 0xd800 && code < 0xe000) continue;
        weft_slice one = weft_bytes(text, put_utf8(code, text));
        weft_slice bytes = by_iconv(glibc_encoder, one, out, sizeof out);
        // glibc drops the tag characters from most codecs.
        if (bytes.len == 0 || encodes_otherwise(code)) continue;
        // It also writes pictures and wide forms as the controls and ASCII of IBM's pages.
        if (is("cp856") && !same_slice(by_iconv(glibc_decoder, bytes, text + 8, 8), one)) continue;
        compare(one, bytes, !decodes_otherwise(code) && !(joins_marks() && bytes.len > 1));
        // After a yen sign or an overline glibc stays in JIS Roman for as long as it can.
        bool is_roman = is("iso-2022-jp") && (code == 0xa5 || code == 0x203e);
        if (!decodes_otherwise(code) && !is_roman) shared[count++] = code;
    }
    CHECK(count >= 125);
    for (size_t round = rounds(100); round > 0; round--) {
        size_t len = 0, ascii_share = random_below(11);
        for (size_t left = 1 + random_below(300); left > 0; left--)
            len += put_utf8(shared[random_below(random_below(10) < ascii_share ? 125 : count)], text + len);
        weft_slice all = weft_bytes(text, len);
        compare(all, by_iconv(glibc_encoder, all, out, sizeof out), !joins_marks());
    }
}

int main(void) {
    for (size_t index = 0; (codec = weft_codec_name(index)); index++) {
        const char *glibc = codec;
        // glibc lacks these.
        if (is("x-user-defined") || is("utf-8-sig") || is("mac-greek") || is("mac-iceland") || is("mac-turkish")) continue;
        differing = NULL;
        for (size_t i = 0; i < COUNT(differences); i++) {
            if (!is(differences[i].codec)) continue;
            differing = differences[i].differing;
            if (differences[i].glibc) glibc = differences[i].glibc;
        }
        glibc_encoder = iconv_open(glibc, "utf-8");
        glibc_decoder = iconv_open("utf-8", glibc);
        if (glibc_encoder == (iconv_t)-1 || glibc_decoder == (iconv_t)-1) skip("iconv lacks a codec");
        compare_codec();
        iconv_close(glibc_encoder);
        iconv_close(glibc_decoder);
    }
    return finish();
}
