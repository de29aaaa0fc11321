// Making strings, and selecting and finding in them: on empty, non-ASCII and NUL-holding text.

#include "string_check.h"

#include <pthread.h>

// Five characters, of 1, 2, 1, 3 and 4 bytes.
#define MIXED "aé\0日😀"
#define NOWHERE SIZE_MAX

static void making(void) {
    weft_string *string, *clone;
    size_t count;
    CHECK_OK(weft_string_new(LITERAL(MIXED), &string));
    CHECK_OK(weft_string_clone(string, &clone));
    weft_string_free(string);
    CHECK_INT(weft_string_char_count(clone), 5);
    CHECK(memcmp(weft_string_cstr(clone), MIXED, sizeof MIXED) == 0);
    TAKE_STRING(clone, LITERAL(MIXED));
    GIVES(weft_string_new(weft_bytes(NULL, 0), &made), "");
    CHECK_FAILS(weft_string_clone(NULL, &clone), WEFT_ERR_ARGUMENT, "string is NULL");
    CHECK_FAILS(weft_string_new(weft_bytes(NULL, 1), &string), WEFT_ERR_ARGUMENT, "utf8 is NULL");

    static const char *const bad[] = {"ab\x80", "ab\xc0\x80", "ab\xe6\x97", "ab\xed\xa0\x80", "ab\xf4\x90\x80\x80"};
    for (size_t i = 0; i < COUNT(bad); i++) {
        CHECK_FAILS(weft_string_new(weft_text(bad[i]), &string), WEFT_ERR_ENCODING, "at offset 2");
        CHECK(string == NULL);
        CHECK_FAILS(weft_string_validate(weft_text(bad[i]), &count), WEFT_ERR_ENCODING, "at offset 2");
    }
    CHECK(weft_string_validate(LITERAL(MIXED), &count) == WEFT_OK && count == 5);
    CHECK(weft_string_validate(LITERAL(""), &count) == WEFT_OK && count == 0);
    CHECK_OK(weft_string_validate(LITERAL(MIXED), NULL));

    GIVES(weft_string_chr(0, &made), "\0");
    GIVES(weft_string_chr(0x65e5, &made), "日");
    GIVES(weft_string_chr(0x10ffff, &made), "\xf4\x8f\xbf\xbf");
    CHECK_FAILS(weft_string_chr(0xd800, &string), WEFT_ERR_RANGE, "0xd800");
    CHECK_FAILS(weft_string_chr(0x110000, &string), WEFT_ERR_RANGE, "0x110000");
}

