// What the regex tests share.

#ifndef REGEX_CHECK_H
#define REGEX_CHECK_H

#include "check.h"

static inline weft_regex *compile(const char *pattern, uint32_t flags) {
    weft_regex *regex;
    if (!CHECK_OK(weft_regex_new(weft_text(pattern), flags, &regex))) show_slice("pattern", weft_text(pattern));
    return regex;
}

// `before`, `count` copies of `piece`, then `after`. The caller frees it.
static inline char *repeated(const char *before, const char *piece, size_t count, const char *after) {
    char *text = malloc(strlen(before) + strlen(piece) * count + strlen(after) + 1), *end = stpcpy(text, before);
    while (count--) end = stpcpy(end, piece);
    strcpy(end, after);
    return text;
}

#endif
