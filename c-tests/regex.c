// The regex calls: Gura's examples, groups, iteration, substitution, escaping and misuse.

#include "guard_pages.h"
#include "regex_check.h"

#include <pthread.h>

static weft_slice group(const weft_match *match, size_t index) {
    weft_slice text;
    CHECK_OK(weft_match_group(match, index, &text));
    return text;
}

static weft_slice named(const weft_match *match, const char *name) {
    weft_slice text;
    CHECK_OK(weft_match_named(match, weft_text(name), &text));
    return text;
}

static weft_status put_length(void *user, const weft_match *match, weft_binary *out) {
    char digits[24];
    (void)user;
    snprintf(digits, sizeof digits, "%zu", group(match, 0).len);
    return weft_binary_append(out, weft_text(digits));
}

static void guras_examples(void) {
    weft_match *match;
    weft_string *result;
    size_t replaced;
    CHECK_OK(weft_match_new(&match));

    weft_regex *regex = compile("(\\d\\d):(\\d\\d):(\\d\\d)", 0);
    CHECK_OK(weft_regex_match(regex, LITERAL("12:34:56"), 0, 0, match));
    CHECK_TEXT(group(match, 0), "12:34:56");
    CHECK_TEXT(group(match, 1), "12");
    CHECK_TEXT(group(match, 2), "34");
    CHECK_TEXT(group(match, 3), "56");
    CHECK_STATUS(weft_regex_match(regex, LITERAL("12:34"), 0, 0, match), WEFT_NONE);
    weft_regex_free(regex);

    regex = compile("(?<hour>\\d\\d):(?<min>\\d\\d):(?<sec>\\d\\d)", 0);
    CHECK_OK(weft_regex_match(regex, LITERAL("12:34:56"), 0, 0, match));
    weft_regex_free(regex);
    CHECK_TEXT(named(match, "hour"), "12");
    CHECK_TEXT(named(match, "min"), "34");
    CHECK_TEXT(named(match, "sec"), "56");
    weft_match_free(match);

    regex = compile("[Tt]he", 0);
    CHECK_OK(weft_regex_substitute(regex, LITERAL("The quick brown fox jumps over the lazy dog"), LITERAL("THE"),
                                   WEFT_ALL, 0, &result, NULL));
    TAKE_STRING(result, LITERAL("THE quick brown fox jumps over THE lazy dog"));
    weft_regex_free(regex);

    regex = compile("#+", 0);
    CHECK_OK(weft_regex_substitute_with(regex, LITERAL("### #### ##### ## #####"), put_length, NULL, WEFT_ALL, 0,
                                        &result, &replaced));
    TAKE_STRING(result, LITERAL("3 4 5 2 5"));
    CHECK_INT(replaced, 5);
    weft_regex_free(regex);
}

static bool is_span(weft_span span, size_t start, size_t end) { return span.start == start && span.end == end; }

