// Seeded patterns and subjects in a dialect, compared with the engine that the dialect follows.

#ifndef REGEX_GENERATE_H
#define REGEX_GENERATE_H

#include "check.h"
#include "regex_peer.h"

// A list that ends in NULL. One that is itself NULL is never picked from.
typedef const char *const *choices;
#define CHOICES(...) (const char *const[]){__VA_ARGS__, NULL}

// In a choice, '%' stands for a group's number: a capture's own, or else one that has opened.
typedef struct {
    const regex_peer *peer;
    // The flags that every pattern has, those that some have, and those that some searches have.
    uint32_t flags, some_flags, search_flags;
    choices characters, rare_characters, wide_characters, anchors, repeats, repeat_modes;
    choices captures, groups, look_aheads, look_behinds, conditions, mentions, verbs;
    const char *bar, *close;
    // They hold only characters, and greedy repeats of those.
    bool has_plain_look_behinds;
    choices letters, rare_letters;
    // Whether the peer's last refusal was of something that weft adds to the dialect.
    bool (*only_peer_refuses)(const char *pattern);
    // Whether the pattern is of a kind where the peer has a bug, or the docs list a difference.
    bool (*is_known_to_differ)(const char *pattern, uint32_t flags);
    // Whether to compare more than the whole match.
    bool (*has_same_groups)(const char *pattern);
} dialect;

enum { MOST_GROUPS = 10, MOST_SPANS = 64, LONGEST_PATTERN = 300 };

typedef struct {
    const dialect *dialect;
    uint32_t flags;
    char text[8192];
    size_t len, group_count;
    bool is_plain;
} draft;

typedef struct {
    size_t patterns, compared, searches, matches;
} tally;

static inline const char *pick(choices list) {
    size_t count = 0;
    while (list[count]) count++;
    return list[random_below(count)];
}

static inline void put_numbered(draft *pattern, const char *text, size_t group) {
    for (; *text; text++) pattern->text[pattern->len++] = *text == '%' ? (char)('0' + group) : *text;
    pattern->text[pattern->len] = '\0';
}

static inline void put(draft *pattern, const char *text) {
    put_numbered(pattern, text, pattern->group_count > 1 ? 1 + random_below(pattern->group_count - 1) : 1);
}

static inline void put_character(draft *pattern) {
    const dialect *in = pattern->dialect;
    size_t kind = random_below(8);
    bool is_narrow = kind < 7 || pattern->flags & WEFT_REGEX_BYTES;
    put(pattern, pick(kind < 5 ? in->characters : is_narrow ? in->rare_characters : in->wide_characters));
}

static inline void put_repeat(draft *pattern) {
    put(pattern, pick(pattern->dialect->repeats));
    if (pattern->dialect->repeat_modes && !pattern->is_plain && !random_below(3)) put(pattern, pick(pattern->dialect->repeat_modes));
}

static inline void put_sequence(draft *pattern, int depth);

static inline void put_branches(draft *pattern, int depth, size_t most) {
    put_sequence(pattern, depth);
    while (--most > 0 && pattern->len < LONGEST_PATTERN && !random_below(3)) {
        put(pattern, pattern->dialect->bar);
        put_sequence(pattern, depth);
    }
}

static inline void put_enclosed(draft *pattern, int depth, size_t most_branches) {
    put_branches(pattern, depth - 1, most_branches);
    put(pattern, pattern->dialect->close);
}

