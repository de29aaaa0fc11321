// Text with no handle, case by case. slice_random.c and tests/text.py try it at length.

#include "check.h"

static char buffer[64];
static size_t len;

#define INTO buffer, sizeof buffer, &len
#define WRITES(call, literal) (CHECK_OK(call), CHECK_TEXT(weft_bytes(buffer, len), literal))

enum { ICASE = WEFT_STRING_ICASE, REVERSE = WEFT_STRING_REVERSE, NOWHERE = -1 };

static void finding(void) {
    static const struct {
        weft_slice text, needle;
        size_t from;
        uint32_t flags;
        int offset;
    } cases[] = {
        {LITERAL_INIT("мир мир"), LITERAL_INIT("мир"), 1, 0, 7},
        {LITERAL_INIT("мир мир"), LITERAL_INIT("МИР"), 0, 0, NOWHERE},
        {LITERAL_INIT("мир мир"), LITERAL_INIT("МИР"), WEFT_ALL, ICASE | REVERSE, 7},
        {LITERAL_INIT("мир мир"), LITERAL_INIT("мир"), 6, REVERSE, 0},
        {LITERAL_INIT("a\0\xff\0b"), LITERAL_INIT("\xff\0B"), 0, ICASE, 2},
        {LITERAL_INIT("\xe9"), LITERAL_INIT("\xc9"), 0, ICASE, NOWHERE},
        {LITERAL_INIT("é"), LITERAL_INIT("\xa9"), 0, 0, 1},
        {LITERAL_INIT("é"), LITERAL_INIT("\xa9"), 0, ICASE, NOWHERE},
        {LITERAL_INIT("10 \u212a"), LITERAL_INIT(" k"), 0, ICASE, 2},
        {LITERAL_INIT("Straße"), LITERAL_INIT("SS"), 0, ICASE, NOWHERE},
        {LITERAL_INIT("a\U00016ea0"), LITERAL_INIT("\U00016ebb"), 0, ICASE, 1},
        {LITERAL_INIT("ab"), LITERAL_INIT(""), 2, 0, 2},
        {LITERAL_INIT("ab"), LITERAL_INIT(""), 3, 0, NOWHERE},
        {LITERAL_INIT("ab"), LITERAL_INIT(""), WEFT_ALL, REVERSE, 2},
        {{NULL, 0}, {NULL, 0}, 0, ICASE, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        size_t offset;
        weft_status status = weft_slice_find(cases[i].text, cases[i].needle, cases[i].from, cases[i].flags, &offset);
        CHECK_STATUS(status, cases[i].offset == NOWHERE ? WEFT_NONE : WEFT_OK);
        if (status == WEFT_OK) CHECK_INT(offset, cases[i].offset);
    }
    CHECK_FAILS(weft_slice_find(LITERAL("a"), LITERAL("a"), 0, WEFT_STRING_CHOP, &len), WEFT_ERR_ARGUMENT, "unknown flags");
}

static void comparing(void) {
    weft_slice rest;
    int order;
    CHECK(weft_slice_starts_with(LITERAL("\u212aey\xff"), LITERAL("kE"), ICASE, &rest) == WEFT_OK && CHECK_TEXT(rest, "y\xff"));
    CHECK(weft_slice_ends_with(LITERAL("\xff.TXT"), LITERAL(".txt"), ICASE, &rest) == WEFT_OK && CHECK_TEXT(rest, "\xff"));
    CHECK_STATUS(weft_slice_starts_with(LITERAL("a"), LITERAL("ab"), 0, NULL), WEFT_NONE);
    CHECK_STATUS(weft_slice_ends_with(LITERAL("a.TXT"), LITERAL(".txt"), 0, NULL), WEFT_NONE);
    CHECK(weft_slice_compare(LITERAL("a\xff"), LITERAL("ab"), 0, &order) == WEFT_OK && order == 1);
    CHECK(weft_slice_compare(LITERAL("Z"), LITERAL("a"), 0, &order) == WEFT_OK && order == -1);
    CHECK(weft_slice_compare(LITERAL("ΟΔΟΣ\x80"), LITERAL("οδος\x80"), ICASE, &order) == WEFT_OK && order == 0);
    CHECK(weft_slice_compare(LITERAL("\x80"), LITERAL("😀"), ICASE, &order) == WEFT_OK && order == 1);
    CHECK(weft_slice_strip(LITERAL("\u3000 \xa0x\x85\t"), 0, &rest) == WEFT_OK && CHECK_TEXT(rest, "\xa0x\x85"));
    CHECK(weft_slice_strip(LITERAL(" x\u00a0"), WEFT_STRING_RIGHT, &rest) == WEFT_OK && CHECK_TEXT(rest, " x"));
    CHECK_FAILS(weft_slice_strip(weft_bytes(NULL, 1), 0, &rest), WEFT_ERR_ARGUMENT, "text is NULL");
}

static void splitting(void) {
    static const struct {
        weft_slice text, separator;
        uint32_t flags;
        weft_status status;
        weft_slice head, tail;
    } cases[] = {
        {LITERAL_INIT("a=b=c"), LITERAL_INIT("="), 0, WEFT_OK, LITERAL_INIT("a"), LITERAL_INIT("b=c")},
        {LITERAL_INIT("a=b=c"), LITERAL_INIT("="), REVERSE, WEFT_OK, LITERAL_INIT("a=b"), LITERAL_INIT("c")},
        {LITERAL_INIT("a,"), LITERAL_INIT(","), 0, WEFT_OK, LITERAL_INIT("a"), LITERAL_INIT("")},
        {LITERAL_INIT("a"), LITERAL_INIT(","), 0, WEFT_NONE, LITERAL_INIT("a"), LITERAL_INIT("")},
        {LITERAL_INIT("a"), LITERAL_INIT(","), REVERSE, WEFT_NONE, LITERAL_INIT(""), LITERAL_INIT("a")},
        {LITERAL_INIT("1 \u212aM 2"), LITERAL_INIT(" km "), ICASE, WEFT_OK, LITERAL_INIT("1"), LITERAL_INIT("2")},
        {LITERAL_INIT("éя日"), LITERAL_INIT(""), 0, WEFT_OK, LITERAL_INIT("é"), LITERAL_INIT("я日")},
        {LITERAL_INIT("éя日"), LITERAL_INIT(""), REVERSE, WEFT_OK, LITERAL_INIT("éя"), LITERAL_INIT("日")},
        {LITERAL_INIT("é"), LITERAL_INIT(""), 0, WEFT_NONE, LITERAL_INIT("é"), LITERAL_INIT("")},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_slice head, tail;
        CHECK_STATUS(weft_slice_split_once(cases[i].text, cases[i].separator, cases[i].flags, &head, &tail), cases[i].status);
        CHECK_SLICE(head, cases[i].head);
        CHECK_SLICE(tail, cases[i].tail);
    }
}

static void taking(void) {
    weft_slice text = LITERAL("one\r\n\ntwo\r\nthree\r"), item;
    CHECK(weft_slice_next_line(&text, 0, &item) == WEFT_OK && CHECK_TEXT(item, "one\r\n"));
    CHECK_FAILS(weft_slice_next_line(&text, ICASE, &item), WEFT_ERR_ARGUMENT, "unknown flags");
    static const char *const lines[] = {"", "two", "three\r"};
    for (size_t i = 0; i < COUNT(lines); i++) {
        CHECK(weft_slice_next_line(&text, WEFT_STRING_CHOP, &item) == WEFT_OK && CHECK_SLICE(item, weft_text(lines[i])));
    }
    CHECK_STATUS(weft_slice_next_line(&text, 0, &item), WEFT_NONE);

    static const char *const clusters[] = {
        "e\u0301\u0323", "\r\n", "🇯🇵", "🇫🇷", "🇯", "👩🏽\u200d👩\u200d👧\u200d👦", "क्षि", "\u1112\u1161\u11ab", "\xff", "\u0301", "\xe6", "\x97", "\u0600a", "b",
    };
    char all[200] = "";
    for (size_t i = 0; i < COUNT(clusters); i++) strcat(all, clusters[i]);
    text = weft_text(all);
    for (size_t i = 0; i < COUNT(clusters); i++) {
        CHECK(weft_slice_next_cluster(&text, &item) == WEFT_OK && CHECK_SLICE(item, weft_text(clusters[i])));
    }
    CHECK_STATUS(weft_slice_next_cluster(&text, &item), WEFT_NONE);

    static const uint32_t codes[] = {0, 0xe9, 0x1f600, 0xfffd, 0xfffd, 0xfffd, 0xfffd, 0xfffd, 'a'};
    uint32_t code;
    text = LITERAL("\0é😀\xc0\x80\xed\xa0\x80" "a");
    for (size_t i = 0; i < COUNT(codes); i++) CHECK(weft_slice_next_char(&text, &code) == WEFT_OK && code == codes[i]);
    CHECK_STATUS(weft_slice_next_char(&text, &code), WEFT_NONE);
    CHECK_FAILS(weft_slice_next_char(NULL, &code), WEFT_ERR_ARGUMENT, "text is NULL");
}

static void measuring(void) {
    CHECK_INT(weft_slice_width(LITERAL("a日\xff\te\u0301👍🏽")), 7);
    // From libxxhash 0.8.1.
    static const struct {
        size_t len;
        uint64_t seed, hash;
    } cases[] = {
        {0, 0x0u, 0x2d06800538d394c2u}, {3, 0x0u, 0x5f4299fc161c9cbbu}, {3, 0x1u, 0x3b3b85a968c7f81du}, {12, 0x2au, 0x24f7f09ad46cdfc7u},
        {100, 0x7u, 0xf99b79905a88dc51u}, {200, 0x7u, 0x68decbfb306ebdf2u}, {1000, 0xffffffffffffffffu, 0x0b11f8e19143a7f5u},
    };
    char bytes[1000];
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = (char)(i % 251);
    for (size_t i = 0; i < COUNT(cases); i++) CHECK(weft_slice_hash(weft_bytes(bytes, cases[i].len), cases[i].seed) == cases[i].hash);
}

static void writing(void) {
    WRITES(weft_slice_upper(LITERAL("straße\xe9"), INTO), "STRASSE\xe9");
    WRITES(weft_slice_lower(LITERAL("ΟΔΟΣ\xc9\U00016ea0"), INTO), "οδος\xc9\U00016ebb");
    WRITES(weft_slice_capitalize(LITERAL("ﬁsh"), INTO), "Fish");
    WRITES(weft_slice_casefold(LITERAL("Maße"), INTO), "masse");
    WRITES(weft_slice_normalize(LITERAL("e\u0301\xff\u0301²"), WEFT_NFKC, INTO), "é\xff\u0301" "2");
    WRITES(weft_slice_normalize(LITERAL("é²"), WEFT_NFD, INTO), "e\u0301²");
    WRITES(weft_slice_replace(LITERAL("aXa\xffxa"), LITERAL("xa"), LITERAL("-"), WEFT_ALL, ICASE, INTO), "a-\xff-");
    WRITES(weft_slice_replace(LITERAL("é\xff"), LITERAL(""), LITERAL("."), WEFT_ALL, 0, INTO), ".é.\xff.");
    WRITES(weft_slice_encode_uri(LITERAL("http://[::1]/p q#top"), WEFT_STRING_URI_WHOLE, INTO), "http://[::1]/p%20q#top");
    WRITES(weft_slice_encode_uri(LITERAL("http://[::1]/p#top"), 0, INTO), "http://%5B::1%5D/p%23top");
    WRITES(weft_slice_decode_uri(LITERAL("%83z+%4"), 0, INTO), "\x83z+%4");
    WRITES(weft_slice_escape_html(LITERAL("<\xff>"), INTO), "&lt;\xff&gt;");
    WRITES(weft_slice_unescape_html(LITERAL("&eacute;\xff&amp;lt;"), INTO), "é\xff&lt;");
    CHECK_FAILS(weft_slice_encode_uri(LITERAL("a"), WEFT_STRING_URI_WHOLE | WEFT_STRING_URI_FORM, INTO), WEFT_ERR_ARGUMENT, "both");
    CHECK_FAILS(weft_slice_normalize(LITERAL("a"), 4, INTO), WEFT_ERR_ARGUMENT, "normal form 4");
    CHECK_INT(len, 0);
    CHECK_FAILS(weft_slice_upper(LITERAL("ŉ"), NULL, 0, &len), WEFT_ERR_BUFFER, "needs 3 bytes");
    CHECK_INT(len, 3);
    CHECK_OK(weft_slice_upper(LITERAL(""), NULL, 0, NULL));
}

// For every character and what it maps to, slices and regexes say alike whether case is all that differs.
static void regexes_fold_alike(void) {
    weft_status (*const changes[])(weft_slice, char *, size_t, size_t *) = {weft_slice_upper, weft_slice_lower};
    size_t pairs = 0;
    for (uint32_t code = 0x1ffff, step = getenv("WEFT_TEST_BRIEF") ? 31 : 1; code > step; code -= step) {
        weft_string *string;
        if (weft_string_chr(code, &string) != WEFT_OK) continue;
        weft_slice character = weft_string_view(string);
        for (size_t i = 0; i < COUNT(changes); i++) {
            if (changes[i](character, INTO) != WEFT_OK || same_slice(weft_bytes(buffer, len), character)) continue;
            weft_regex *regex;
            weft_span found;
            int order;
            CHECK_OK(weft_regex_new(character, WEFT_REGEX_ICASE, &regex));
            CHECK_OK(weft_slice_compare(character, weft_bytes(buffer, len), ICASE, &order));
            bool matches = weft_regex_find(regex, weft_bytes(buffer, len), 0, 0, &found, 1) == WEFT_OK && found.end - found.start == len;
            if (!CHECK(matches == (order == 0))) show_slice("for", character);
            weft_regex_free(regex);
            pairs++;
        }
        weft_string_free(string);
    }
    CHECK(pairs > rounds(2800));
}

int main(void) {
    finding();
    comparing();
    splitting();
    taking();
    measuring();
    writing();
    regexes_fold_alike();
    return finish();
}
