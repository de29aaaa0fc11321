// Regexes in a cramped host: what is past a limit is refused, what is under them all works, and
// a warm search allocates nothing.

#include "cramped.h"
#include "heap.h"
#include "regex_check.h"

static size_t limit(uint32_t which) {
    size_t value;
    CHECK_OK(weft_get_limit(which, &value));
    return value;
}

// These free the texts that they are given.
static void refuses(char *pattern, const char *limit_name) {
    weft_regex *regex;
    if (!CHECK_FAILS(weft_regex_new(weft_text(pattern), 0, &regex), WEFT_ERR_LIMIT, limit_name)) {
        show_slice("pattern", weft_text(pattern));
    }
    weft_regex_free(regex);
    free(pattern);
}

static void matches_to_the_end(char *pattern, char *subject) {
    weft_regex *regex = compile(pattern, 0);
    weft_match *match;
    weft_span span = {0, 0};
    CHECK_OK(weft_match_new(&match));
    if (CHECK_OK(weft_regex_match(regex, weft_text(subject), 0, 0, match))) CHECK_OK(weft_match_span(match, 0, &span));
    if (!CHECK_INT(span.end, strlen(subject))) show_slice("pattern", weft_text(pattern));
    weft_match_free(match);
    weft_regex_free(regex);
    free(pattern);
    free(subject);
}

static char *nested(const char *open, const char *inside, const char *close, size_t depth) {
    char *opened = repeated("", open, depth, inside), *whole = repeated(opened, close, depth, "");
    free(opened);
    return whole;
}

// `count` distinct words, each put through `format`, with bars between them.
static char *alternatives(const char *format, unsigned count) {
    char *text = malloc(count * (strlen(format) + 12)), *end = text;
    for (unsigned i = 0; i < count; i++) {
        if (i > 0) *end++ = '|';
        end += sprintf(end, format, i * 2654435761u);
    }
    return text;
}

static void what_is_past_a_limit_is_refused(void) {
    const char *nesting = "WEFT_LIMIT_REGEX_NESTING", *size = "WEFT_LIMIT_REGEX_SIZE";
    size_t depth = limit(WEFT_LIMIT_REGEX_NESTING);
    heap_watch();
    refuses(nested("(", "a", ")", 100000), nesting);
    CHECK_INT(weft_last_error_offset(), depth);
    refuses(nested("(?=", "a", ")", depth + 1), nesting);
    refuses(nested("[a&&", "a", "]", 100000), nesting);
    refuses(repeated("a", "{1}", 100000, ""), nesting);
    refuses(nested("(?:", "a", "){1}{1}", depth), nesting);
    static const char *const huge[] = {
        "a{99999999999}", "a{1,99999999999999999999999}", "((ab{1000}){3000}){3000}", "(?:){9999}{9999}{9999}",
        "(?=a)(ab){4294967297}",        "(a{65536}){65536}{65536}{65536}",
    };
    for (size_t i = 0; i < COUNT(huge); i++) refuses(strdup(huge[i]), size);
    CHECK(heap.peak_bytes < 1 << 20);
    refuses(repeated("", "a", limit(WEFT_LIMIT_REGEX_SIZE) + 1, ""), size);
    static const char *const costly[] = {"\\w", "()", "|", "a?", "\\X", "(?i)[\\0-\\x{10ffff}]"};
    for (size_t i = 0; i < COUNT(costly); i++) refuses(repeated("", costly[i], 1000000, ""), size);
}