static void indexing(void) {
    static const uint32_t codes[] = {'a', 0xe9, 0, 0x65e5, 0x1f600};
    static const size_t offsets[] = {0, 1, 3, 4, 7, 11}, holders[] = {0, 1, 1, 2, 3, 3, 3, 4, 4, 4, 4, 5};
    static const ptrdiff_t outside[] = {5, -6, PTRDIFF_MAX, PTRDIFF_MIN};
    weft_slice character, picked[3];
    uint32_t code;
    size_t number;
    for (ptrdiff_t i = -5; i < 5; i++) {
        ptrdiff_t at = i < 0 ? i + 5 : i;
        CHECK_OK(weft_string_at(S(MIXED), i, &character));
        CHECK_SLICE(character, weft_bytes(&MIXED[offsets[at]], offsets[at + 1] - offsets[at]));
        CHECK(weft_string_ord(S(MIXED), i, &code) == WEFT_OK && code == codes[at]);
        CHECK(weft_string_byte_offset(S(MIXED), i, &number) == WEFT_OK && number == offsets[at]);
    }
    for (size_t i = 0; i < COUNT(holders); i++) {
        CHECK(weft_string_char_index(S(MIXED), i, &number) == WEFT_OK && number == holders[i]);
    }
    for (size_t i = 0; i < COUNT(outside); i++) {
        CHECK_FAILS(weft_string_at(S(MIXED), outside[i], &character), WEFT_ERR_RANGE, "of 5 characters");
        CHECK_TEXT(character, "");
        CHECK_STATUS(weft_string_ord(S(MIXED), outside[i], &code), WEFT_ERR_RANGE);
    }
    CHECK(weft_string_byte_offset(S(MIXED), 5, &number) == WEFT_OK && number == 11);
    CHECK(weft_string_byte_offset(S(""), 0, &number) == WEFT_OK && number == 0);
    CHECK(weft_string_char_index(S(""), 0, &number) == WEFT_OK && number == 0);
    CHECK_FAILS(weft_string_byte_offset(S(MIXED), 6, &number), WEFT_ERR_RANGE, "index 6");
    CHECK_FAILS(weft_string_char_index(S(MIXED), 12, &number), WEFT_ERR_RANGE, "offset 12");
    CHECK_STATUS(weft_string_at(S(""), 0, &character), WEFT_ERR_RANGE);
    CHECK_STATUS(weft_string_ord(S(""), 0, &code), WEFT_ERR_RANGE);
    CHECK_FAILS(weft_string_at(S("a"), 0, NULL), WEFT_ERR_ARGUMENT, "out is NULL");
    CHECK_FAILS(weft_string_at(NULL, 0, &character), WEFT_ERR_ARGUMENT, "string is NULL");

    CHECK_OK(weft_string_pick(S(MIXED), (ptrdiff_t[]){-1, 2, 1}, 3, picked));
    CHECK_TEXT(picked[0], "😀");
    CHECK_TEXT(picked[1], "\0");
    CHECK_TEXT(picked[2], "é");
    CHECK_FAILS(weft_string_pick(S(MIXED), (ptrdiff_t[]){0, 9, 1}, 3, picked), WEFT_ERR_RANGE, "index 9");
    for (size_t i = 0; i < 3; i++) CHECK_TEXT(picked[i], "");
    CHECK_OK(weft_string_pick(S(""), NULL, 0, NULL));
    CHECK_FAILS(weft_string_pick(S("a"), NULL, 1, picked), WEFT_ERR_ARGUMENT, "indexes is NULL");
}

static void parts(void) {
    CHECK_TEXT(weft_string_left(S(MIXED), 3), "aé\0");
    CHECK_TEXT(weft_string_left(S(MIXED), WEFT_ALL), MIXED);
    CHECK_TEXT(weft_string_left(S(MIXED), 0), "");
    CHECK_TEXT(weft_string_right(S(MIXED), 3), "\0日😀");
    CHECK_TEXT(weft_string_right(S(MIXED), 6), MIXED);
    CHECK_TEXT(weft_string_right(S(MIXED), 0), "");
    CHECK_TEXT(weft_string_mid(S(MIXED), 1, 3), "é\0日");
    CHECK_TEXT(weft_string_mid(S(MIXED), -2, WEFT_ALL), "日😀");
    CHECK_TEXT(weft_string_mid(S(MIXED), PTRDIFF_MIN, 2), "aé");
    CHECK_TEXT(weft_string_mid(S(MIXED), PTRDIFF_MAX, WEFT_ALL), "");
    for (int i = 0; i < 2; i++) {
        const weft_string *nothing = i ? S("") : NULL;
        CHECK_TEXT(weft_string_left(nothing, 1), "");
        CHECK_TEXT(weft_string_right(nothing, 1), "");
        CHECK_TEXT(weft_string_mid(nothing, -1, 1), "");
        CHECK_TEXT(weft_string_chop(nothing), "");
        CHECK_INT(weft_string_width(nothing), 0);
    }
    CHECK_TEXT(weft_string_chop(S(MIXED "\r\n")), MIXED);
    CHECK_TEXT(weft_string_chop(S("a\n\n")), "a\n");
    CHECK_TEXT(weft_string_chop(S("a\r")), "a\r");

    weft_slice stripped;
    SELECTS(weft_string_strip(S("\u3000\t\v\u00a0日 本\u2028\xc2\x85\r\n"), 0, &part), "日 本");
    SELECTS(weft_string_strip(S(" \0 a \0 "), WEFT_STRING_LEFT | WEFT_STRING_RIGHT, &part), "\0 a \0");
    SELECTS(weft_string_strip(S(" \n "), WEFT_STRING_RIGHT, &part), "");
    SELECTS(weft_string_strip(S(""), 0, &part), "");
    CHECK_FAILS(weft_string_strip(S("a"), WEFT_STRING_ICASE, &stripped), WEFT_ERR_ARGUMENT, "unknown flags");

    const weft_string *string = S(" borrowed ");
    CHECK(weft_string_strip(string, 0, &stripped) == WEFT_OK && stripped.ptr == weft_string_cstr(string) + 1);
}

