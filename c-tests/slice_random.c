// The slice calls against naive ones, on random text of every length and alignment whose input and
// output touch a guard page.

#include "guard_pages.h"

#include <ctype.h>

enum { MOST = 400, ROOM = 12 * MOST };

// From Unicode's data. Letters of one `group` fold alike. No two of these join into one character.
static const struct letter {
    const char *text, *upper;
    int group;
    size_t columns;
} letters[] = {
    {"a", "A", 1, 1}, {"A", "A", 1, 1}, {"b", "B", 2, 1}, {"k", "K", 3, 1}, {"K", "K", 3, 1}, {"\u212a", "\u212a", 3, 1},
    {"s", "S", 4, 1}, {"ſ", "S", 4, 1}, {"о", "О", 5, 1}, {"О", "О", 5, 1}, {"\u1c82", "О", 5, 1}, {"р", "Р", 6, 1}, {"Р", "Р", 6, 1},
    {"ⱥ", "Ⱥ", 7, 1}, {"Ⱥ", "Ⱥ", 7, 1}, {"ß", "SS", 8, 1}, {"ẞ", "ẞ", 8, 1}, {"𐐨", "𐐀", 9, 1}, {"𐐀", "𐐀", 9, 1},
    {"ΐ", "Ι\u0308\u0301", 10, 1}, {"日", "日", 11, 2}, {"の", "の", 12, 2}, {"ａ", "Ａ", 13, 2}, {"한", "한", 14, 2}, {"😀", "😀", 15, 2},
    {"\u0301", "\u0301", 16, 0}, {"\xff", "\xff", 17, 1}, {"\xd0", "\xd0", 18, 1}, {"\xe6", "\xe6", 19, 1}, {"\n", "\n", 20, 0},
    {" ", " ", 21, 1}, {"<", "<", 22, 1}, {"\"", "\"", 23, 1}, {"&", "&", 24, 1}, {"%", "%", 25, 1}, {"4", "4", 26, 1}, {"+", "+", 27, 1},
};

typedef struct {
    const struct letter *letters[MOST];
    size_t count, offsets[MOST + 1];
    weft_slice bytes;
} sample;

static guarded text_pages, needle_pages, output_pages;
static char expected[ROOM];
static size_t expected_len;

static void expect(const char *text) {
    memcpy(expected + expected_len, text, strlen(text));
    expected_len += strlen(text);
}

static void lay_out(sample *text, guarded pages) {
    expected_len = text->offsets[0] = 0;
    for (size_t i = 0; i < text->count; i++) {
        expect(text->letters[i]->text);
        text->offsets[i + 1] = expected_len;
    }
    text->bytes = weft_bytes(memcpy(random_below(2) ? pages.start : pages.end - expected_len, expected, expected_len), expected_len);
    expected_len = 0;
}

// `call` ends in `buffer, capacity, &len`, and writes what was expected, or says how long that is.
#define WRITES_EXPECTED(call) \
    do { \
        size_t len, capacity = random_below(3) ? expected_len + random_below(2) * random_below(300) : random_below(expected_len + 1); \
        char *buffer = output_pages.end - capacity; \
        if (CHECK_STATUS(call, capacity < expected_len ? WEFT_ERR_BUFFER : WEFT_OK) && CHECK_INT(len, expected_len) && len <= capacity) { \
            CHECK_SLICE(weft_bytes(buffer, len), weft_bytes(expected, expected_len)); \
        } \
        expected_len = 0; \
    } while (0)

static bool matches(const sample *text, size_t start, const sample *needle, uint32_t flags) {
    if (start + needle->count > text->count) return false;
    for (size_t i = 0; i < needle->count; i++) {
        const struct letter *one = text->letters[start + i], *other = needle->letters[i];
        if (flags & WEFT_STRING_ICASE ? one->group != other->group : one != other) return false;
    }
    return true;
}

