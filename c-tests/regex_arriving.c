// Matching at a pointer, as data arrives.

#include "regex_check.h"
#include "regex_random.h"

typedef struct {
    weft_binary *binary;
    weft_pointer *pointer;
    weft_search *search;
    weft_match *match;
} feed;

static feed open_feed(const weft_regex *regex, uint32_t flags) {
    feed made;
    CHECK_OK(weft_binary_new(LITERAL(""), &made.binary));
    CHECK_OK(weft_pointer_new(made.binary, 0, &made.pointer));
    CHECK_OK(weft_search_new(regex, flags, &made.search));
    CHECK_OK(weft_match_new(&made.match));
    return made;
}

static void close_feed(feed used) {
    weft_binary_free(used.binary);
    weft_search_free(used.search);
    weft_pointer_free(used.pointer);
    weft_match_free(used.match);
}

static weft_status next(feed from) { return weft_pointer_match(from.pointer, from.search, from.match); }

static bool same_groups(const weft_match *found, const weft_match *expected) {
    for (size_t i = 0; i < weft_match_group_count(expected); i++) {
        weft_span spans[2];
        weft_slice texts[2];
        if (weft_match_span(found, i, spans) != weft_match_span(expected, i, spans + 1)) return false;
        weft_match_group(found, i, texts);
        weft_match_group(expected, i, texts + 1);
        if (memcmp(spans, spans + 1, sizeof *spans) != 0 || !same_slice(texts[0], texts[1])) return false;
    }
    return true;
}

// Sends `first` bytes and then pieces of `later`, and trims all that it may.
static bool equals_the_whole(const weft_regex *regex, weft_slice subject, uint32_t flags, size_t first, size_t later) {
    feed from = open_feed(regex, flags);
    weft_iter *all;
    weft_match *expected;
    CHECK_OK(weft_regex_find_all(regex, subject, flags, &all));
    CHECK_OK(weft_match_new(&expected));
    size_t sent = 0;
    bool same = true;
    for (weft_status status = WEFT_OK; same && status != WEFT_NONE;) {
        status = next(from);
        CHECK_OK(weft_binary_trim(from.binary, from.pointer));
        if (status == WEFT_NEED_MORE) {
            size_t len = sent ? later : first;
            if (len > subject.len - sent) len = subject.len - sent;
            same = !weft_pointer_is_frozen(from.pointer);
            if (len == 0) weft_binary_freeze(from.binary);
            else CHECK_OK(weft_binary_append(from.binary, weft_bytes(subject.ptr + sent, len)));
            sent += len;
            continue;
        }
        weft_span span = {0, 1};
        weft_status wanted = weft_iter_next_match(all, expected);
        if (status == WEFT_ERR_LIMIT || wanted == WEFT_ERR_LIMIT) break;
        same = status == wanted && same_groups(from.match, expected);
        if (status == WEFT_OK) CHECK(weft_match_span(from.match, 0, &span) == WEFT_OK && span.end == weft_pointer_index(from.pointer));
        if (span.start == span.end && flags & WEFT_REGEX_ANCHORED) break;
    }
    weft_iter_free(all);
    weft_match_free(expected);
    close_feed(from);
    return same;
}

static void every_cut_gives_the_matches_of_the_whole(void) {
    for (size_t round = rounds(1500); round > 0; round--) {
        static char room[16 * 600];
        random_pattern pattern;
        weft_regex *regex;
        weft_search *search;
        make_random_pattern(&pattern);
        if (weft_regex_new(weft_text(pattern.text), pattern.flags, &regex) != WEFT_OK) continue;
        bool is_long = round % 10 == 0 && !pattern.refers;
        weft_slice subject = random_subject(room, is_long ? 600 : 10);
        uint32_t flags = random_search_flags();
        if (weft_search_new(regex, flags, &search) == WEFT_OK) {
            for (size_t cut = 0; cut <= subject.len; cut += is_long ? 1 + random_below(400) : 1) {
                if (CHECK(equals_the_whole(regex, subject, flags, cut ? cut : 1, cut ? subject.len : 1))) continue;
                fprintf(stderr, "    flags %u and %u, cut at %zu\n", (unsigned)pattern.flags, (unsigned)flags, cut);
                show_slice("pattern", weft_text(pattern.text));
                show_slice("subject", subject);
                break;
            }
        }
        weft_search_free(search);
        weft_regex_free(regex);
    }
}

