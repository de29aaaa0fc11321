// In the POSIX dialects, generated patterns and subjects give the same match as in glibc.
// Needs: native

#include "check.h"

#ifndef __GLIBC__
int main(void) { skip("the C library is not glibc"); }
#else

#include "regex_generate.h"

#include <locale.h>
#include <regex.h>

// In a repeated group, glibc's groups follow neither POSIX's rule nor weft's, and finding them may never end.
// It also tries an empty branch out of turn.
static bool has_same_groups(const char *pattern) {
    if (strstr(pattern, "(|") || strstr(pattern, "(\\|") || strstr(pattern, "()") || strstr(pattern, "(\\)")) return false;
    for (const char *close = pattern; (close = strchr(close, ')')); close++) {
        if (strspn(close + 1 + (close[1] == '\\'), "*+?{")) return false;
    }
    return true;
}

typedef struct {
    regex_t regex;
    size_t groups_to_find;
} glibc_pattern;

static void *glibc_compile(weft_slice pattern, uint32_t flags) {
    int options = flags & WEFT_REGEX_POSIX ? REG_EXTENDED : 0;
    options |= (flags & WEFT_REGEX_ICASE ? REG_ICASE : 0) | (flags & WEFT_REGEX_MULTILINE ? REG_NEWLINE : 0);
    glibc_pattern *compiled = malloc(sizeof *compiled);
    if (regcomp(&compiled->regex, pattern.ptr, options) != 0) {
        free(compiled);
        return NULL;
    }
    compiled->groups_to_find = has_same_groups(pattern.ptr) ? 1 + compiled->regex.re_nsub : 1;
    return compiled;
}

static size_t glibc_group_count(void *compiled) { return 1 + ((glibc_pattern *)compiled)->regex.re_nsub; }

static weft_status glibc_find(void *opaque, weft_slice subject, size_t from, uint32_t flags, weft_span *spans) {
    glibc_pattern *compiled = opaque;
    regmatch_t found[MOST_SPANS] = {{(regoff_t)from, (regoff_t)subject.len}};
    int options = REG_STARTEND | (flags & WEFT_REGEX_NOT_BOL ? REG_NOTBOL : 0) | (flags & WEFT_REGEX_NOT_EOL ? REG_NOTEOL : 0);
    if (regexec(&compiled->regex, subject.ptr, compiled->groups_to_find, found, options) != 0) return WEFT_NONE;
    for (size_t i = 0; i < compiled->groups_to_find; i++) spans[i] = (weft_span){(size_t)found[i].rm_so, (size_t)found[i].rm_eo};
    return WEFT_OK;
}

static void glibc_release(void *compiled) {
    regfree(&((glibc_pattern *)compiled)->regex);
    free(compiled);
}

static const regex_peer glibc_peer = {"glibc", glibc_compile, glibc_group_count, glibc_find, glibc_release};

// glibc loses or invents matches where an anchor lies in a repeated group, and when it
// ignores case, a small letter after a backslash matches nothing.
static bool is_known_to_differ(const char *pattern, uint32_t flags) {
    if (flags & WEFT_REGEX_ICASE && strstr(pattern, "\\a")) return true;
    const char *open = strchr(pattern, '('), *close = strrchr(pattern, ')');
    for (const char *at = open; open && close && at < close; at++) {
        if (*at == '$' || (*at == '^' && at[-1] != '[') || (*at == '\\' && strchr("bB<>`'", at[1]))) return true;
    }
    return false;
}

static const dialect extended = {
    .peer = &glibc_peer,
    .flags = WEFT_REGEX_POSIX,
    .some_flags = WEFT_REGEX_ICASE,
    .search_flags = WEFT_REGEX_NOT_BOL | WEFT_REGEX_NOT_EOL,
    .characters = CHOICES("a", "a", "b", "b", "c", ".", "\\w", "[ab]", "[^a]", "\\s", "ab", "é"),
    .rare_characters = CHOICES("A", "-", "]", "}", "\\.", "\\W", "\\S", "\\[", "[^[]", "[]a]", "[^]a]", "[+--]", "[a-]", "[-a]", "[\\w]",
                               "[a-c1]", "[A-b]", "[a[b]", "[a&&b]", "[[:alpha:]]", "[^[:alnum:]]", "[[:punct:][:digit:]]", "[[:upper:]]",
                               "[[.-.]a]", "[[=a=]]", "[[.a.]-c]"),
    .wide_characters = CHOICES("Я", "日", "[^é日]", "[яé]"),
    .anchors = CHOICES("^", "$", "\\b", "\\B", "\\<", "\\>", "\\`", "\\'"),
    .repeats = CHOICES("*", "*", "+", "+", "?", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{,2}", "+?"),
    .captures = CHOICES("("),
    .bar = "|",
    .close = ")",
    .letters = CHOICES("a", "a", "a", "b", "b", "c", " ", "1", "é"),
    .rare_letters = CHOICES("A", "B", "É", "я", "Я", "日", "-", ".", "]", "[", "{", "\\", "\t", "_", "w", "&", "*", "+", "^", "$", "(", "|"),
    .is_known_to_differ = is_known_to_differ,
    .has_same_groups = has_same_groups,
};

int main(void) {
    if (!setlocale(LC_ALL, "C.UTF-8")) skip("there is no C.UTF-8 locale");
    choices pieces = CHOICES("(", ")", "\\(", "\\)", "(a)", "\\(a\\)", "[", "[", "]", "]", "[:", ":]", "[:alpha:]", "[.", ".]", "{", "}",
                             "\\{", "\\}", "\\", "^", "$", "-", "-", "|", "\\|", "*", "+", "?", ",", ".", "a", "a", "b", "1", "2");
    dialect in = extended;
    compare_generated(&in, 400);
    compare_jumbles(&in, pieces, 5000);

    // Only now are there line ends: without REG_NEWLINE, glibc's ^ and $ still see those inside a match.
    in.flags = WEFT_REGEX_POSIX | WEFT_REGEX_MULTILINE;
    in.letters = CHOICES("a", "a", "b", "b", " ", "é", "\n");
    compare_generated(&in, 400);

    in.flags = WEFT_REGEX_POSIX_BASIC | WEFT_REGEX_MULTILINE;
    in.characters = CHOICES("a", "a", "b", "b", "c", ".", "\\w", "[ab]", "[^a]", "\\s", "ab", "é", "+", "(", "|", "{");
    in.repeats = CHOICES("*", "*", "\\+", "\\?", "\\{2\\}", "\\{0,2\\}", "\\{2,\\}");
    in.captures = CHOICES("\\(");
    in.bar = "\\|";
    in.close = "\\)";
    compare_generated(&in, 400);
    compare_jumbles(&in, pieces, 5000);

    compare_classes(&in, CHOICES("\\w", "\\s", ".\\>", "[[:alnum:]]", "[[:alpha:]]", "[[:blank:]]", "[[:cntrl:]]", "[[:digit:]]", "[[:graph:]]",
                                 "[[:lower:]]", "[[:print:]]", "[[:punct:]]", "[[:upper:]]", "[[:xdigit:]]"),
                    "[[:print:][:cntrl:]]");
    return finish();
}

#endif