static void check_searches(const sample *text, const sample *needle, uint32_t flags) {
    size_t from = random_below(2) ? 0 : random_below(text->count + 1), at, offset;
    for (at = from; at < text->count && !matches(text, at, needle, flags);) at++;
    CHECK_STATUS(weft_slice_find(text->bytes, needle->bytes, text->offsets[from], flags, &offset), at < text->count ? WEFT_OK : WEFT_NONE);
    CHECK_INT(offset, at < text->count ? text->offsets[at] : 0);

    from = text->count - from;
    for (at = from; at != SIZE_MAX && !matches(text, at, needle, flags);) at--;
    CHECK_STATUS(weft_slice_find(text->bytes, needle->bytes, text->offsets[from], flags | WEFT_STRING_REVERSE, &offset), at != SIZE_MAX ? WEFT_OK : WEFT_NONE);
    CHECK_INT(offset, at != SIZE_MAX ? text->offsets[at] : 0);

    const char *replacement = &"<-----------------+>"[random_below(21)];
    for (at = 0; at < text->count;) {
        bool is_match = matches(text, at, needle, flags);
        expect(is_match ? replacement : text->letters[at]->text);
        at += is_match ? needle->count : 1;
    }
    WRITES_EXPECTED(weft_slice_replace(text->bytes, needle->bytes, weft_text(replacement), WEFT_ALL, flags, buffer, capacity, &len));

    weft_string *string;
    weft_iter *iter;
    if (weft_string_new(text->bytes, &string) != WEFT_OK) return;
    if (weft_string_split(string, needle->bytes, WEFT_ALL, flags, &iter) == WEFT_OK) {
        weft_slice piece;
        for (size_t start = 0; start <= text->count; start = at + needle->count) {
            for (at = start; at < text->count && !matches(text, at, needle, flags);) at++;
            CHECK_OK(weft_iter_next(iter, &piece));
            CHECK_SLICE(piece, weft_bytes(text->bytes.ptr + text->offsets[start], text->offsets[at] - text->offsets[start]));
        }
        CHECK_STATUS(weft_iter_next(iter, &piece), WEFT_NONE);
        weft_iter_free(iter);
    }
    weft_string_free(string);
}

static void check_changes(const sample *text) {
    const unsigned char *bytes = (const unsigned char *)text->bytes.ptr;
    size_t columns = 0;
    for (size_t i = 0; i < text->count; i++) {
        expect(text->letters[i]->upper);
        columns += text->letters[i]->columns;
    }
    WRITES_EXPECTED(weft_slice_upper(text->bytes, buffer, capacity, &len));
    CHECK_INT(weft_slice_width(text->bytes), columns);

    for (size_t i = 0; i < text->count; i++) {
        const char *letter = text->letters[i]->text;
        expect(*letter == '<' ? "&lt;" : *letter == '"' ? "&quot;" : *letter == '&' ? "&amp;" : letter);
    }
    WRITES_EXPECTED(weft_slice_escape_html(text->bytes, buffer, capacity, &len));

    for (size_t i = 0; i < text->bytes.len; i++) {
        char piece[4] = {bytes[i] == ' ' ? '+' : (char)bytes[i]};
        if (bytes[i] != ' ' && !isalnum(bytes[i])) sprintf(piece, "%%%02X", bytes[i]);
        expect(piece);
    }
    WRITES_EXPECTED(weft_slice_encode_uri(text->bytes, WEFT_STRING_URI_FORM, buffer, capacity, &len));

    for (size_t i = 0; i < text->bytes.len; i++) {
        char byte = bytes[i] == '+' ? ' ' : (char)bytes[i];
        if (byte == '%' && i + 2 < text->bytes.len && isxdigit(bytes[i + 1]) && isxdigit(bytes[i + 2])) {
            byte = (char)strtol((char[]){(char)bytes[i + 1], (char)bytes[i + 2], 0}, NULL, 16);
            i += 2;
        }
        expected[expected_len++] = byte;
    }
    WRITES_EXPECTED(weft_slice_decode_uri(text->bytes, WEFT_STRING_URI_FORM, buffer, capacity, &len));
}

int main(void) {
    static sample text, needle;
    text_pages = map_guarded(ROOM), needle_pages = map_guarded(ROOM), output_pages = map_guarded(2 * ROOM);
    for (size_t round = 0, last = rounds(12000); round < last; round++) {
        // Few letters, most of them neighbours in the table, so that near misses and periods are common.
        size_t alphabet[6], size = 1 + random_below(COUNT(alphabet)), first = random_below(COUNT(letters));
        for (size_t i = 0; i < size; i++) alphabet[i] = (random_below(3) ? first + i : random_below(COUNT(letters))) % COUNT(letters);
        size_t rarity = random_below(2) ? 1 : 1 + random_below(40);
        text.count = random_below(random_below(3) ? 80 : MOST / 2);
        for (size_t i = 0; i < text.count; i++) text.letters[i] = &letters[alphabet[random_below(rarity) ? 0 : random_below(size)]];
        size_t start = random_below(text.count + 1);
        needle.count = 1 + random_below(random_below(2) ? 5 : 45);
        for (size_t i = 0; i < needle.count; i++) {
            bool is_copied = start + i < text.count && random_below(2 * needle.count);
            needle.letters[i] = is_copied ? text.letters[start + i] : &letters[alphabet[random_below(size)]];
        }
        lay_out(&text, text_pages);
        lay_out(&needle, needle_pages);
        check_searches(&text, &needle, WEFT_STRING_ICASE);
        // An exact search goes by bytes, and would find a stray one inside a character.
        if (strcmp(needle.letters[needle.count - 1]->text, "\xd0") && strcmp(needle.letters[needle.count - 1]->text, "\xe6")) {
            check_searches(&text, &needle, 0);
        }
        check_changes(&text);
    }
    return finish();
}
