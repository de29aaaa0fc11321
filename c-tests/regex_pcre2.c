// Generated patterns and subjects give the same groups in weft as in PCRE2. The generator stays
// clear of the differences that docs/regex.md lists, and of those between versions of PCRE2.
// Needs: native

#include "check.h"

#ifndef HAVE_PCRE2
int main(void) { skip("PCRE2 is not installed (libpcre2-dev)"); }
#else

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#define PICK(array) (array)[random_below(COUNT(array))]
enum { MAX_GROUPS = 10 };

static char pattern[8192];
static size_t pattern_len, group_count;
static uint32_t flags;
static bool may_backtrack;

static void put(const char *text) { pattern_len = (size_t)(stpcpy(pattern + pattern_len, text) - pattern); }

static void put_character(void) {
    static const char *const common[] = {"a", "a", "b", "b", "c", ".", "\\w", "[ab]", "[^a]", "\\s", "\\d", "é"};
    static const char *const rare[] = {
        "A", "k", "-", "]", "}", "\\ ", "\\n", "\\r", "\\t", "\\e", "\\cJ", "\\x61", "\\x9", "\\141", "\\012", "\\o{142}",
        "\\x{e9}", "\\.", "\\{", "\\W", "\\D", "\\S", "\\N", "\\Qa.\\E", "\\Q]\\E", "a(?#note)", "[^[]", "[]a]", "[^]a]",
        "[a~~b]", "[+--b]", "[a-]", "[-a]", "[\\w.-]", "[\\d\\s]", "[^\\d\\s]", "[a-c1]", "[A-b]", "[\\b\\n]", "[a[b]",
        "[\\Qa-c\\E]", "[\\141-\\x63]", "[[:alpha:]]", "[[:^alnum:]]", "[[:punct:][:digit:]]", "[[:space:]]", "Я", "日",
    };
    static const char *const unicode[] = {
        "\\h", "\\H", "\\v", "\\V", "\\pL", "\\PL", "\\p{Nd}", "\\p{^L}", "\\p{L&}", "\\p{Cyrillic}", "\\p{Han}",
        "[а-я]", "[^é日]", "[\\pL\\d]", "\\x{1F600}", "[[:graph:]]", "[[:print:]]", "[[:blank:]]", "[[:cntrl:]]", "ß",
    };
    size_t kind = random_below(8);
    put(kind < 5 ? PICK(common) : kind < 7 || flags & WEFT_REGEX_BYTES ? PICK(rare) : PICK(unicode));
}

