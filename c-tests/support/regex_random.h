// Random patterns over a few characters, and subjects that they often match.

#ifndef REGEX_RANDOM_H
#define REGEX_RANDOM_H

#include "check.h"

#define ONE_OF(...) one_of((const char *const[]){__VA_ARGS__}, COUNT(((const char *const[]){__VA_ARGS__})))

typedef struct {
    char text[4096];
    size_t len;
    uint32_t flags;
    // What it may hold: look-around and atomic groups; references, calls and verbs.
    bool encloses, refers;
    unsigned groups;
} random_pattern;

static inline const char *one_of(const char *const *choices, size_t count) { return choices[random_below(count)]; }

static inline void add_text(random_pattern *pattern, const char *text) {
    memcpy(pattern->text + pattern->len, text, strlen(text) + 1);
    pattern->len += strlen(text);
}

static inline void add_branches(random_pattern *pattern, int depth);

static inline void add_item(random_pattern *pattern, int depth) {
    bool posix = pattern->flags & WEFT_REGEX_POSIX;
    size_t kind = random_below(depth > 0 && pattern->len < 300 ? 20 : 14);
    if (kind < 6) {
        add_text(pattern, ONE_OF("a", "a", "b", "ab", "k", ":", "é", "日", "ab:", "ba", " ", "\n", "aab:a bé"));
    } else if (kind < 11) {
        add_text(pattern, ONE_OF(".", ".", "\\w", "\\W", "\\s", "[0-9]", "[ab]", "[^a]", "[^:]", "[bé]", "\\S"));
    } else if (kind < 13) {
        add_text(pattern, posix ? ONE_OF("^", "$", "\\b", "\\<", "\\>")
                                : ONE_OF("^", "$", "\\b", "\\b", "\\B", "\\Z", "\\G", "(?!a)", "(?<=\\w)", "(?<!é)", "(?=:)", "\\R"));
        return;
    } else if (kind == 13) {
        if (!pattern->refers) return;
        if (pattern->groups) add_text(pattern, ONE_OF("\\1", "\\1", "(?:a(?1))", "(?(1)a|b)", "(?:b(?R)?)"));
        else add_text(pattern, ONE_OF("(*SKIP)", "(?:a(*SKIP)(*FAIL)|)", ""));
        return;
    } else {
        const char *open = posix ? "(" : ONE_OF("(", "(?:", "(?:");
        if (pattern->encloses && random_below(2)) open = ONE_OF("(?=", "(?!", "(?>", "(?>", "(?<=", "(?<!");
        pattern->groups += !open[1];
        add_text(pattern, open);
        add_branches(pattern, depth - 1);
        add_text(pattern, ")");
    }
    if (random_below(2)) return;
    add_text(pattern, ONE_OF("*", "*", "+", "+", "?", "{2}", "{1,3}", "{2,}", "{0,20}"));
    if (!posix) add_text(pattern, ONE_OF("", "", "", "", "?", "?", pattern->encloses ? "+" : ""));
}

static inline void add_branches(random_pattern *pattern, int depth) {
    for (size_t branches = random_below(3) ? 1 : 2 + random_below(random_below(8) ? 2 : 10); branches > 0; branches--) {
        for (size_t items = random_below(12) ? 1 + random_below(4) : 0; items > 0; items--) add_item(pattern, depth);
        if (depth == 2 && !(pattern->flags & WEFT_REGEX_POSIX) && !random_below(30)) add_text(pattern, "\\Kb?");
        if (branches > 1) add_text(pattern, "|");
    }
}

static inline void make_random_pattern(random_pattern *pattern) {
    static const uint32_t dialects[] = {0, 0, 0, WEFT_REGEX_PCRE, WEFT_REGEX_PCRE, WEFT_REGEX_POSIX};
    static const uint32_t options[] = {WEFT_REGEX_ICASE, WEFT_REGEX_MULTILINE, WEFT_REGEX_BYTES};
    pattern->flags = dialects[random_below(COUNT(dialects))];
    for (size_t i = 0; i < COUNT(options); i++) pattern->flags |= random_below(4) ? 0 : options[i];
    bool posix = pattern->flags & WEFT_REGEX_POSIX;
    pattern->encloses = !posix && random_below(2);
    pattern->refers = !posix && !random_below(5);
    pattern->len = pattern->groups = 0;
    add_text(pattern, "");
    add_branches(pattern, 2);
}

// `room` has space for 16 bytes a piece.
static inline weft_slice random_subject(char *room, size_t most_pieces) {
    size_t len = 0;
    for (size_t left = random_below(most_pieces + 1); left > 0; left--) {
        const char *piece = random_below(8) ? ONE_OF("a", "a", "a", "b", "b", "ab", ":", " ", "1", "k", "\n", "é", "A")
                                            : ONE_OF("\r", "日", "É", "\xe2\x84\xaa", "\xf0\x9f\x98\x80", "\x80", "\xe6\x97",
                                                     "aab:a bé", "--------------", "aaaaaaaaa");
        memcpy(room + len, piece, strlen(piece));
        len += strlen(piece);
    }
    return weft_bytes(room, len);
}

static inline uint32_t random_search_flags(void) {
    return (random_below(6) ? 0 : WEFT_REGEX_ANCHORED) | (random_below(8) ? 0 : WEFT_REGEX_NOT_BOL) |
           (random_below(8) ? 0 : WEFT_REGEX_NOT_EOL);
}

#endif
