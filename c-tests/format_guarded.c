// Fields of every short length, against the C library's snprintf. The format, the text and the buffer
// each touch a guard page, and no byte after the NUL may change.

#include "guard_pages.h"

#define WEFT_LIBC_NO_REDIRECT
#include <weft_libc.h>

enum { ROOM = 400 };

static guarded format_pages, text_pages, output_pages;

static char *at_an_end(guarded pages, size_t len) { return random_below(2) ? pages.start : pages.end - len; }

static char *letters(char *place, size_t len) {
    for (size_t i = 0; i < len; i++) place[i] = (char)('a' + random_below(26));
    place[len] = '\0';
    return place + len;
}

static void check_output(const char *buffer, size_t capacity, const char *expected, size_t len) {
    if (capacity == 0) return;
    size_t kept = len < capacity ? len : capacity - 1, at = kept + 1;
    CHECK_SLICE(weft_text(buffer), weft_bytes(expected, kept));
    while (at < capacity && buffer[at] == '#') at++;
    CHECK_INT(at, capacity);
}

static void check_a_format(void) {
    static const char *const flags[] = {"", "", "-", "0", "00", "0-", "-0"}, *const kinds[] = {"lld", "llu", "llx", "llo"};
    char made[ROOM], *end = letters(made, random_below(2) * random_below(70)), expected[ROOM];
    end += sprintf(end, "%%%s%.0d%s", flags[random_below(COUNT(flags))], (int)(random_below(2) * random_below(110)), kinds[random_below(COUNT(kinds))]);
    end += sprintf(end, "%%%s%.0ds", random_below(2) ? "-" : "", (int)(random_below(2) * random_below(70)));
    end = letters(end, random_below(2) * random_below(40));
    size_t format_size = (size_t)(end - made) + 1, text_len = random_below(70), len;
    char *format = memcpy(at_an_end(format_pages, format_size), made, format_size), *text = at_an_end(text_pages, text_len + 1);
    letters(text, text_len);
    long long number = (long long)random_bits() >> random_below(64);

    size_t expected_len = (size_t)snprintf(expected, ROOM, format, number, text);
    size_t capacity = random_below(2) ? expected_len + random_below(40) : random_below(expected_len + 1);
    char *buffer = memset(at_an_end(output_pages, capacity), '#', capacity);
    CHECK_STATUS(weft_format_into(weft_text(format), WEFT_ARGS(number, text), buffer, capacity, &len), expected_len < capacity ? WEFT_OK : WEFT_ERR_BUFFER);
    CHECK_INT(len, expected_len);
    check_output(buffer, capacity, expected, expected_len);
    CHECK_INT(weft_libc_snprintf(memset(buffer, '#', capacity), capacity, format, number, text), expected_len);
    check_output(buffer, capacity, expected, expected_len);
}

int main(void) {
    format_pages = map_guarded(ROOM), text_pages = map_guarded(ROOM), output_pages = map_guarded(2 * ROOM);
    for (size_t left = rounds(40000); left > 0; left--) check_a_format();
    return finish();
}
