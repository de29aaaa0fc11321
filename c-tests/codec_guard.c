// The fast paths read nothing outside their input, at any length, against either guard page.

#include "guard_pages.h"

static void check_at(char *place, const char *codec, weft_slice from, weft_slice to, bool decodes) {
    weft_converter *converter;
    weft_slice converted;
    memcpy(place, from.ptr, from.len);
    CHECK_OK(weft_converter_new(decodes ? codec : NULL, decodes ? NULL : codec, 0, &converter));
    CHECK_OK(weft_converter_feed(converter, weft_bytes(place, from.len), 0, &converted));
    CHECK(converted.len <= to.len && memcmp(converted.ptr, to.ptr, converted.len) == 0);
    if (from.len > 8) CHECK(converted.len > 0);
    weft_converter_free(converter);
}

int main(void) {
    static const char *const codecs[] = {"utf-8", "utf-16le", "utf-16be", "utf-32le", "shift_jis", "iso-2022-jp"};
    static const char *const words[] = {"plain ", "слово ", "日本語", "a я 語"};
    guarded memory = map_guarded(1);
    for (size_t i = 0; i < COUNT(codecs) * COUNT(words); i++) {
        const char *codec = codecs[i / COUNT(words)];
        char text[400] = "";
        while (strlen(text) < 200) strcat(text, words[i % COUNT(words)]);
        weft_string *string;
        weft_binary *binary;
        CHECK_OK(weft_string_new(weft_text(text), &string));
        CHECK_OK(weft_string_encode(string, codec, 0, &binary));
        for (int decodes = 0; decodes < 2; decodes++) {
            weft_slice from = decodes ? weft_binary_view(binary) : weft_text(text);
            weft_slice to = decodes ? weft_text(text) : weft_binary_view(binary);
            for (; from.len > 0; from.len--) {
                check_at(memory.start, codec, from, to, decodes);
                check_at(memory.end - from.len, codec, from, to, decodes);
            }
        }
        weft_binary_free(binary);
        weft_string_free(string);
    }
    return finish();
}