// Says whether a repeat may follow.
static inline bool put_item(draft *pattern, int depth) {
    const dialect *in = pattern->dialect;
    size_t kind = random_below(depth > 0 && pattern->len < LONGEST_PATTERN ? 40 : 22);
    if (kind < 3 && !pattern->is_plain) {
        put(pattern, pick(kind == 0 && in->verbs ? in->verbs : in->anchors));
        return false;
    } else if (kind < 5 && in->mentions && !pattern->is_plain && pattern->group_count > 1) {
        put(pattern, pick(in->mentions));
    } else if (kind < 22) {
        put_character(pattern);
    } else if (kind < 24 && in->look_aheads) {
        put(pattern, pick(in->look_aheads));
        put_enclosed(pattern, depth, 4);
        return false;
    } else if (kind < 26 && in->look_behinds) {
        put(pattern, pick(in->look_behinds));
        pattern->is_plain = in->has_plain_look_behinds;
        put_enclosed(pattern, pattern->is_plain || random_below(4) ? 1 : depth, 3);
        pattern->is_plain = false;
        return false;
    } else if (kind < 28 && in->conditions && pattern->group_count > 1) {
        put(pattern, pick(in->conditions));
        put_enclosed(pattern, depth, 2);
    } else if (kind < 34 && in->groups) {
        put(pattern, pick(in->groups));
        put_enclosed(pattern, depth, 4);
    } else if (pattern->group_count < MOST_GROUPS) {
        put_numbered(pattern, pick(in->captures), pattern->group_count++);
        put_enclosed(pattern, depth, 4);
    } else {
        put_character(pattern);
    }
    return true;
}

static inline void put_sequence(draft *pattern, int depth) {
    for (size_t left = random_below(4) + (depth > 1); left > 0; left--) {
        if (put_item(pattern, depth) && random_below(2)) put_repeat(pattern);
    }
}

// Some are long, so that the engines which wait until they will pay get their turn.
static inline weft_slice make_subject(const draft *pattern, char *text) {
    char *end = text;
    for (size_t left = random_below(8) ? random_below(10) : random_below(200); left > 0; left--) {
        const char *piece = pick(random_below(4) ? pattern->dialect->letters : pattern->dialect->rare_letters);
        end = stpcpy(end, piece);
    }
    *end = '\0';
    return weft_bytes(text, (size_t)(end - text));
}

// Whether the two still differ when `trial` is made afresh.
static inline bool still_differs(const draft *pattern, regex_trial *trial) {
    const dialect *in = pattern->dialect;
    weft_regex *regex;
    bool is_text = weft_string_validate(trial->subject, NULL) == WEFT_OK && (trial->subject.ptr[trial->from] & 0xc0) != 0x80;
    if (!is_text || trial->from > trial->subject.len || weft_regex_new(weft_text(pattern->text), pattern->flags, &regex) != WEFT_OK) return false;
    void *compiled = in->is_known_to_differ(pattern->text, pattern->flags) ? NULL : in->peer->compile(weft_text(pattern->text), pattern->flags);
    if (trial->count > weft_regex_group_count(regex)) trial->count = weft_regex_group_count(regex);
    bool differs = compiled && !trial_agrees(trial, regex, in->peer, compiled);
    weft_regex_free(regex);
    if (compiled) in->peer->release(compiled);
    return differs;
}

// Cuts what it can out of `text`, which is the pattern's or the subject's. Says whether it did.
static inline bool shrink(char *text, const draft *pattern, regex_trial *trial) {
    size_t first_len = strlen(text);
    for (size_t cut = first_len; cut > 0; cut = cut > 24 ? cut / 2 : cut - 1) {
        for (size_t at = 0; at + cut <= strlen(text); at++) {
            char whole[sizeof pattern->text];
            regex_trial smaller = *trial;
            strcpy(text + at, strcpy(whole, text) + at + cut);
            smaller.subject = weft_text(trial->subject.ptr);
            if (text == trial->subject.ptr && at + cut <= trial->from) smaller.from -= cut;
            if (still_differs(pattern, &smaller)) {
                *trial = smaller;
            } else {
                strcpy(text, whole);
            }
        }
    }
    return strlen(text) < first_len;
}

