// What the engine does with each construct, where the oracles' calls differ from ours or cannot
// follow: iteration, names, flags for searching, and limits. The matches are PCRE2's.

#include "regex_check.h"

// Checks the items, each followed by '|', and frees the iterator.
static bool take_items(weft_iter *iter, const char *expected) {
    weft_binary *joined;
    weft_slice item;
    CHECK_OK(weft_binary_new(LITERAL(""), &joined));
    while (weft_iter_next(iter, &item) == WEFT_OK) {
        CHECK(weft_binary_append(joined, item) == WEFT_OK && weft_binary_append(joined, LITERAL("|")) == WEFT_OK);
    }
    weft_iter_free(iter);
    return TAKE_BINARY(joined, weft_text(expected));
}

static void all_matches(void) {
    enum { NOT_BOL = WEFT_REGEX_NOT_BOL, NOT_EOL = WEFT_REGEX_NOT_EOL, LINEAR = WEFT_REGEX_LINEAR };
    static const struct {
        const char *pattern;
        uint32_t compiling, searching;
        const char *subject, *matches;
    } cases[] = {
        {"\\G\\d", 0, 0, "12a3", "1|2|"},
        {"(?:\\G,|x)\\w", 0, 0, ",a,b ,cxd,e", ",a|,b|xd|,e|"},
        {"\\$\\K\\d+", 0, 0, "1 $23 $4", "23|4|"},
        {"a\\K", 0, 0, "aab", "||"},
        {"\"[^\"]*\"(*SKIP)(*FAIL)|\\w+", 0, 0, "a \"b c\" d", "a|d|"},
        {"aa(*SKIP)b|a", 0, 0, "aaa", "a|"},
        {"(?!a(*SKIP)b)\\w", 0, 0, "acab", "a|c|b|"},
        {"\\((?:[^()]|(?R))*\\)", 0, 0, "(a(b)) ((c)", "(a(b))|(c)|"},
        {"\\b((\\w)(?1)\\2|\\w?)\\b(?<=\\w)", 0, 0, "level abca", "level|||"},
        {"(?(DEFINE)(?<byte>25[0-5]|2[0-4]\\d|1?\\d?\\d))(?&byte)\\.(?&byte)\\b", 0, 0, "1.256 10.255", "10.255|"},
        {"(<)?\\w(?(1)>|;)", 0, 0, "<a> b; <c;", "<a>|b;|c;|"},
        {"(?(?=\\d)\\d\\d|[a-z])", 0, 0, "1a23", "a|23|"},
        {"(?|(a)|(b))\\1", 0, 0, "aa ab bb", "aa|bb|"},
        {"(?<=^#.*)\\d", LINEAR, 0, "# 1 2\n3", "1|2|"},
        {"(?<!é+ )\\d", LINEAR, 0, "éé 1 2", "2|"},
        {"<(?:(?!->).)*->", 0, 0, "<a-é--> b-> <-\n-> <->", "<a-é-->|<->|"},
        {"'(?:[^']|'')*'|(?:(?!é)\\w)+", 0, 0, "'a''b' èaéb", "'a''b'|èa|b|"},
        {"(?>a|ab)c|b++", LINEAR, 0, "abc ac", "b|ac|"},
        {"(?:a|bc){30}", 0, 0, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaabca", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaabc|"},
        {"a|ab|abc", WEFT_REGEX_POSIX, 0, "abcab", "abc|ab|"},
        {"(a|ab)(c|bcd)?", WEFT_REGEX_POSIX, 0, "abcd abc", "abcd|abc|"},
        {"\\w+", WEFT_REGEX_ASCII, 0, "né1", "n|1|"},
        {"^\\w|\\w$", 0, NOT_BOL, "ab", "b|"},
        {"^\\w|\\w$", 0, NOT_EOL, "ab", "a|"},
        {"\\A\\w|\\w\\z", 0, NOT_BOL | NOT_EOL, "ab", "a|b|"},
        {"^\\w|\\w$", WEFT_REGEX_MULTILINE, NOT_BOL | NOT_EOL, "ab\ncd", "b|c|"},
        {"\\w$", WEFT_REGEX_PCRE, NOT_EOL, "a\n", ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_regex *regex = compile(cases[i].pattern, cases[i].compiling);
        // Enough for it to be tuned on the way.
        for (size_t use = 0; use < rounds(1000); use++) {
            weft_iter *matches;
            CHECK_OK(weft_regex_find_all(regex, weft_text(cases[i].subject), cases[i].searching, &matches));
            if (take_items(matches, cases[i].matches)) continue;
            show_slice("pattern", weft_text(cases[i].pattern));
            break;
        }
        weft_regex_free(regex);
    }
}

static void a_split_may_keep_its_separators(void) {
    static const struct {
        const char *pattern, *subject;
        size_t count;
        const char *items;
    } cases[] = {
        {"[-+]", "1+2-", WEFT_ALL, "1|+|2|-||"},
        {", *", "a, b,c", 1, "a|, |b,c|"},
        {"x*", "é", WEFT_ALL, "||é|||"},
        {",", "", WEFT_ALL, "|"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_regex *regex = compile(cases[i].pattern, 0);
        weft_iter *items;
        CHECK_OK(weft_regex_split(regex, weft_text(cases[i].subject), cases[i].count, WEFT_REGEX_KEEP_SEPARATORS, &items));
        take_items(items, cases[i].items);
        CHECK_FAILS(weft_regex_find_all(regex, LITERAL(""), WEFT_REGEX_KEEP_SEPARATORS, &items), WEFT_ERR_ARGUMENT, "unknown flags");
        weft_regex_free(regex);
    }
}

static void a_shared_name_means_a_group_that_took_part(void) {
    static const struct {
        uint32_t flags;
        const char *result;
    } cases[] = {{0, "[a] [b] [a]"}, {WEFT_REGEX_ONIGURUMA, "[a] [b] [b]"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_regex *regex = compile("(?=\\w)(?<x>a)?(?<x>b)?", cases[i].flags);
        weft_string *result;
        weft_match *match;
        weft_slice text;
        size_t index;
        CHECK(weft_regex_group_index(regex, LITERAL("x"), &index) == WEFT_OK && index == 1);
        CHECK(weft_regex_group_name(regex, 2, &text) == WEFT_OK && same_slice(text, LITERAL("x")));
        CHECK_OK(weft_regex_substitute(regex, LITERAL("a b ab"), LITERAL("[\\k<x>]"), WEFT_ALL, 0, &result, NULL));
        TAKE_STRING(result, weft_text(cases[i].result));
        CHECK(weft_match_new(&match) == WEFT_OK && weft_regex_match(regex, LITERAL("b"), 0, 0, match) == WEFT_OK);
        CHECK(weft_match_named(match, LITERAL("x"), &text) == WEFT_OK && same_slice(text, LITERAL("b")));
        CHECK_OK(weft_regex_match(regex, LITERAL("c"), 0, 0, match));
        CHECK_STATUS(weft_match_named(match, LITERAL("x"), &text), WEFT_NONE);
        weft_match_free(match);
        weft_regex_free(regex);
    }
}

// The memo stands in for most of these look-aheads, which are still to set their groups.
static void a_look_ahead_keeps_its_last_groups(void) {
    char *subject = repeated("b", "a", 600, "c");
    weft_span spans[3];
    weft_regex *regex = compile("^b(?:(?=(a+?)+(c))a)*aaac", 0);
    CHECK_OK(weft_regex_find(regex, weft_text(subject), 0, 0, spans, 3));
    CHECK(spans[1].start == 600 && spans[1].end == 601 && spans[2].start == 601);
    weft_regex_free(regex);
    regex = compile("^(?:(?=(b)?(a*?)c).)*aaac", 0);
    CHECK_OK(weft_regex_find(regex, weft_text(subject), 0, 0, spans, 3));
    CHECK(spans[1].start == 0 && spans[1].end == 1 && spans[2].start == 597 && spans[2].end == 601);
    weft_regex_free(regex);
    free(subject);
}

static void endless_recursion_is_an_error(void) {
    weft_regex *regex;
    CHECK_FAILS(weft_regex_new(LITERAL("x((?1)a|b)"), 0, &regex), WEFT_ERR_SYNTAX, "endless left recursion");
    CHECK_INT(weft_last_error_offset(), 2);
    regex = compile("(a|(?2)b)(c?(?1))", 0);
    CHECK_OK(weft_regex_find(regex, LITERAL("aa"), 0, 0, NULL, 0));
    CHECK_FAILS(weft_regex_find(regex, LITERAL("-aa"), 0, 0, NULL, 0), WEFT_ERR_LIMIT, "endless left recursion");
    weft_regex_free(regex);
}

static void one_dialect_at_most(void) {
    weft_regex *regex;
    CHECK_FAILS(weft_regex_new(LITERAL("a"), WEFT_REGEX_PCRE | WEFT_REGEX_POSIX, &regex), WEFT_ERR_ARGUMENT, "more than one dialect");
    CHECK_FAILS(weft_regex_new(LITERAL("a"), WEFT_REGEX_NOT_BOL, &regex), WEFT_ERR_ARGUMENT, "unknown flags");
}

int main(void) {
    all_matches();
    a_split_may_keep_its_separators();
    a_shared_name_means_a_group_that_took_part();
    a_look_ahead_keeps_its_last_groups();
    endless_recursion_is_an_error();
    one_dialect_at_most();
    return finish();
}