static void it_answers_as_soon_as_it_can(void) {
    static const struct {
        const char *pattern, *arrived;
        uint32_t flags;
        weft_status status;
        uint64_t pointer;
    } cases[] = {
        {"\\r\\n", "ab\r\n", 0, WEFT_OK, 4},
        {"\\r\\n", "ab\r", 0, WEFT_NEED_MORE, 2},
        {"\\r\\n", "abc", 0, WEFT_NEED_MORE, 3},
        {"\\d+", "a12", 0, WEFT_NEED_MORE, 1},
        {"\\d+", "a12 ", 0, WEFT_OK, 3},
        {"\\d{2}", "a12", 0, WEFT_OK, 3},
        {"\\d+?", "a1", 0, WEFT_OK, 2},
        {"a|ab", "a", 0, WEFT_OK, 1},
        {"ab|a", "a", 0, WEFT_NEED_MORE, 0},
        {"a\\b", "a", 0, WEFT_NEED_MORE, 0},
        {"a\\b", "a\xc3", 0, WEFT_NEED_MORE, 0},
        {"a(?=bc)", "xab", 0, WEFT_NEED_MORE, 1},
        {"a(?=bc)", "xabc", 0, WEFT_OK, 2},
        {"(a+)-\\1", "aa-a", 0, WEFT_NEED_MORE, 0},
        {"GET ", "GE", WEFT_REGEX_ANCHORED, WEFT_NEED_MORE, 0},
        {"GET ", "GO", WEFT_REGEX_ANCHORED, WEFT_NONE, 0},
        {"^a", "ba", 0, WEFT_NONE, 2},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_regex *regex = compile(cases[i].pattern, 0);
        feed from = open_feed(regex, cases[i].flags);
        weft_regex_free(regex);
        CHECK_OK(weft_binary_append(from.binary, weft_text(cases[i].arrived)));
        if (!CHECK_STATUS(next(from), cases[i].status) || !CHECK_INT(weft_pointer_index(from.pointer), cases[i].pointer)) {
            show_slice("pattern", weft_text(cases[i].pattern));
        }
        CHECK_INT(weft_match_group_count(from.match) > 0, cases[i].status == WEFT_OK);
        close_feed(from);
    }
}

static void the_caller_may_move_the_pointer_or_change_binaries(void) {
    weft_regex *regex = compile("(?<=(\\w\\w))\\d", 0);
    feed from = open_feed(regex, 0), other = open_feed(regex, 0);
    weft_slice text;
    CHECK_OK(weft_binary_append(from.binary, LITERAL("-ab")));
    CHECK_STATUS(next(from), WEFT_NEED_MORE);
    CHECK_OK(weft_binary_trim(from.binary, from.pointer));
    CHECK_OK(weft_binary_append(from.binary, LITERAL("12 xy3")));
    CHECK_OK(weft_pointer_skip(from.pointer, 1));
    CHECK_OK(next(from));
    CHECK(weft_match_group(from.match, 1, &text) == WEFT_OK && same_slice(text, LITERAL("b1")));

    CHECK_OK(weft_pointer_skip(from.pointer, 9));
    CHECK_STATUS(next(from), WEFT_NEED_MORE);
    CHECK_OK(weft_binary_freeze(from.binary));
    CHECK_FAILS(next(from), WEFT_ERR_TRUNCATED, "past the end");

    CHECK_OK(weft_binary_append(other.binary, LITERAL("----1cd2")));
    CHECK_OK(weft_pointer_match(other.pointer, from.search, from.match));
    CHECK_INT(weft_pointer_index(other.pointer), 8);
    close_feed(other);
    CHECK(weft_match_group(from.match, 1, &text) == WEFT_OK && same_slice(text, LITERAL("cd")));
    close_feed(from);
    weft_regex_free(regex);
}

static void misuse_is_refused(void) {
    weft_regex *regex = compile("(?<=a+)b", 0);
    weft_search *search;
    CHECK_FAILS(weft_search_new(regex, 0, &search), WEFT_ERR_SYNTAX, "a look-behind of unlimited length");
    CHECK(search == NULL);
    weft_regex_free(regex);
    regex = compile("(a|aa)+\\1b", 0);
    CHECK_FAILS(weft_search_new(regex, WEFT_REGEX_ICASE, &search), WEFT_ERR_ARGUMENT, "unknown flags");
    CHECK_FAILS(weft_search_new(NULL, 0, &search), WEFT_ERR_ARGUMENT, "regex is NULL");
    weft_regex_free(regex);
    size_t steps;
    CHECK(weft_get_limit(WEFT_LIMIT_REGEX_BACKTRACK, &steps) == WEFT_OK && weft_set_limit(WEFT_LIMIT_REGEX_BACKTRACK, 1000) == WEFT_OK);
    regex = compile("(a|aa)+\\1b", 0);
    CHECK_OK(weft_set_limit(WEFT_LIMIT_REGEX_BACKTRACK, steps));
    feed from = open_feed(regex, 0);
    CHECK_FAILS(weft_pointer_match(from.pointer, NULL, from.match), WEFT_ERR_ARGUMENT, "search is NULL");
    CHECK_OK(weft_binary_append(from.binary, LITERAL("--aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!")));
    CHECK_FAILS(next(from), WEFT_ERR_LIMIT, "WEFT_LIMIT_REGEX_BACKTRACK");
    CHECK_INT(weft_pointer_index(from.pointer), 0);
    close_feed(from);
    weft_regex_free(regex);
    weft_search_free(NULL);
}

int main(void) {
    every_cut_gives_the_matches_of_the_whole();
    it_answers_as_soon_as_it_can();
    the_caller_may_move_the_pointer_or_change_binaries();
    misuse_is_refused();
    return finish();
}