static void what_is_under_the_limits_works(void) {
    size_t depth = limit(WEFT_LIMIT_REGEX_NESTING);
    static const char *const levels[][2] = {
        {"(", ")"}, {"(b|c?", "d?)+"}, {"(x|y?", "z?){1,}?"}, {"(b|c?", "d?)*+"}, {"(?>b|c?", "d?)*"}, {"[a-z&&", "]"},
    };
    for (size_t i = 0; i < COUNT(levels); i++) {
        matches_to_the_end(nested(levels[i][0], "a", levels[i][1], depth), strdup("a"));
    }
    matches_to_the_end(nested("(?:1|2|3|4|5|6|a|aa|aaa|aaaa", "b", ")$", depth), repeated("", "aaaa", depth, "b"));
    matches_to_the_end(nested("(?=b|c?", "\\X", "d?)?a", depth), strdup("a"));
    matches_to_the_end(nested("(?<=b|c?", "", "d?)?", depth), strdup(""));
    matches_to_the_end(strdup("(\\w{1,500})$"), repeated("", "я", 1000, ""));
    matches_to_the_end(strdup("^\\w{60000}"), repeated("", "я", 60000, ""));
    matches_to_the_end(strdup("^((a{10}b){100}){100}"), repeated("", "aaaaaaaaaab", 10000, ""));
    matches_to_the_end(repeated("[", "\\pL", 100000, "]"), strdup("я"));
    matches_to_the_end(strdup("(.{0,5000})x"), repeated("", "日", 1000, "x"));
    matches_to_the_end(alternatives("%08x", 50000), repeated("", " ", 1000, "9e3779b1"));
    matches_to_the_end(alternatives("(%08x)", 10000), repeated("", "0 ", 1000, "9e3779b1"));
    matches_to_the_end(alternatives("(?i:\\bx%08x\\b)", 3000), repeated("", "xé ", 100, "X9E3779B1"));
    matches_to_the_end(repeated("", "a", 500000, ""), repeated("b", "a", 500000, ""));
    matches_to_the_end(repeated("", "(a?)", 5000, "b"), repeated("", "a", 100, "b"));
    matches_to_the_end(strdup("^(a|b)*$"), repeated("", "ab", 2000000, ""));
    matches_to_the_end(strdup("^(?:(a)|b(?!b))*$"), repeated("", "ab", 500000, ""));
}

// Each would run for hours if its time were not linear.
static void traps_for_a_backtracker_are_harmless(void) {
    static const char *const traps[] = {
        "(a+)+b|$",        "(a*)*b|$",          "(a|aa)*b|$",       "\\b(.*a){12}b|$",      "(a*?)*?b|\\Z",     "(a?|b?)*c|$",
        "(?=(?:a+)+b)|$",  "(?>a*a?)b|$",       "(?:a(?=a*$))*b|$", "(?:a++|(?!b)a)*b|$", "(?<=b(?:a|aa)*)|$", "(?=(a*))b|$",
    };
    for (size_t i = 0; i < COUNT(traps); i++) matches_to_the_end(strdup(traps[i]), repeated("é", "a", 300000, ""));
    matches_to_the_end(strdup("^(?:(?=(a+)+$)a)*$"), repeated("", "a", 300000, ""));
}

