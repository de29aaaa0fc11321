// A poll callback stops every engine, and all goes on rightly afterwards.

#include "regex_check.h"

// Stops the first `stops` calls. It uses the regex that it interrupts, as a host's code might.
static struct {
    int stops;
    const weft_regex *regex;
} host;

static weft_status poll(void *user) {
    (void)user;
    if (host.stops == 0) return WEFT_OK;
    if (host.regex) CHECK(weft_regex_find(host.regex, LITERAL("-"), 0, 0, NULL, 0) >= WEFT_OK);
    host.stops--;
    return WEFT_ERR_CALLBACK;
}

// Setting the callback makes it due at once.
static void stop_next_call(const weft_regex *regex) {
    host.stops = 1;
    host.regex = regex;
    weft_set_poll(poll, NULL);
}

static void every_engine_stops(void) {
    static const struct {
        const char *pattern, *piece;
        size_t count;
        const char *last;
        // The match is so many of the last bytes, or else all.
        size_t len;
    } cases[] = {
        {"needle", "-", 150000, "needle", 6},
        {"[a-z]+", "a", 150000, "", 0},
        {"\\w+", "é", 140000, "", 0},
        {"(?s).*?z", "a", 150000, "z", 0},
        {"(?:ab|cd)+", "abcd", 10000, "", 0},
        {"(?m)^[^-]", "--\n", 100000, "a", 1},
        {"(\\w)\\1", "ab", 20000, "cc", 2},
        {"(a|b)*a(a|b){2}[^ab]|c", "ab", 20000, "c", 1},
        {"(?=(?:a+)+b)a|c", "a", 20000, "c", 1},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *text = repeated("", cases[i].piece, cases[i].count, cases[i].last);
        weft_slice subject = weft_text(text);
        weft_regex *regex = compile(cases[i].pattern, 0);
        // A regex changes its engine with use.
        for (int use = 0; use < 2; use++) {
            weft_span span;
            stop_next_call(regex);
            if (!CHECK_STATUS(weft_regex_find(regex, subject, 0, 0, &span, 1), WEFT_ERR_STOPPED)) show_slice("pattern", weft_text(cases[i].pattern));
            CHECK(span.start == SIZE_MAX);
            CHECK_OK(weft_regex_find(regex, subject, 0, 0, &span, 1));
            CHECK(span.start == (cases[i].len ? subject.len - cases[i].len : 0) && span.end == subject.len);
        }
        weft_regex_free(regex);
        free(text);
    }
}

// Left alone, each of these would take seconds.
static void a_costly_search_stops_again_and_again(void) {
    enum { LEN = 256 << 10 };
    static const char *const patterns[] = {"[ab]*a[ab]{2000}[^ab]", "[ab]*a[ab]{2000}a{30}", "(?:[ab]{1,9}?)*a(?:a|b){2000}\\b\\B"};
    char *text = malloc(LEN);
    for (size_t at = 0; at < LEN; at++) text[at] = "ab"[random_below(2)];
    text[LEN - 2002] = 'b';
    text[LEN - 1] = 'c';
    for (size_t i = 0; i < COUNT(patterns); i++) {
        weft_regex *regex = compile(patterns[i], 0);
        for (int use = 0; use < 5; use++) {
            stop_next_call(regex);
            CHECK_FAILS(weft_regex_find(regex, weft_bytes(text, LEN), 0, 0, NULL, 0), WEFT_ERR_STOPPED, "stopped");
        }
        CHECK_STATUS(weft_regex_find(regex, weft_bytes(text, 100), 0, 0, NULL, 0), WEFT_NONE);
        weft_regex_free(regex);
    }
    free(text);
}

static weft_status add_nothing(void *user, const weft_match *match, weft_binary *out) {
    (void)user, (void)match, (void)out;
    return WEFT_OK;
}

static void many_short_searches_stop_together(void) {
    char *text = repeated("", "a-", 10000, "");
    weft_regex *regex = compile("a", 0);
    weft_string *result;
    size_t replaced;
    stop_next_call(regex);
    CHECK_STATUS(weft_regex_substitute(regex, weft_text(text), LITERAL(""), WEFT_ALL, 0, &result, &replaced), WEFT_ERR_STOPPED);
    CHECK(result == NULL && replaced == 0);
    stop_next_call(regex);
    CHECK_STATUS(weft_regex_substitute_with(regex, weft_text(text), add_nothing, NULL, WEFT_ALL, 0, &result, NULL), WEFT_ERR_STOPPED);
    weft_regex_free(regex);
    free(text);
}

static void an_iterator_keeps_its_place(void) {
    char *text = repeated("1", "-", 150000, "2");
    weft_regex *regex = compile("\\d", 0);
    weft_iter *matches;
    weft_match *match;
    weft_slice item;
    CHECK(weft_regex_find_all(regex, weft_text(text), 0, &matches) == WEFT_OK && weft_match_new(&match) == WEFT_OK);
    CHECK_OK(weft_iter_next_match(matches, match));
    stop_next_call(regex);
    CHECK_STATUS(weft_iter_next_match(matches, match), WEFT_ERR_STOPPED);
    CHECK(weft_match_group(match, 0, &item) == WEFT_OK && same_slice(item, LITERAL("1")));
    CHECK(weft_iter_next(matches, &item) == WEFT_OK && same_slice(item, LITERAL("2")));
    weft_match_free(match);
    weft_iter_free(matches);
    weft_regex_free(regex);
    free(text);
}

// The search began before the pointer, so `\G` must not hold there when it goes on.
static void a_search_at_a_pointer_keeps_its_place(void) {
    char *text = repeated("", "a", 40000, "b");
    weft_regex *regex = compile("\\Ga|(?<=-)(a+)b", 0);
    weft_binary *binary;
    weft_pointer *pointer;
    weft_search *search;
    weft_match *match;
    weft_span span;
    CHECK(!weft_binary_new(LITERAL("--"), &binary) && !weft_pointer_new(binary, 0, &pointer));
    CHECK(!weft_search_new(regex, 0, &search) && !weft_match_new(&match));
    CHECK_STATUS(weft_pointer_match(pointer, search, match), WEFT_NEED_MORE);
    CHECK(!weft_binary_trim(binary, pointer) && !weft_binary_append(binary, weft_text(text)));
    stop_next_call(regex);
    CHECK_STATUS(weft_pointer_match(pointer, search, match), WEFT_ERR_STOPPED);
    CHECK_INT(weft_pointer_index(pointer), 2);
    CHECK_OK(weft_pointer_match(pointer, search, match));
    CHECK(weft_match_span(match, 1, &span) == WEFT_OK && span.start == 2 && span.end == 40002);
    weft_match_free(match);
    weft_search_free(search);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
    weft_regex_free(regex);
    free(text);
}

static void a_long_compile_stops(void) {
    char *pattern = repeated("", "(a|b)", 2000, "");
    weft_regex *regex;
    stop_next_call(NULL);
    CHECK_STATUS(weft_regex_new(weft_text(pattern), 0, &regex), WEFT_ERR_STOPPED);
    CHECK(regex == NULL);
    free(pattern);
}

int main(void) {
    every_engine_stops();
    a_costly_search_stops_again_and_again();
    many_short_searches_stop_together();
    an_iterator_keeps_its_place();
    a_search_at_a_pointer_keeps_its_place();
    a_long_compile_stops();
    return finish();
}
