// What an interpreter asks of a regex: matches from an offset, and its size for the collector.

#include "check.h"

static void matches_start_at_an_offset_and_see_what_precedes_it(void) {
    weft_regex *initial;
    weft_iter *matches;
    weft_slice item;
    CHECK_OK(weft_regex_new(LITERAL("\\b\\w"), 0, &initial));
    CHECK_OK(weft_regex_find_all_from(initial, LITERAL("ab cd"), 1, 0, &matches));
    CHECK_OK(weft_iter_next(matches, &item));
    CHECK_TEXT(item, "c");
    CHECK_STATUS(weft_iter_next(matches, &item), WEFT_NONE);
    weft_iter_free(matches);
    CHECK_OK(weft_regex_find_all_from(initial, LITERAL("ab cd"), 1, WEFT_REGEX_ANCHORED, &matches));
    CHECK_STATUS(weft_iter_next(matches, &item), WEFT_NONE);
    weft_iter_free(matches);
    CHECK_FAILS(weft_regex_find_all_from(initial, LITERAL("ab"), 3, 0, &matches), WEFT_ERR_RANGE, "3");
    CHECK(matches == NULL);
    weft_regex_free(initial);
}

static void a_larger_pattern_holds_more(void) {
    char pattern[8001] = "";
    for (int i = 0; i < 1000; i++) snprintf(pattern + 8 * i, 9, "(%03d|x+)", i);
    weft_regex *small, *large;
    CHECK_OK(weft_regex_new(LITERAL("a"), 0, &small));
    CHECK_OK(weft_regex_new(weft_text(pattern), 0, &large));
    CHECK(weft_regex_memory(small) > 0 && weft_regex_memory(large) > weft_regex_memory(small) + sizeof pattern);
    CHECK_INT(weft_regex_memory(NULL), 0);
    weft_regex_free(small);
    weft_regex_free(large);
}

int main(void) {
    matches_start_at_an_offset_and_see_what_precedes_it();
    a_larger_pattern_holds_more();
    return finish();
}