// None of these may read to the end again for each match.
static void all_matches_take_linear_time(void) {
    static const char *const cases[][2] = {{"\\bs\\b", "it\x92s "}, {"x(?:a|b?|[cx])*", "xac"}, {"(?=.*$)a", "a"}, {".*[^A-Z]|[A-Z]", "A"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *subject = repeated("", cases[i][1], 300000, "");
        weft_regex *regex = compile(cases[i][0], 0);
        weft_binary *result;
        size_t replaced;
        CHECK_OK(weft_regex_substitute_bytes(regex, weft_text(subject), LITERAL(""), WEFT_ALL, 0, &result, &replaced));
        CHECK_INT(replaced, 300000);
        weft_binary_free(result);
        weft_regex_free(regex);
        free(subject);
    }
}

static void backtracking_has_a_budget_that_grows_with_the_subject(void) {
    matches_to_the_end(strdup("\\b(\\w+) \\1\\b"), repeated("", "no word comes twice in a row ", 200000, "but but"));
    matches_to_the_end(alternatives("%08x(?!-)", 2000), repeated("", "0 ", 2000, "9e3779b1"));
    char *subject = repeated("", "a", 40, "!b");
    weft_regex *regex = compile("(a|aa)+\\1b", 0);
    weft_string *result;
    weft_iter *iter;
    weft_slice item;
    CHECK_FAILS(weft_regex_find(regex, weft_text(subject), 0, 0, NULL, 0), WEFT_ERR_LIMIT, "WEFT_LIMIT_REGEX_BACKTRACK");
    CHECK_STATUS(weft_regex_substitute(regex, weft_text(subject), LITERAL(""), WEFT_ALL, 0, &result, NULL), WEFT_ERR_LIMIT);
    CHECK_OK(weft_regex_split(regex, weft_text(subject), WEFT_ALL, 0, &iter));
    CHECK_STATUS(weft_iter_next(iter, &item), WEFT_ERR_LIMIT);
    CHECK_STATUS(weft_iter_next(iter, &item), WEFT_ERR_LIMIT);
    weft_iter_free(iter);

    size_t steps = limit(WEFT_LIMIT_REGEX_BACKTRACK);
    CHECK_OK(weft_set_limit(WEFT_LIMIT_REGEX_BACKTRACK, 100));
    weft_regex *strict = compile("(a|aa)+\\1b", 0);
    CHECK_STATUS(weft_regex_find(regex, weft_text(subject), 30, 0, NULL, 0), WEFT_NONE);
    CHECK_OK(weft_set_limit(WEFT_LIMIT_REGEX_BACKTRACK, steps));
    CHECK_FAILS(weft_regex_find(strict, weft_text(subject), 30, 0, NULL, 0), WEFT_ERR_LIMIT, "(100)");
    weft_regex_free(strict);
    weft_regex_free(regex);
    free(subject);

    // One try gets only what the bytes that it reads have earned, however long the subject is.
    subject = repeated("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!b", " ", 4000000, "");
    regex = compile("(a|aa)+\\1b", 0);
    CHECK_STATUS(weft_regex_find(regex, weft_text(subject), 0, 0, NULL, 0), WEFT_ERR_LIMIT);
    weft_regex_free(regex);
    free(subject);
    matches_to_the_end(strdup("^(?=.*y)(?!.*?z)\\w+"), repeated("", "x", 5000000, "y"));
    matches_to_the_end(strdup("^(?=.*?y)(?=.*?y)(?=.*?y).*"), repeated("", "x", 499000, "y"));
    matches_to_the_end(strdup(".*?y(?!z)"), repeated("", "x", 100000, "\ny"));

    // Quadratic, but on an ordinary line.
    subject = repeated("", "no digit ", 170, "");
    regex = compile("(?=.*\\d)\\w", 0);
    CHECK_STATUS(weft_regex_find(regex, weft_text(subject), 0, 0, NULL, 0), WEFT_NONE);
    weft_regex_free(regex);
    free(subject);

    // No path fails here, yet each step reads to the end.
    subject = repeated("", "a", 200000, "");
    regex = compile("(?=(.*)$)\\1?+b|a", 0);
    CHECK_STATUS(weft_regex_substitute(regex, weft_text(subject), LITERAL(""), WEFT_ALL, 0, &result, NULL), WEFT_ERR_LIMIT);
    weft_regex_free(regex);
    free(subject);
}

static void memory_runs_out_softly(void) {
    char *subject = repeated("", "ab", 20000000, "");
    weft_regex *regex = compile("(?:(a)|b(?!b))*\\1", 0);
    weft_binary *result;
    CHECK_STATUS(weft_regex_find(regex, weft_text(subject), 0, 0, NULL, 0), WEFT_ERR_MEMORY);
    CHECK_OK(weft_regex_find(regex, LITERAL("aba"), 0, 0, NULL, 0));
    weft_regex_free(regex);
    regex = compile("", 0);
    weft_slice some = weft_bytes(subject, 100000);
    CHECK_STATUS(weft_regex_substitute_bytes(regex, some, weft_text(subject), WEFT_ALL, 0, &result, NULL), WEFT_ERR_MEMORY);
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 1 << 20));
    CHECK_FAILS(weft_regex_substitute_bytes(regex, some, some, WEFT_ALL, 0, &result, NULL), WEFT_ERR_LIMIT,
                "WEFT_LIMIT_RESULT_SIZE");
    weft_regex_free(regex);
    free(subject);
}

static void recursion_needs_no_native_stack(void) {
    const char *pattern = "^(\\((?1)?\\))";
    matches_to_the_end(strdup(pattern), nested("(", "", ")", 100000));
    char *subject = nested("(", "", ")", 100002);
    weft_regex *regex = compile(pattern, 0);
    CHECK_FAILS(weft_regex_find(regex, weft_text(subject), 0, 0, NULL, 0), WEFT_ERR_LIMIT, "100000 deep");
    weft_regex_free(regex);
    free(subject);
}

