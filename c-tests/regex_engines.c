// A new regex runs its plain program, which the other tests compare with other libraries. Here it
// is the oracle for what a regex turns to with use: tuning, the memo and the automaton.

#include "guard_pages.h"
#include "regex_check.h"
#include "regex_random.h"

enum { GROUPS = 6, MOST_PIECES = 60 };

// Each wraps a pattern in what never changes a match, but makes the search go one way.
static const struct {
    const char *name, *before, *after;
    bool for_posix;
} ways[] = {
    {"tuned", "", "", true},
    {"the memo", "\\x03(*SKIP)\\x04|(?:|){12}(?<=\\x02)|(?:", ")", false},
    {"the automaton", "(?:|){12}(?<=\\x02)|(?:", ")", false},
    {"the automaton with a prefilter", "(?:(?<!\\x02)(?<!\\x03)(?<!\\x04)(?<!\\x05)){6}(?:(?<!\\x02)(?<!\\x03)(?<!\\x04)(?<!\\x05)){6}(?:", ")", false},
    {"the automaton, for POSIX", "", "|(x?|y?){12}\\`\\'z", true},
};

static guarded memory;

// Against one unreadable page or the other.
static weft_slice guarded_subject(void) {
    char room[16 * MOST_PIECES];
    weft_slice subject = random_subject(room, random_below(3) ? 12 : MOST_PIECES);
    char *place = random_below(2) ? memory.start : memory.end - subject.len;
    memcpy(place, room, subject.len);
    return weft_bytes(place, subject.len);
}

static void compare(const random_pattern *pattern, const weft_regex *used, const char *way) {
    weft_slice subject = guarded_subject();
    size_t from = random_below(3) ? 0 : random_below(subject.len + 1);
    uint32_t flags = random_search_flags();
    weft_span expected[GROUPS], found[GROUPS];
    weft_regex *new;
    CHECK_OK(weft_regex_new(weft_text(pattern->text), pattern->flags, &new));
    weft_status status = weft_regex_find(new, subject, from, flags, expected, GROUPS);
    size_t counts[] = {0, 1, weft_regex_group_count(new) < GROUPS ? weft_regex_group_count(new) : GROUPS};
    weft_regex_free(new);
    for (size_t i = 0; i < COUNT(counts) && status != WEFT_ERR_LIMIT; i++) {
        weft_status outcome = weft_regex_find(used, subject, from, flags, found, counts[i]);
        if (outcome == WEFT_ERR_LIMIT && pattern->refers) continue;
        if (CHECK(outcome == status && memcmp(found, expected, counts[i] * sizeof *found) == 0)) continue;
        fprintf(stderr, "    %s: flags %u and %u, from %zu, %zu groups, status %d and not %d\n", way, (unsigned)pattern->flags,
                (unsigned)flags, from, counts[i], outcome, status);
        show_slice("pattern", weft_text(pattern->text));
        show_slice("subject", subject);
        return;
    }
}

static void every_way_gives_the_same_match(void) {
    for (size_t round = rounds(1000); round > 0; round--) {
        random_pattern pattern;
        weft_regex *regex;
        make_random_pattern(&pattern);
        // PCRE refuses some look-behinds.
        if (weft_regex_new(weft_text(pattern.text), pattern.flags, &regex) != WEFT_OK) continue;
        weft_regex_free(regex);
        for (size_t i = 0; i < COUNT(ways); i++) {
            bool is_posix = pattern.flags & WEFT_REGEX_POSIX;
            if (i > 0 && (is_posix != ways[i].for_posix || pattern.refers)) continue;
            char wrapped[sizeof pattern.text + 200];
            weft_span spans[2];
            snprintf(wrapped, sizeof wrapped, "%s%s%s", ways[i].before, pattern.text, ways[i].after);
            if (!CHECK_OK(weft_regex_new(weft_text(wrapped), pattern.flags, &regex))) continue;
            weft_slice sample = guarded_subject();
            for (size_t use = 0; use < (i == 0 || i == 3 ? 200 : 8); use++) weft_regex_find(regex, sample, 0, 0, spans, 1 + use % 2);
            for (int left = 8; left > 0; left--) compare(&pattern, regex, ways[i].name);
            weft_regex_free(regex);
        }
    }
}