static void find_fills_the_groups_asked_for(void) {
    weft_regex *regex = compile("\\b(a)|(é)(c)", 0);
    weft_slice subject = LITERAL("xa\0 éc a");
    weft_span spans[6] = {{0, 0}, {0, 0}, {7, 7}};
    CHECK_OK(weft_regex_find(regex, subject, 0, 0, NULL, 0));
    CHECK_OK(weft_regex_find(regex, subject, 1, 0, spans, 2));
    CHECK(is_span(spans[0], 4, 7) && is_span(spans[1], SIZE_MAX, SIZE_MAX) && is_span(spans[2], 7, 7));
    CHECK_OK(weft_regex_find(regex, subject, 4, WEFT_REGEX_ANCHORED, spans, 6));
    CHECK(is_span(spans[2], 4, 6) && is_span(spans[3], 6, 7) && is_span(spans[5], SIZE_MAX, SIZE_MAX));
    CHECK_OK(weft_regex_find(regex, subject, 5, 0, spans, 2));
    CHECK(is_span(spans[1], 8, 9));
    CHECK_STATUS(weft_regex_find(regex, subject, 3, WEFT_REGEX_ANCHORED, spans, 2), WEFT_NONE);
    CHECK(is_span(spans[0], SIZE_MAX, SIZE_MAX) && is_span(spans[1], SIZE_MAX, SIZE_MAX));
    CHECK_STATUS(weft_regex_find(regex, subject, 9, 0, spans, 1), WEFT_NONE);
    CHECK_STATUS(weft_regex_find(regex, weft_bytes(NULL, 0), 0, 0, spans, 1), WEFT_NONE);
    CHECK_FAILS(weft_regex_find(regex, subject, 10, 0, spans, 1), WEFT_ERR_RANGE, "offset 10");
    CHECK_FAILS(weft_regex_find(regex, subject, 0, WEFT_REGEX_ICASE, spans, 1), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_regex_find(regex, subject, 0, 0, NULL, 1), WEFT_ERR_ARGUMENT, "groups is NULL");
    CHECK_FAILS(weft_regex_find(regex, weft_bytes(NULL, 1), 0, 0, NULL, 0), WEFT_ERR_ARGUMENT, "subject is NULL");
    CHECK_FAILS(weft_regex_find(NULL, subject, 0, 0, NULL, 0), WEFT_ERR_ARGUMENT, "regex is NULL");
    weft_regex_free(regex);
    CHECK_FAILS(weft_regex_new(LITERAL("a"), WEFT_REGEX_ANCHORED, &regex), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK(regex == NULL);
}

static void groups_have_indexes_and_names(void) {
    weft_regex *regex = compile("(?<key>\\w+)(=)?(?<value>\\d*)", 0);
    weft_match *match;
    weft_slice text;
    weft_span span;
    size_t index;
    CHECK_INT(weft_regex_group_count(regex), 4);
    CHECK_INT(weft_regex_group_count(NULL), 0);
    CHECK_OK(weft_regex_group_name(regex, 3, &text));
    CHECK_TEXT(text, "value");
    CHECK_STATUS(weft_regex_group_name(regex, 2, &text), WEFT_NONE);
    CHECK_FAILS(weft_regex_group_name(regex, 4, &text), WEFT_ERR_RANGE, "no group 4");
    CHECK_OK(weft_regex_group_index(regex, LITERAL("key"), &index));
    CHECK_INT(index, 1);
    CHECK_STATUS(weft_regex_group_index(regex, LITERAL("ke\xff"), &index), WEFT_NONE);

    CHECK_OK(weft_match_new(&match));
    CHECK_FAILS(weft_match_group(match, 0, &text), WEFT_ERR_VALUE, "the match is empty");
    CHECK_OK(weft_regex_match(regex, LITERAL(" név"), 0, 0, match));
    CHECK_FAILS(weft_regex_match(regex, LITERAL("x"), 2, 0, match), WEFT_ERR_RANGE, "offset 2");
    CHECK_INT(weft_match_group_count(match), 4);
    CHECK_TEXT(named(match, "key"), "név");
    CHECK_TEXT(named(match, "value"), "");
    CHECK(weft_match_span(match, 1, &span) == WEFT_OK && is_span(span, 1, 5));
    CHECK(weft_match_span(match, 2, &span) == WEFT_NONE && is_span(span, SIZE_MAX, SIZE_MAX));
    CHECK_STATUS(weft_match_group(match, 2, &text), WEFT_NONE);
    CHECK_TEXT(text, "");
    CHECK_FAILS(weft_match_group(match, SIZE_MAX, &text), WEFT_ERR_RANGE, "the pattern's last is 3");
    CHECK_FAILS(weft_match_named(match, LITERAL("size"), &text), WEFT_ERR_ARGUMENT, "no group is named 'size'");
    CHECK_STATUS(weft_regex_match(regex, LITERAL("!"), 0, 0, match), WEFT_NONE);
    CHECK_INT(weft_match_group_count(match), 0);
    CHECK_FAILS(weft_regex_match(regex, LITERAL("x"), 0, 0, NULL), WEFT_ERR_ARGUMENT, "match is NULL");
    weft_regex_free(regex);
    weft_match_free(match);
}

// Checks the items, each followed by '|', and frees the iterator.
static void take_items(weft_iter *iter, const char *expected) {
    weft_binary *joined;
    weft_slice item;
    CHECK_OK(weft_binary_new(LITERAL(""), &joined));
    while (weft_iter_next(iter, &item) == WEFT_OK) {
        CHECK_OK(weft_binary_append(joined, item));
        CHECK_OK(weft_binary_append(joined, LITERAL("|")));
    }
    CHECK_STATUS(weft_iter_next(iter, &item), WEFT_NONE);
    TAKE_BINARY(joined, weft_text(expected));
    weft_iter_free(iter);
}

static void all_matches_and_pieces(void) {
    static const struct {
        const char *pattern, *subject;
        size_t count;
        uint32_t flags;
        const char *matches, *pieces;
    } cases[] = {
        {"\\d+", "a1b22", WEFT_ALL, 0, "1|22|", "a|b||"},
        {",\\s*", ",a, b,,c", 2, 0, ",|, |,|,|", "|a|b,,c|"},
        {",", "a,b", 0, 0, ",|", "a,b|"},
        {",", "", WEFT_ALL, 0, "", "|"},
        {"x*", "abxd", WEFT_ALL, 0, "||x|||", "|a|b||d||"},
        {"", "é日", WEFT_ALL, 0, "|||", "|é|日||"},
        {"\\w", "ab c", WEFT_ALL, WEFT_REGEX_ANCHORED, "a|b|", "|| c|"},
        {"\\w*", "ab c", WEFT_ALL, WEFT_REGEX_ANCHORED, "ab||", "|| c|"},
        {".+", "a\xff" "b", WEFT_ALL, 0, "a|b|", "|\xff||"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_regex *regex = compile(cases[i].pattern, 0);
        weft_iter *matches, *pieces;
        CHECK_OK(weft_regex_find_all(regex, weft_text(cases[i].subject), cases[i].flags, &matches));
        CHECK_OK(weft_regex_split(regex, weft_text(cases[i].subject), cases[i].count, cases[i].flags, &pieces));
        weft_regex_free(regex);
        take_items(matches, cases[i].matches);
        take_items(pieces, cases[i].pieces);
    }
}

static void an_iterator_gives_groups_and_kinds(void) {
    weft_regex *regex = compile("(?<key>\\w)=(\\d)", 0);
    char *subject = strdup("a=1 b=2 c=3");
    weft_match *match;
    weft_iter *iter;
    weft_value value;
    CHECK_OK(weft_match_new(&match));
    CHECK_OK(weft_regex_split(regex, LITERAL("\xff" "a=1"), WEFT_ALL, 0, &iter));
    CHECK_FAILS(weft_iter_next_match(iter, match), WEFT_ERR_TYPE, "not over a regex's matches");
    CHECK(weft_iter_next_value(iter, &value) == WEFT_OK && value.kind == WEFT_BYTES);
    weft_iter_free(iter);
    CHECK_FAILS(weft_regex_find_all(regex, LITERAL(""), 1, &iter), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_regex_split(NULL, LITERAL(""), 1, 0, &iter), WEFT_ERR_ARGUMENT, "regex is NULL");
    CHECK_OK(weft_regex_find_all(regex, weft_text(subject), 0, &iter));
    CHECK_OK(weft_iter_next_match(iter, match));
    CHECK(weft_iter_next_value(iter, &value) == WEFT_OK && value.kind == WEFT_TEXT);
    CHECK_TEXT(value.data.s, "b=2");
    CHECK_TEXT(named(match, "key"), "a");
    CHECK_OK(weft_iter_next_match(iter, match));
    CHECK_TEXT(group(match, 2), "3");
    CHECK_STATUS(weft_iter_next_match(iter, match), WEFT_NONE);
    free(subject);
    weft_regex_free(regex);
    weft_iter_free(iter);
    weft_match_free(match);
}

static void templates(void) {
    static const struct {
        const char *pattern, *subject, *replacement;
        size_t count;
        uint32_t flags;
        const char *result;
        size_t replaced;
    } cases[] = {
        {"(\\w+) (?<b>\\w+)", "x yz!", "\\k<b>\\\\\\1 \\0 $1 \\k<2>\\10", WEFT_ALL, 0, "yz\\x x yz $1 yzx0!", 1},
        {"(a)|b", "ab", "[\\1]", WEFT_ALL, 0, "[a][]", 2},
        {"x*", "abxd", "-", WEFT_ALL, 0, "-a-b--d-", 5},
        {"", "日本", "-", WEFT_ALL, 0, "-日-本-", 3},
        {"a", "aaa", "", 2, 0, "a", 2},
        {"a", "aaa", "b", 0, 0, "aaa", 0},
        {"(a)", "a", "\\1\\q\\", WEFT_ALL, WEFT_REGEX_LITERAL, "\\1\\q\\", 1},
        {" ", "  a b", "_", WEFT_ALL, WEFT_REGEX_ANCHORED, "__a b", 2},
        {" *", "  a  b", "", WEFT_ALL, WEFT_REGEX_ANCHORED, "a  b", 2},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_regex *regex = compile(cases[i].pattern, 0);
        weft_string *result;
        size_t replaced;
        CHECK_OK(weft_regex_substitute(regex, weft_text(cases[i].subject), weft_text(cases[i].replacement),
                                       cases[i].count, cases[i].flags, &result, &replaced));
        TAKE_STRING(result, weft_text(cases[i].result));
        CHECK_INT(replaced, cases[i].replaced);
        weft_regex_free(regex);
    }
    static const char *const bad[][2] = {
        {"ab\\2", "no group '2'"},   {"ab\\k<x>", "no group 'x'"},    {"ab\\k<x", "has no '>'"},
        {"ab\\", "a backslash ends"}, {"ab\\é", "unknown escape '\\é'"}, {"ab\\k<99999999999999999999>", "no group"},
    };
    weft_regex *regex = compile("(a)", 0);
    for (size_t i = 0; i < COUNT(bad); i++) {
        weft_string *result;
        CHECK_FAILS(weft_regex_substitute(regex, LITERAL("no hit"), weft_text(bad[i][0]), WEFT_ALL, 0, &result, NULL),
                    WEFT_ERR_SYNTAX, bad[i][1]);
        CHECK(result == NULL && weft_last_error_offset() == 2);
    }
    weft_regex_free(regex);
}

static void results_that_are_not_utf8_go_in_a_binary(void) {
    weft_regex *regex = compile("b+", 0);
    weft_slice subject = LITERAL("\xff" "bb\0b");
    weft_string *string;
    weft_binary *binary;
    size_t replaced;
    CHECK_STATUS(weft_regex_substitute(regex, subject, LITERAL("-"), WEFT_ALL, 0, &string, &replaced), WEFT_ERR_ENCODING);
    CHECK(string == NULL && replaced == 0);
    CHECK_STATUS(weft_regex_substitute_with(regex, subject, put_length, NULL, 1, 0, &string, NULL), WEFT_ERR_ENCODING);
    CHECK_OK(weft_regex_substitute_bytes(regex, subject, LITERAL("\xfe\\0"), WEFT_ALL, 0, &binary, &replaced));
    TAKE_BINARY(binary, LITERAL("\xff\xfe" "bb\0\xfe" "b"));
    CHECK_INT(replaced, 2);
    CHECK_OK(weft_regex_substitute_bytes_with(regex, subject, put_length, NULL, 1, 0, &binary, &replaced));
    TAKE_BINARY(binary, LITERAL("\xff" "2\0b"));
    CHECK_INT(replaced, 1);
    CHECK_FAILS(weft_regex_substitute_bytes(regex, subject, subject, 1, 1, &binary, NULL), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_regex_substitute_bytes_with(regex, subject, NULL, NULL, 1, 0, &binary, NULL), WEFT_ERR_ARGUMENT,
                "replacer is NULL");
    weft_regex_free(regex);
}

static weft_status fail_on_b(void *user, const weft_match *match, weft_binary *out) {
    ++*(int *)user;
    CHECK_OK(weft_binary_append(out, LITERAL("half")));
    return group(match, 0).ptr[0] == 'b' ? WEFT_ERR_IO : WEFT_OK;
}

static weft_status call_back_in(void *regex, const weft_match *match, weft_binary *out) {
    weft_string *inner;
    CHECK_STATUS(weft_regex_match(regex, LITERAL("z"), 0, 0, (weft_match *)match), WEFT_ERR_BUSY);
    CHECK_OK(weft_regex_substitute(regex, group(match, 0), LITERAL("<\\0>"), WEFT_ALL, 0, &inner, NULL));
    weft_status status = weft_binary_append(out, weft_string_view(inner));
    weft_string_free(inner);
    return status;
}

static weft_status free_the_regex(void *user, const weft_match *match, weft_binary *out) {
    weft_regex **regex = user;
    weft_regex_free(*regex);
    *regex = NULL;
    return weft_binary_append(out, named(match, "letter"));
}

static void callbacks_may_fail_call_back_in_or_free_the_regex(void) {
    weft_regex *regex = compile("(?<letter>\\w)\\d?", 0);
    weft_slice subject = LITERAL("a1 b2 c3");
    weft_string *result;
    int calls = 0;
    CHECK_FAILS(weft_regex_substitute_with(regex, subject, fail_on_b, &calls, WEFT_ALL, 0, &result, NULL),
                WEFT_ERR_CALLBACK, "status -12 for the match at offset 3");
    CHECK(result == NULL && calls == 2);
    CHECK_OK(weft_regex_substitute_with(regex, subject, call_back_in, regex, WEFT_ALL, 0, &result, NULL));
    TAKE_STRING(result, LITERAL("<a1> <b2> <c3>"));
    CHECK_OK(weft_regex_substitute_with(regex, subject, free_the_regex, &regex, WEFT_ALL, 0, &result, NULL));
    TAKE_STRING(result, LITERAL("a b c"));
}

static void escaped_text_matches_only_itself(void) {
    static const char *const pieces[] = {"é", "\u2028", "\xc2\x85", "\u200e", "\u3000", "\\E", "\\Q", "{1}", "&&"};
    weft_string *pattern;
    CHECK_OK(weft_regex_escape(LITERAL("1+1 (é)\n"), 0, &pattern));
    TAKE_STRING(pattern, LITERAL("1\\+1\\ \\(é\\)\\x0a"));
    CHECK_FAILS(weft_regex_escape(LITERAL("a\xff"), 0, &pattern), WEFT_ERR_ENCODING, "offset 1");
    CHECK_FAILS(weft_regex_escape(LITERAL("a"), 1, &pattern), WEFT_ERR_ARGUMENT, "unknown flags");
    for (size_t round = rounds(1000); round > 0; round--) {
        uint32_t bytes = round % 2 ? WEFT_REGEX_BYTES : 0;
        char text[40];
        size_t len = 0;
        for (size_t left = random_below(8); left > 0; left--) {
            if (random_below(4)) text[len++] = (char)random_below(bytes ? 256 : 128);
            else len = (size_t)(stpcpy(text + len, pieces[random_below(COUNT(pieces))]) - text);
        }
        weft_regex *regex;
        weft_span span;
        CHECK_OK(weft_regex_escape(weft_bytes(text, len), bytes, &pattern));
        CHECK_OK(weft_regex_new(weft_string_view(pattern), bytes | (random_below(2) ? WEFT_REGEX_EXTENDED : 0), &regex));
        CHECK(weft_regex_find(regex, weft_bytes(text, len), 0, 0, &span, 1) == WEFT_OK && is_span(span, 0, len));
        weft_string_free(pattern);
        weft_regex_free(regex);
    }
}

// Valgrind hides AVX-512, so unreadable pages stand on both sides of the subject.
static void vector_searches_stay_inside_the_subject(void) {
    static const char *const patterns[] = {"aaab|baaaaaaa|aaaab", "a+[bc]", "aaab"};
    guarded memory = map_guarded(200);
    char *room = memory.start;
    size_t page = (size_t)(memory.end - memory.start);
    memset(room, 'a', page);
    room[page - 1] = 'b';
    for (size_t i = 0; i < COUNT(patterns); i++) {
        weft_regex *regex = compile(patterns[i], 0);
        for (size_t len = 4; len < 200; len++) {
            weft_span span;
            CHECK_STATUS(weft_regex_find(regex, weft_bytes(room, len), 0, 0, &span, 1), WEFT_NONE);
            CHECK_OK(weft_regex_find(regex, weft_bytes(room + page - len, len), 0, 0, &span, 1));
            CHECK_INT(span.end, len);
        }
        weft_regex_free(regex);
    }
}

// Returns NULL if every search was right.
static void *search_repeatedly(void *regex) {
    for (size_t round = rounds(2000); round > 0; round--) {
        char subject[400];
        weft_span spans[2];
        size_t gap = round % 300;
        snprintf(subject, sizeof subject, "%*s%zu@host", (int)gap, "", round);
        if (weft_regex_find(regex, weft_text(subject), 0, 0, spans, 2) != WEFT_OK) return regex;
        if (!is_span(spans[1], gap, strlen(subject) - 5)) return regex;
    }
    return NULL;
}

static void threads_share_a_regex(void) {
    weft_regex *regex = compile("((?:\\d|é)+)@\\w+", 0);
    pthread_t threads[24];
    for (size_t i = 0; i < COUNT(threads); i++) CHECK(pthread_create(&threads[i], NULL, search_repeatedly, regex) == 0);
    for (size_t i = 0; i < COUNT(threads); i++) {
        void *wrong;
        CHECK(pthread_join(threads[i], &wrong) == 0 && !wrong);
    }
    weft_regex_free(regex);
}

int main(void) {
    guras_examples();
    find_fills_the_groups_asked_for();
    groups_have_indexes_and_names();
    all_matches_and_pieces();
    an_iterator_gives_groups_and_kinds();
    templates();
    results_that_are_not_utf8_go_in_a_binary();
    callbacks_may_fail_call_back_in_or_free_the_regex();
    escaped_text_matches_only_itself();
    vector_searches_stay_inside_the_subject();
    threads_share_a_regex();
    return finish();
}