// Each piece ends inside a match.
static void a_gigabyte_flows_within_a_megabyte(void) {
    enum { PIECE = 1 << 16, PIECES = 1 << 14 };
    char *piece = repeated("=12;", "-", PIECE - 6, "id");
    weft_regex *regex = compile("\\bid=(\\d+)(?=;)", 0);
    weft_binary *binary;
    weft_pointer *pointer;
    weft_search *search;
    weft_match *match;
    size_t found = 0;
    heap_watch();
    CHECK(!weft_binary_new(LITERAL("id"), &binary) && !weft_pointer_new(binary, 0, &pointer));
    CHECK(!weft_search_new(regex, 0, &search) && !weft_match_new(&match));
    for (int left = PIECES; left > 0; left--) {
        CHECK_OK(weft_binary_append(binary, weft_bytes(piece, PIECE)));
        while (weft_pointer_match(pointer, search, match) == WEFT_OK) found++;
        CHECK_OK(weft_binary_trim(binary, pointer));
    }
    CHECK_INT(found, PIECES);
    CHECK_INT(weft_pointer_index(pointer), 1 << 30);
    CHECK(heap.peak_bytes < 1 << 20);
    weft_match_free(match);
    weft_search_free(search);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
    weft_regex_free(regex);
    free(piece);
}

// Tuning, the memo, the automaton and the tables of wide characters all add to it.
static void its_size_is_what_the_heap_says(void) {
    static const char *const patterns[] = {"\\w{1,100}-", "(\\w*\\s*)*\\b\\B", "(?=(\\pL+)+\\d)|(a)\\2x", "[^-]*é[^-]{12}\\b\\B"};
    char *subject = repeated("", "a née 日本語 ", 3000, "");
    for (size_t i = 0; i < COUNT(patterns); i++) {
        heap_watch();
        weft_regex *regex = compile(patterns[i], 0);
        CHECK(heap.bytes <= 8 << 10);
        for (int use = 0; use < 3; use++) {
            long said = (long)weft_regex_memory(regex);
            // The allocator rounds each block up.
            CHECK(said <= heap.bytes && heap.bytes <= said + said / 16 + 256);
            CHECK_STATUS(weft_regex_find(regex, weft_text(subject), 0, 0, NULL, 0), WEFT_NONE);
        }
        weft_regex_free(regex);
    }
    free(subject);
}

static void a_warm_search_allocates_nothing(void) {
    static const char *const patterns[] = {"né", "(\\w+)@(\\w+)", "\\b(\\w)\\w*\\b", "(\\w)\\1(?!x)", "(\\w*\\s*)*@", "x*"};
    char *subject = repeated("", "a née, ", 200, "anna@host");
    weft_match *match;
    CHECK_OK(weft_match_new(&match));
    for (size_t i = 0; i < COUNT(patterns); i++) {
        weft_regex *regex = compile(patterns[i], 0);
        for (int round = 0; round < 3; round++) {
            weft_iter *matches, *pieces;
            weft_span spans[3];
            weft_slice piece;
            CHECK_OK(weft_regex_find_all(regex, weft_text(subject), 0, &matches));
            CHECK_OK(weft_regex_split(regex, weft_text(subject), WEFT_ALL, 0, &pieces));
            heap_watch();
            CHECK_OK(weft_regex_find(regex, weft_text(subject), 0, 0, spans, 3));
            CHECK_OK(weft_regex_match(regex, weft_text(subject), 0, 0, match));
            while (weft_iter_next_match(matches, match) == WEFT_OK) CHECK_OK(weft_iter_next(pieces, &piece));
            if (round == 2) CHECK_INT(heap.allocations, 0);
            weft_iter_free(matches);
            weft_iter_free(pieces);
        }
        weft_regex_free(regex);
    }
    weft_match_free(match);
    free(subject);
}

static void checks(void) {
    a_warm_search_allocates_nothing();
    what_is_past_a_limit_is_refused();
    what_is_under_the_limits_works();
    traps_for_a_backtracker_are_harmless();
    all_matches_take_linear_time();
    backtracking_has_a_budget_that_grows_with_the_subject();
    recursion_needs_no_native_stack();
    a_gigabyte_flows_within_a_megabyte();
    its_size_is_what_the_heap_says();
    memory_runs_out_softly();
}

int main(void) {
    run_cramped(checks);
    return finish();
}
