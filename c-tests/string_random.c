// Indexing, find, split, replace and case on seeded random text, against naive versions that work
// on arrays of letters.

#include "string_check.h"

// Letters of every length, some of which change it with their case. `kind` groups those that differ
// only in case.
static const struct {
    const char *text, *upper, *lower;
    int kind;
} letters[] = {
    {"k", "K", "k", 0}, {"K", "K", "k", 0}, {"\u212a", "\u212a", "k", 0}, {"я", "Я", "я", 1},
    {"Я", "Я", "я", 1}, {" ", " ", " ", 2}, {"日", "日", "日", 3},        {"𐐨", "𐐀", "𐐨", 4},
    {"𐐀", "𐐀", "𐐨", 4}, {"ß", "SS", "ß", 5}, {"ⱥ", "Ⱥ", "ⱥ", 6},          {"Ⱥ", "Ⱥ", "ⱥ", 6},
};

enum { LONGEST = 3000 };

typedef struct {
    size_t count, letter[LONGEST], offset[LONGEST + 1];
    char bytes[4 * LONGEST];
} sample;

static sample text, needle;
static char expected[1 << 16];
static size_t expected_len;

// Draws on the first `variety` letters: with few, needles overlap themselves and match often.
static void draw(sample *into, size_t count, size_t variety) {
    into->count = count;
    for (size_t i = 0; i < count; i++) {
        const char *letter = letters[into->letter[i] = random_below(variety)].text;
        memcpy(into->bytes + into->offset[i], letter, strlen(letter));
        into->offset[i + 1] = into->offset[i] + strlen(letter);
    }
}

static weft_slice between(const sample *of, size_t start, size_t end) {
    return weft_bytes(of->bytes + of->offset[start], of->offset[end] - of->offset[start]);
}

static void expect(weft_slice part) {
    memcpy(expected + expected_len, part.ptr, part.len);
    expected_len += part.len;
}

static weft_slice all_expected(void) {
    weft_slice all = weft_bytes(expected, expected_len);
    expected_len = 0;
    return all;
}

static bool matches_at(size_t at, uint32_t flags) {
    if (at + needle.count > text.count) return false;
    for (size_t i = 0; i < needle.count; i++) {
        size_t have = text.letter[at + i], want = needle.letter[i];
        if (flags & WEFT_STRING_ICASE ? letters[have].kind != letters[want].kind : have != want) return false;
    }
    return true;
}

static void check_indexing(const weft_string *string) {
    size_t start = random_below(text.count + 1), end = start + random_below(text.count - start + 1), number;
    weft_slice character;
    CHECK_INT(weft_string_char_count(string), text.count);
    CHECK_SLICE(weft_string_mid(string, (ptrdiff_t)start, end - start), between(&text, start, end));
    CHECK_SLICE(weft_string_left(string, end), between(&text, 0, end));
    CHECK_SLICE(weft_string_right(string, text.count - start), between(&text, start, text.count));
    CHECK(weft_string_byte_offset(string, (ptrdiff_t)end, &number) == WEFT_OK && number == text.offset[end]);
    if (start == text.count) return;
    CHECK_OK(weft_string_at(string, (ptrdiff_t)start - (ptrdiff_t)text.count, &character));
    CHECK_SLICE(character, between(&text, start, start + 1));
    CHECK(weft_string_char_index(string, text.offset[start] + random_below(character.len), &number) == WEFT_OK && number == start);
}

static void check_find(const weft_string *string, uint32_t flags) {
    size_t from = random_below(text.count + 1), at = from, index;
    while (at <= text.count && !matches_at(at, flags)) at += flags & WEFT_STRING_REVERSE ? SIZE_MAX : 1;
    weft_status status = weft_string_find(string, between(&needle, 0, needle.count), from, flags, &index);
    if (CHECK_STATUS(status, at <= text.count ? WEFT_OK : WEFT_NONE) && status == WEFT_OK) CHECK_INT(index, at);
}

static void check_split_and_replace(const weft_string *string, uint32_t flags) {
    size_t count = random_below(2) ? WEFT_ALL : random_below(4), done = 0;
    for (size_t at = 0, cuts = 0; at < text.count && cuts < count;) {
        if (matches_at(at, flags)) {
            expect(between(&text, done, at));
            expect(LITERAL("|"));
            done = at += needle.count;
            cuts++;
        } else {
            at++;
        }
    }
    expect(between(&text, done, text.count));
    expect(LITERAL("|"));
    weft_slice pieces = all_expected(), separator = between(&needle, 0, needle.count);
    weft_iter *iter;
    weft_string *replaced;
    CHECK_OK(weft_string_split(string, separator, count, flags, &iter));
    CHECK_SLICE(drain(iter), pieces);
    CHECK_OK(weft_string_replace(string, separator, LITERAL("|"), count, flags, &replaced));
    TAKE_STRING(replaced, weft_bytes(pieces.ptr, pieces.len - 1));
}

static void check_fold(const weft_string *string) {
    size_t size = 1 + random_below(150);
    weft_iter *iter;
    for (size_t at = 0; at < text.count; at += size) {
        expect(between(&text, at, at + size < text.count ? at + size : text.count));
        expect(LITERAL("|"));
    }
    CHECK_OK(weft_string_fold(string, size, 0, &iter));
    CHECK_SLICE(drain(iter), all_expected());
}

static void check_case(const weft_string *string) {
    weft_string *changed;
    for (size_t i = 0; i < text.count; i++) expect(weft_text(letters[text.letter[i]].upper));
    CHECK_OK(weft_string_upper(string, &changed));
    TAKE_STRING(changed, all_expected());
    for (size_t i = 0; i < text.count; i++) expect(weft_text(letters[text.letter[i]].lower));
    CHECK_OK(weft_string_lower(string, &changed));
    TAKE_STRING(changed, all_expected());
}

int main(void) {
    for (size_t round = 0; round < rounds(3000); round++) {
        size_t variety = 1 + random_below(COUNT(letters));
        draw(&text, random_below(round % 3 ? 40 : LONGEST), variety);
        const weft_string *string = string_of(between(&text, 0, text.count));
        for (int i = 0; i < 8; i++) {
            uint32_t flags = (uint32_t)random_below(4);
            draw(&needle, 1 + random_below(7), variety);
            check_find(string, flags);
            check_indexing(string);
            if (i == 0) check_split_and_replace(string, flags & WEFT_STRING_ICASE);
        }
        check_fold(string);
        check_case(string);
    }
    return finish();
}