static inline void show_smallest(draft pattern, char *subject, regex_trial trial) {
    weft_span expected[MOST_SPANS], actual[MOST_SPANS];
    regex_trial fresh = trial;
    fresh.expected = expected;
    fresh.actual = actual;
    if (still_differs(&pattern, &fresh)) {
        while (shrink(subject, &pattern, &trial) || shrink(pattern.text, &pattern, &trial)) continue;
        still_differs(&pattern, &trial);
    }
    show_trial(&trial, pattern.dialect->peer, weft_text(pattern.text), pattern.flags);
}

static inline bool search_agrees(const draft *pattern, const weft_regex *regex, void *compiled, tally *counts) {
    const dialect *in = pattern->dialect;
    char text[2048];
    weft_span expected[MOST_SPANS], actual[MOST_SPANS];
    regex_trial trial = {.subject = make_subject(pattern, text), .expected = expected, .actual = actual};
    trial.from = random_below(3) ? 0 : random_below(trial.subject.len + 1);
    while ((text[trial.from] & 0xc0) == 0x80) trial.from++;
    trial.flags = random_below(4) ? 0 : (uint32_t)random_bits() & in->search_flags;
    size_t comparable = !in->has_same_groups || in->has_same_groups(pattern->text) ? weft_regex_group_count(regex) : 1;
    trial.count = random_below(2) ? comparable : random_below(comparable + 1);
    bool agrees = CHECK(trial_agrees(&trial, regex, in->peer, compiled));
    if (!agrees) show_smallest(*pattern, text, trial);
    counts->searches += trial.expected_status != WEFT_ERR_LIMIT;
    counts->matches += trial.expected_status == WEFT_OK;
    return agrees;
}

// Both refuse the pattern, or weft names what it lacks, or they find the same.
static inline void compare_pattern(const draft *pattern, int searches, tally *counts) {
    const dialect *in = pattern->dialect;
    counts->patterns++;
    if (in->is_known_to_differ(pattern->text, pattern->flags)) return;
    weft_regex *regex;
    void *compiled = in->peer->compile(weft_text(pattern->text), pattern->flags);
    weft_status status = weft_regex_new(weft_text(pattern->text), pattern->flags, &regex);
    bool held = true;
    if (!compiled) {
        held = CHECK(status == WEFT_ERR_SYNTAX || (in->only_peer_refuses && in->only_peer_refuses(pattern->text)));
    } else if (status != WEFT_OK) {
        held = CHECK(strstr(weft_last_error(), "not supported") || strstr(weft_last_error(), "recursion"));
    } else if ((held = CHECK_INT(weft_regex_group_count(regex), in->peer->group_count(compiled)))) {
        counts->compared++;
        while (searches-- > 0 && search_agrees(pattern, regex, compiled, counts)) continue;
    }
    if (!held) fprintf(stderr, "    /%s/ with flags %u: %s\n", pattern->text, pattern->flags, regex ? "accepted" : weft_last_error());
    weft_regex_free(regex);
    if (compiled) in->peer->release(compiled);
}

static inline draft *new_draft(draft *pattern, const dialect *in) {
    pattern->dialect = in;
    pattern->flags = in->flags | (in->some_flags & (uint32_t)(random_bits() & random_bits()));
    pattern->text[pattern->len = 0] = '\0';
    pattern->group_count = 1;
    pattern->is_plain = false;
    return pattern;
}

static inline void check_tally(const char *what, tally counts) {
    printf("%s: %zu of %zu compared, in %zu searches, %zu with a match\n", what, counts.compared, counts.patterns,
           counts.searches, counts.matches);
    CHECK(counts.compared > counts.patterns / 10 && counts.matches > counts.searches / 20 && counts.matches < counts.searches);
}

// WEFT_TEST_SCALE in the environment asks for that many times as many cases.
static inline size_t scaled_rounds(size_t full) {
    const char *scale = getenv("WEFT_TEST_SCALE");
    return scale ? full * strtoul(scale, NULL, 10) : rounds(full);
}

