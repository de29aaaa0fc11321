// Tables of what patterns match, and of why others are refused.

#ifndef REGEX_MEANINGS_H
#define REGEX_MEANINGS_H

#include "regex_check.h"

typedef struct {
    const char *pattern;
    uint32_t flags;
    // The subject, and the same with each match in angle brackets.
    const char *subject, *marked;
} meaning;

typedef struct {
    const char *pattern;
    uint32_t flags;
    size_t offset;
    const char *words;
} refusal;

// Each several times, since a regex that is used again may change its engine.
static inline void check_meanings(const meaning *cases, size_t count) {
    for (const meaning *at = cases; at < cases + count; at++) {
        weft_regex *regex = compile(at->pattern, at->flags);
        for (size_t left = rounds(200); regex && left > 0; left--) {
            weft_binary *result;
            CHECK_OK(weft_regex_substitute_bytes(regex, weft_text(at->subject), LITERAL("<\\0>"), WEFT_ALL, 0, &result, NULL));
            if (TAKE_BINARY(result, weft_text(at->marked))) continue;
            show_slice("pattern", weft_text(at->pattern));
            break;
        }
        weft_regex_free(regex);
    }
}

static inline void check_refusals(const refusal *cases, size_t count) {
    for (const refusal *at = cases; at < cases + count; at++) {
        weft_regex *regex;
        if (!CHECK_FAILS(weft_regex_new(weft_text(at->pattern), at->flags, &regex), WEFT_ERR_SYNTAX, at->words) ||
            !CHECK_INT(weft_last_error_offset(), at->offset)) {
            show_slice("pattern", weft_text(at->pattern));
        }
        CHECK(regex == NULL);
    }
}

#endif