// A prefilter reads whole vectors, and has a way of its own for the last bytes.
static void needles_are_found_at_every_place(void) {
    static const char *const cases[][2] = {
        {"q", "q"},         {"quiz", "quiz"}, {"(?i)quirks", "QuiR\xe2\x84\xaaS"}, {"[0-9]:[0-9]", "1:2"},
        {"jazz|q|zebra", "q"}, {"jazzy|zebras", "zebras"}, {"[b-d]+@x", "bcd@x"}, {"[^-]{1,40}", "é日"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_regex *regex;
        size_t needle_len = strlen(cases[i][1]);
        CHECK_OK(weft_regex_new(weft_text(cases[i][0]), 0, &regex));
        // From 1024 bytes on, the widest vectors are used.
        for (size_t len = needle_len; len < 1160; len += getenv("WEFT_TEST_BRIEF") ? 7 : 1) {
            if (len >= 150 && len < 1024) len = 1024;
            char *subject = len % 2 ? memory.start : memory.end - len;
            for (size_t at = 0; at + needle_len <= len; at += at + 300 < len ? 149 : 1) {
                weft_span span;
                memset(subject, '-', len);
                if (at == 0) CHECK_STATUS(weft_regex_find(regex, weft_bytes(subject, len), 0, 0, &span, 1), WEFT_NONE);
                memcpy(subject + at, cases[i][1], needle_len);
                CHECK_OK(weft_regex_find(regex, weft_bytes(subject, len), 0, 0, &span, 1));
                CHECK(span.start == at && span.end == at + needle_len);
            }
        }
        weft_regex_free(regex);
    }
}

// Runs of characters that share their first byte are taken a vector at a time.
static void runs_of_a_script_end_where_they_should(void) {
    static const char *const patterns[] = {"\\w+", "\\p{Ll}{2,11}", "[^\\p{Lu} ]+", "[б-ю1]*+.", "(\\w+?)\\W*$"};
    for (size_t i = 0; i < COUNT(patterns); i++) {
        weft_regex *used = compile(patterns[i], 0);
        for (size_t round = 30 + rounds(1500); round > 0; round--) {
            char text[4 * MOST_PIECES], *end = text;
            for (size_t left = random_below(MOST_PIECES); left > 0; left--) {
                const char *usual = round % 2 ? ONE_OF("б", "п", "р", "ю", "1") : ONE_OF("日", "の", "ａ", "ḁ");
                const char *bad = ONE_OF("\xd0", "\xb1", "\xe6\x97", "\xe0\x90\xb1", "\xed\xa0\x80");
                end = stpcpy(end, random_below(8) ? usual : ONE_OF("а", "я", "Ж", "҂", "é", " ", "日", "。", "Ａ", bad, bad));
            }
            weft_slice subject = weft_bytes(memcpy(memory.end - (end - text), text, (size_t)(end - text)), (size_t)(end - text));
            weft_regex *new = compile(patterns[i], 0);
            weft_span expected, found;
            CHECK_STATUS(weft_regex_find(used, subject, 0, 0, &found, 1), weft_regex_find(new, subject, 0, 0, &expected, 1));
            CHECK(found.start == expected.start && found.end == expected.end);
            weft_regex_free(new);
        }
        weft_regex_free(used);
    }
}

// Many alternatives become a tree, unless each starts with something that is no text.
static void a_tree_of_words_keeps_their_order(void) {
    static const uint32_t flags[] = {0, WEFT_REGEX_ICASE, WEFT_REGEX_BYTES | WEFT_REGEX_ICASE};
    for (size_t round = rounds(300); round > 0; round--) {
        char patterns[2][2000] = {"(?:", "(?:"};
        const char *after = ONE_OF(")", ")", ")\\b", ")+b");
        for (size_t left = 9 + random_below(20); left > 0; left--) {
            char word[50] = "";
            for (size_t len = 1 + random_below(4); len > 0; len--) {
                strcat(word, random_below(8) ? ONE_OF("a", "a", "b", "A", "k", "é", "É", "\xe2\x84\xaa") : ONE_OF("(.)", "b?", "(?i:a)", ""));
            }
            for (int i = 0; i < 2; i++) strcat(strcat(strcat(patterns[i], i ? "(?!\\x02)" : ""), word), left > 1 ? "|" : after);
        }
        weft_regex *tree = compile(patterns[0], flags[round % 3]), *list = compile(patterns[1], flags[round % 3]);
        for (int left = 30; left > 0; left--) {
            weft_slice subject = guarded_subject();
            weft_span expected[GROUPS], found[GROUPS];
            CHECK_STATUS(weft_regex_find(tree, subject, 0, 0, found, GROUPS), weft_regex_find(list, subject, 0, 0, expected, GROUPS));
            if (!CHECK(memcmp(found, expected, sizeof found) == 0)) show_slice("pattern", weft_text(patterns[0]));
        }
        weft_regex_free(tree);
        weft_regex_free(list);
    }
}

int main(void) {
    memory = map_guarded(32 * MOST_PIECES);
    every_way_gives_the_same_match();
    needles_are_found_at_every_place();
    runs_of_a_script_end_where_they_should();
    a_tree_of_words_keeps_their_order();
    return finish();
}