static void widths(void) {
    static const struct {
        weft_slice text;
        size_t columns;
    } cases[] = {
        {LITERAL_INIT("abc"), 3}, {LITERAL_INIT("a\t\0\r\n"), 1}, {LITERAL_INIT(MIXED), 6},
        {LITERAL_INIT("ｶﾅカナ"), 6}, {LITERAL_INIT("e\u0301"), 1}, {LITERAL_INIT("\u0301"), 0},
        {LITERAL_INIT("👩\u200d👩\u200d👧"), 2}, {LITERAL_INIT("👍🏽"), 2}, {LITERAL_INIT("🇯🇵🇫🇷"), 4},
        {LITERAL_INIT("❤\ufe0f"), 2}, {LITERAL_INIT("\u1112\u1161\u11ab"), 2},
    };
    for (size_t i = 0; i < COUNT(cases); i++) CHECK_INT(weft_string_width(string_of(cases[i].text)), cases[i].columns);
}

static void finding(void) {
    enum { ICASE = WEFT_STRING_ICASE, REVERSE = WEFT_STRING_REVERSE };
    static const struct {
        weft_slice text, needle;
        size_t from;
        uint32_t flags;
        size_t index;
    } cases[] = {
        {LITERAL_INIT(MIXED), LITERAL_INIT("\0日"), 0, 0, 2},
        {LITERAL_INIT(MIXED), LITERAL_INIT("é"), 2, 0, NOWHERE},
        {LITERAL_INIT(MIXED), LITERAL_INIT(""), 5, 0, 5},
        {LITERAL_INIT(MIXED), LITERAL_INIT(""), 6, 0, NOWHERE},
        {LITERAL_INIT(MIXED), LITERAL_INIT(""), WEFT_ALL, REVERSE | ICASE, 5},
        {LITERAL_INIT(""), LITERAL_INIT(""), 0, 0, 0},
        {LITERAL_INIT(""), LITERAL_INIT("a"), 0, ICASE, NOWHERE},
        {LITERAL_INIT("日本日本日"), LITERAL_INIT("日本日"), WEFT_ALL, REVERSE, 2},
        {LITERAL_INIT("日本日本日"), LITERAL_INIT("日本日"), 1, REVERSE, 0},
        {LITERAL_INIT("да, ДА, Да"), LITERAL_INIT("дА"), 1, ICASE, 4},
        {LITERAL_INIT("да, ДА, Да"), LITERAL_INIT("дА"), 7, ICASE | REVERSE, 4},
        {LITERAL_INIT("5 \u212a ſ"), LITERAL_INIT("k S"), 0, ICASE, 2},
        {LITERAL_INIT("οδός"), LITERAL_INIT("Σ"), 0, ICASE, 3},
        {LITERAL_INIT("Maß"), LITERAL_INIT("ss"), 0, ICASE, NOWHERE},
        {LITERAL_INIT("ıİ"), LITERAL_INIT("i"), 0, ICASE, NOWHERE},
    };
    size_t index;
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_status status = weft_string_find(string_of(cases[i].text), cases[i].needle, cases[i].from, cases[i].flags, &index);
        CHECK_STATUS(status, cases[i].index == NOWHERE ? WEFT_NONE : WEFT_OK);
        if (status == WEFT_OK) CHECK_INT(index, cases[i].index);
    }
    CHECK_FAILS(weft_string_find(S("é"), LITERAL("\xa9"), 0, 0, &index), WEFT_ERR_ENCODING, "needle: invalid UTF-8");
    CHECK_FAILS(weft_string_find(S("a"), LITERAL("a"), 0, WEFT_STRING_CHOP, &index), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_string_find(S("a"), LITERAL("a"), 0, 0, NULL), WEFT_ERR_ARGUMENT, "index is NULL");

    SELECTS(weft_string_starts_with(S(MIXED), LITERAL("aé\0"), 0, &part), "日😀");
    SELECTS(weft_string_starts_with(S("\u212aÉ\0x"), LITERAL("ké"), ICASE, &part), "\0x");
    SELECTS(weft_string_starts_with(S(""), LITERAL(""), 0, &part), "");
    SELECTS(weft_string_ends_with(S(MIXED), LITERAL("\0日😀"), 0, &part), "aé");
    SELECTS(weft_string_ends_with(S("фото.JPG"), LITERAL("О.jpg"), ICASE, &part), "фот");
    SELECTS(weft_string_ends_with(S(""), LITERAL(""), ICASE, &part), "");
    CHECK_STATUS(weft_string_starts_with(S("É"), LITERAL("é"), 0, NULL), WEFT_NONE);
    CHECK_STATUS(weft_string_starts_with(S("a"), LITERAL("A\0"), ICASE, NULL), WEFT_NONE);
    CHECK_STATUS(weft_string_ends_with(S("a"), LITERAL("\0A"), ICASE, NULL), WEFT_NONE);
    CHECK_FAILS(weft_string_starts_with(S("é"), LITERAL("\xc3"), 0, NULL), WEFT_ERR_ENCODING, "prefix");
    CHECK_FAILS(weft_string_ends_with(S("é"), LITERAL("\xa9"), 0, NULL), WEFT_ERR_ENCODING, "suffix");
}

