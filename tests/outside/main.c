#include <weft.h>

int main(void) {
    weft_string *string;
    if (weft_string_new(weft_text("név"), &string) != WEFT_OK) return 1;
    printf("%s %s %zu\n", WEFT_VERSION, weft_version(), weft_string_char_count(string));
    weft_string_free(string);
    return 0;
}
