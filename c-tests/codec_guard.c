// Long runs against single bytes, at every length, with input and output against guard pages.

#include "guard_pages.h"

static guarded source, target;

// Appends the conversion of `input` up to any error.
static weft_status bytewise(weft_converter *converter, weft_slice input, weft_binary *all) {
    weft_status status = WEFT_OK;
    for (size_t at = 0; at <= input.len && status == WEFT_OK; at++) {
        weft_slice part;
        uint32_t flags = WEFT_CODEC_PARTIAL | (at == input.len ? WEFT_CONVERTER_LAST : 0);
        status = weft_converter_feed(converter, weft_bytes(input.ptr + at, at < input.len), flags, &part);
        CHECK_OK(weft_binary_append(all, part));
    }
    weft_slice ending;
    size_t offset = weft_last_error_offset();
    CHECK_OK(weft_converter_feed(converter, LITERAL(""), WEFT_CONVERTER_LAST, &ending));
    CHECK_OK(weft_binary_append(all, ending));
    CHECK_INT(weft_last_error_offset(), offset);
    return status;
}

static void check_input(const char *codec, bool decodes, weft_slice input) {
    weft_converter *converter;
    weft_binary *plain;
    CHECK_OK(weft_converter_new(decodes ? codec : "utf-8", decodes ? "utf-8" : codec, 0, &converter));
    CHECK_OK(weft_binary_new(LITERAL(""), &plain));
    weft_status expected = bytewise(converter, input, plain);
    size_t offset = weft_last_error_offset();
    for (int round = 0; round < 2; round++) {
        size_t len, capacity = weft_binary_view(plain).len + (round ? 600 : 0);
        char *place = round ? source.end - input.len : source.start, *out = target.end - capacity;
        weft_slice moved = weft_bytes(memcpy(place, input.ptr, input.len), input.len);
        weft_status status = decodes ? weft_slice_decode(moved, codec, WEFT_CODEC_PARTIAL, out, capacity, &len)
                                     : weft_slice_encode(moved, codec, WEFT_CODEC_PARTIAL, out, capacity, &len);
        if (!CHECK(status == expected && weft_last_error_offset() == offset) || !CHECK_SLICE(weft_bytes(out, len), weft_binary_view(plain)))
            show_slice(codec, input);
    }
    weft_binary_free(plain);
    weft_converter_free(converter);
}

int main(void) {
    static const char *const codecs[] = {"utf-16le", "utf-16be", "utf-32le", "utf-32be", "latin1", "cp1251", "cp037", "shift_jis", "jis"};
    static const char *const words[] = {"plain words ", " ", "é", "\xc2\x80ÿ", "слово", "\xdf\xbf", "日本語", "\xe0\xa0\x80\xed\x9f\xbf\xee\x80\x80\xef\xbf\xbf", "😀"};
    static const unsigned char faults[] = {0, 'a', 0x80, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xd8, 0xdc, 0xe0, 0xed, 0xf0, 0xf4, 0xff};
    source = map_guarded(4096), target = map_guarded(8192);
    for (size_t round = 0; round < COUNT(codecs) * 2 * rounds(600); round++) {
        const char *codec = codecs[round % COUNT(codecs)];
        bool decodes = round / COUNT(codecs) % 2;
        char text[1000] = "", input[4096];
        size_t len, wanted = round / COUNT(codecs) / 2 % 150, first = random_below(COUNT(words));
        size_t kinds = 1 + random_below(COUNT(words) - first);
        if (wanted == 0) wanted = random_below(900);
        while (strlen(text) < wanted + 40) strcat(text, words[random_below(4) ? first + random_below(kinds) : 1]);
        CHECK_OK(weft_slice_encode(weft_text(text), codec, WEFT_CODEC_REPLACE, input, sizeof input, &len));
        if (!decodes) CHECK_OK(weft_slice_decode(weft_bytes(input, len), codec, 0, text, sizeof text, &len));
        char *bytes = decodes ? input : text;
        if (len > wanted) len = wanted;
        check_input(codec, decodes, weft_bytes(bytes, len));
        if (len > 0) bytes[random_below(len)] = (char)faults[random_below(COUNT(faults))];
        check_input(codec, decodes, weft_bytes(bytes, len));
    }
    return finish();
}