static inline void compare_generated(const dialect *in, size_t count) {
    tally counts = {0};
    draft pattern;
    for (size_t left = scaled_rounds(count); left > 0; left--) {
        put_branches(new_draft(&pattern, in), 1 + (int)random_below(3), 4);
        compare_pattern(&pattern, 20, &counts);
    }
    check_tally("generated patterns", counts);
}

// Pieces of syntax in any order, which try the parser where the generated patterns try the matchers.
static inline void compare_jumbles(const dialect *in, choices pieces, size_t count) {
    tally counts = {0};
    draft pattern;
    for (size_t left = scaled_rounds(count); left > 0; left--) {
        new_draft(&pattern, in);
        for (size_t len = 1 + random_below(7); len > 0; len--) put(&pattern, pick(pieces));
        compare_pattern(&pattern, 8, &counts);
    }
    check_tally("jumbles", counts);
}

static inline weft_slice encode_character(uint32_t code, char *text) {
    size_t len = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = len - 1; i > 0; i--, code >>= 6) text[i] = (char)(0x80 | (code & 0x3f));
    text[0] = (char)(len == 1 ? code : (0xf00 >> len | code) & 0xff);
    text[len] = '\0';
    return weft_bytes(text, len);
}

// Compares one-character patterns on a sample of the characters that the peer finds `assigned`.
static inline void compare_classes(const dialect *in, choices classes, const char *assigned) {
    // Unicode has changed these since version 14, which is the oldest that a peer has.
    static const uint32_t revised[][2] = {
        {0x19b, 0x19b}, {0x264, 0x27c},   {0x295, 0x295},   {0x363, 0x36f},   {0xc04, 0xc04},   {0xf82, 0xf83},
        {0x10fc, 0x10fc}, {0x1dd3, 0x1de6}, {0xa7d3, 0xa7f4}, {0xab4b, 0xab69}, {0x11080, 0x11081},
    };
    static const uint32_t exceptions[] = {0x61c, 0x1680, 0x180e, 0x2007, 0x200c, 0x200d, 0x2028, 0x202f, 0x2066, 0x212a,
                                          0x212b, 0x2160, 0x24b6, 0x3000, 0xff10, 0xff21};
    size_t count = 0, stride = 0x20000 / scaled_rounds(1000) + 1;
    uint32_t *codes = malloc((0x20000 + COUNT(exceptions)) * sizeof *codes);
    char text[5];
    weft_span expected, actual;
    void *known = in->peer->compile(weft_text(assigned), in->flags);
    for (uint32_t code = 1; code < 0x20000; code += code < 0x100 ? 1 : 1 + (uint32_t)random_below(stride)) {
        bool is_settled = (code < 0xd800 || code > 0xdfff) && in->peer->find(known, encode_character(code, text), 0, 0, &expected) == WEFT_OK;
        for (size_t i = 0; i < COUNT(revised); i++) is_settled &= code < revised[i][0] || code > revised[i][1];
        if (is_settled) codes[count++] = code;
    }
    in->peer->release(known);
    memcpy(codes + count, exceptions, sizeof exceptions);
    for (count += COUNT(exceptions); *classes; classes++) {
        weft_regex *regex;
        void *compiled = in->peer->compile(weft_text(*classes), in->flags);
        if (!CHECK_OK(weft_regex_new(weft_text(*classes), in->flags, &regex)) || !CHECK(compiled)) continue;
        size_t differing = 0;
        for (size_t i = 0; i < count; i++) {
            regex_trial trial = {.subject = encode_character(codes[i], text), .count = 1, .expected = &expected, .actual = &actual};
            if (!trial_agrees(&trial, regex, in->peer, compiled) && differing++ < 100) fprintf(stderr, "U+%04" PRIX32 " ", codes[i]);
        }
        if (differing) fprintf(stderr, "differ in %s\n", *classes);
        CHECK_INT(differing, 0);
        weft_regex_free(regex);
        in->peer->release(compiled);
    }
    free(codes);
}

#endif