static void put_repeat(void) {
    static const char *const repeats[] = {"*", "*", "+", "+", "?", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"};
    put(PICK(repeats));
    size_t mode = random_below(8);
    put(mode < 2 ? "?" : mode == 2 && may_backtrack ? "+" : "");
}

static void put_alternatives(int depth);

static void put_group(int depth) {
    static const char *const plain[] = {"(?:", "(?:", "(?:", "(?i:", "(?-i:", "(?s:", "(?U:", "(?x: "};
    char opening[20];
    if (random_below(2) && group_count < MAX_GROUPS) {
        snprintf(opening, sizeof opening, random_below(4) ? "(" : random_below(2) ? "(?<g%zu>" : "(?'g%zu'", group_count);
        group_count++;
        put(opening);
    } else {
        put(may_backtrack && !random_below(3) ? "(?>" : PICK(plain));
    }
    put_alternatives(depth - 1);
    put(")");
}

static void put_backtracking_item(int depth) {
    char reference[20];
    switch (random_below(4)) {
    case 0:
        put(random_below(2) ? "(?=" : "(?!");
        put_alternatives(depth - 1);
        put(")");
        break;
    case 1:
        put(random_below(2) ? "(?<=" : "(?<!");
        for (size_t left = 1 + random_below(3); left > 0; left--) {
            put_character();
            put(left > 1 && random_below(2) ? "|" : "");
        }
        put(")");
        break;
    default:
        if (group_count == 1) break;
        snprintf(reference, sizeof reference, random_below(2) ? "\\%zu" : "\\g{-%zu}", 1 + random_below(group_count - 1));
        put(reference);
        if (!random_below(4)) put_repeat();
    }
}

static void put_alternatives(int depth) {
    static const char *const looks[] = {"^", "$", "\\b", "\\b", "\\B", "\\A", "\\z", "\\Z", "(?i)", "a{", "a{x}", "\\R"};
    do {
        for (size_t left = random_below(4) + (depth > 1); left > 0; left--) {
            size_t kind = random_below(10);
            if (kind == 0) {
                put(PICK(looks));
            } else if (kind < 3 && may_backtrack && depth > 0) {
                put_backtracking_item(depth);
            } else {
                kind < 6 && depth > 0 ? put_group(depth) : put_character();
                if (random_below(2)) put_repeat();
            }
        }
    } while (!random_below(3) && pattern_len < 300 && (put("|"), true));
}

// A long one outlasts the backtracker's head start, so that the automaton answers.
static size_t make_subject(char *subject) {
    static const char *const common[] = {"a", "a", "a", "b", "b", "c", " ", "1", "é", "\n"};
    static const char *const rare[] = {"A", "B", "É", "я", "Я", "日", "-", ".", "]", "[", "{", "~", "\t", "\x1b",
                                       "_", "K", "\u212a", "ß", "\u1e9e", "\u0663", "\u2003", "\U0001F600", "\r"};
    char *end = subject;
    for (size_t left = random_below(8) ? random_below(10) : random_below(200); left > 0; left--) {
        const char *piece = random_below(4) ? PICK(common) : PICK(rare);
        // PCRE2 is left with LF as its only line end.
        if (*piece != '\r' || !(flags & WEFT_REGEX_MULTILINE)) end = stpcpy(end, piece);
    }
    return (size_t)(end - subject);
}

static pcre2_code *compile_oracle(void) {
    // Its optimisations have had bugs of their own, and the plain matcher is the reference.
    uint32_t options = PCRE2_DOLLAR_ENDONLY | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE | PCRE2_NO_DOTSTAR_ANCHOR;
    options |= flags & WEFT_REGEX_BYTES ? 0 : PCRE2_UTF | PCRE2_UCP;
    options |= flags & WEFT_REGEX_ICASE ? PCRE2_CASELESS : 0;
    options |= flags & WEFT_REGEX_MULTILINE ? PCRE2_MULTILINE : 0;
    options |= flags & WEFT_REGEX_DOTALL ? PCRE2_DOTALL : 0;
    int error;
    size_t offset;
    return pcre2_compile((PCRE2_SPTR)pattern, pattern_len, options, &error, &offset, NULL);
}

static size_t searches, matches;

static bool agree(const weft_regex *regex, const pcre2_code *oracle, pcre2_match_data *data, pcre2_match_context *limit) {
    char text[1024];
    weft_slice subject = weft_bytes(text, make_subject(text));
    size_t from = random_below(3) ? 0 : random_below(subject.len + 1), count = 1 + random_below(group_count);
    while (from < subject.len && (text[from] & 0xc0) == 0x80) from++;
    bool anchored = !random_below(8);
    int found = pcre2_match(oracle, (PCRE2_SPTR)text, subject.len, from, anchored ? PCRE2_ANCHORED : 0, data, limit);
    if (found == PCRE2_ERROR_MATCHLIMIT) return true;
    weft_span spans[MAX_GROUPS];
    const size_t *expected = pcre2_get_ovector_pointer(data);
    bool same = CHECK_STATUS(weft_regex_find(regex, subject, from, anchored ? WEFT_REGEX_ANCHORED : 0, spans, count),
                             found > 0 ? WEFT_OK : WEFT_NONE);
    for (size_t i = 0; same && found > 0 && i < 2 * count; i++) {
        same = CHECK_INT(i % 2 ? spans[i / 2].end : spans[i / 2].start, expected[i]);
    }
    if (!same) {
        fprintf(stderr, "    /%s/ with flags %u, from %zu%s\n", pattern, flags, from, anchored ? ", anchored" : "");
        show_slice("subject", subject);
    }
    searches++;
    matches += found > 0;
    return same;
}

int main(int argc, char **argv) {
    pcre2_match_data *data = pcre2_match_data_create(MAX_GROUPS, NULL);
    pcre2_match_context *limit = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(limit, 2000);
    for (size_t round = argc > 1 ? strtoul(argv[1], NULL, 10) : rounds(2500); round > 0; round--) {
        flags = (uint32_t)(random_bits() & random_bits() & 7) | (random_below(3) ? 0 : WEFT_REGEX_BYTES);
        may_backtrack = random_below(2);
        pattern_len = 0;
        group_count = 1;
        put_alternatives(1 + (int)random_below(3));
        pattern[pattern_len] = '\0';
        weft_regex *regex;
        pcre2_code *oracle = compile_oracle();
        weft_status status = weft_regex_new(weft_text(pattern), flags | (may_backtrack ? 0 : WEFT_REGEX_LINEAR), &regex);
        if (CHECK_OK(status) && CHECK(oracle) && CHECK_INT(weft_regex_group_count(regex), group_count)) {
            for (int left = 30; left > 0 && agree(regex, oracle, data, limit);) left--;
        } else {
            fprintf(stderr, "    /%s/ with flags %u\n", pattern, flags);
        }
        weft_regex_free(regex);
        pcre2_code_free(oracle);
    }
    printf("%zu searches, %zu with a match\n", searches, matches);
    CHECK(matches > searches / 4 && matches < searches);
    pcre2_match_context_free(limit);
    pcre2_match_data_free(data);
    return finish();
}

#endif
