// The vector kernels that read a caller's slice, on text that touches a guard page at either end.

#include "guard_pages.h"
#include "string_check.h"

static void check_at(char *place, weft_slice text, size_t whole_len, size_t char_count) {
    weft_slice slice = weft_bytes(memcpy(place, text.ptr, text.len), text.len);
    size_t number;
    if (whole_len < text.len) {
        CHECK_STATUS(weft_string_validate(slice, &number), WEFT_ERR_ENCODING);
        CHECK_INT(weft_last_error_offset(), whole_len);
    } else {
        CHECK(weft_string_validate(slice, &number) == WEFT_OK && number == char_count);
        weft_string *twice;
        CHECK_OK(weft_string_repeat(string_of(slice), 2, &twice));
        CHECK(weft_string_find(twice, slice, char_count, 0, &number) == WEFT_OK && number == char_count);
        weft_string_free(twice);
    }

    weft_string *encoded;
    weft_binary *decoded;
    CHECK_OK(weft_base64_encode(slice, 0, LITERAL(""), 0, &encoded));
    CHECK_OK(weft_base64_decode(weft_string_view(encoded), WEFT_ARMOR_STRICT, &decoded));
    TAKE_BINARY(decoded, text);
    weft_string_free(encoded);
}

int main(void) {
    static const char *const letters[] = {"a", "я", "日", "😀"};
    guarded memory = map_guarded(512);
    char text[512];
    for (size_t len = 0, char_count = 0; len < 400; char_count++) {
        const char *letter = letters[random_below(COUNT(letters))];
        size_t whole_len = len;
        for (; *letter; text[len++] = *letter++) {
            check_at(memory.start, weft_bytes(text, len), whole_len, char_count);
            check_at(memory.end - len, weft_bytes(text, len), whole_len, char_count);
        }
    }
    return finish();
}