static void comparing(void) {
    static const weft_slice ascending[] = {
        LITERAL_INIT(""), LITERAL_INIT("\0"), LITERAL_INIT("B"), LITERAL_INIT("a"), LITERAL_INIT("a\0"),
        LITERAL_INIT("a\0b"), LITERAL_INIT("é"), LITERAL_INIT("\uff5e"), LITERAL_INIT("😀"),
    };
    int order;
    for (size_t i = 0; i < COUNT(ascending); i++) {
        for (size_t j = 0; j < COUNT(ascending); j++) {
            CHECK_OK(weft_string_compare(string_of(ascending[i]), ascending[j], 0, &order));
            CHECK_INT(order, (i > j) - (i < j));
        }
    }
    CHECK(weft_string_compare(S("ΟΔΟΣ"), LITERAL("οδος"), WEFT_STRING_ICASE, &order) == WEFT_OK && order == 0);
    CHECK(weft_string_compare(S("B"), LITERAL("a"), WEFT_STRING_ICASE, &order) == WEFT_OK && order == 1);
    CHECK_FAILS(weft_string_compare(S("a"), LITERAL("\xff"), 0, &order), WEFT_ERR_ENCODING, "other");
}

enum { THREADS = 4, REPEATS = 2000 };
static pthread_barrier_t together;

// Returns its string if all was right, having freed it.
static void *index_and_free(void *string) {
    bool right = true;
    pthread_barrier_wait(&together);
    for (ptrdiff_t i = REPEATS * 5 - 2; i > 0; i -= 5 * 97) {
        weft_slice character;
        right &= weft_string_at(string, i, &character) == WEFT_OK && same_slice(character, LITERAL("日"));
    }
    weft_string_free(string);
    return right ? string : NULL;
}

static void threads_race_to_build_the_index(void) {
    pthread_barrier_init(&together, NULL, THREADS);
    for (size_t round = 0; round < rounds(100); round++) {
        weft_string *string, *clone;
        pthread_t threads[THREADS];
        CHECK_OK(weft_string_repeat(S(MIXED), REPEATS, &string));
        for (int i = 0; i < THREADS; i++) {
            CHECK(weft_string_clone(string, &clone) == WEFT_OK && pthread_create(&threads[i], NULL, index_and_free, clone) == 0);
        }
        weft_string_free(string);
        for (int i = 0; i < THREADS; i++) {
            void *result;
            CHECK(pthread_join(threads[i], &result) == 0 && result);
        }
    }
    pthread_barrier_destroy(&together);
}

int main(void) {
    making();
    indexing();
    parts();
    widths();
    finding();
    comparing();
    threads_race_to_build_the_index();
    return finish();
}
