// Where the dialects part, case by case. It needs no oracle, so it runs on every platform.

#include "regex_meanings.h"

enum {
    PCRE = WEFT_REGEX_PCRE,
    ONIG = WEFT_REGEX_ONIGURUMA,
    ERE = WEFT_REGEX_POSIX,
    BRE = WEFT_REGEX_POSIX_BASIC,
    ICASE = WEFT_REGEX_ICASE,
    LINES = WEFT_REGEX_MULTILINE,
    BYTES = WEFT_REGEX_BYTES,
};

static const meaning pcre[] = {
    {"a$", PCRE, "a\na\n", "a\n<a>\n"},
    {"^.+$", PCRE | LINES, "a\r\nb\rc", "<a\r>\n<b\rc>"},
    {"[a&&b]+", PCRE, "a&b", "<a&b>"},
    {"a{ 1, 2 }", PCRE, "aaa", "<aa><a>"},
    {"\\w+", PCRE, "x² a\u20dd", "<x²> <a>\u20dd"},
    {"(?J)(?:(?<x>a)|(?<x>b))\\k<x>", PCRE, "aa ab bb", "<aa> ab <bb>"},
    {"(*UTF)(?ir)k", PCRE, "K\u212a", "<K>\u212a"},
    {"[[:<:]]a", PCRE, "a ba", "<a> ba"},
    {"\\h\\pL", PCRE | BYTES, "\xa0\xe9", "<\xa0\xe9>"},
    {"(a|b)(?1)\\1", PCRE, "aba abb", "<aba> abb"},
};

static const meaning oniguruma[] = {
    {"^.$", ONIG, "a\nb\r\nc", "<a>\nb\r\n<c>"},
    {"(?m)a.b", ONIG, "a\nb", "<a\nb>"},
    {"\\h+\\v", ONIG, " fF0\v", " <fF0\v>"},
    {"[a-z&&[^aeiou][u]]+", ONIG, "abu[", "a<bu>["},
    {"(?<x>a)(b)\\2", ONIG, "abb", "<abb>"},
    {"a(?i)b|c", ONIG, "c aC", "c <aC>"},
    {"a{2}?b", ONIG, "ab aab", "a<b> <aab>"},
    {"a{1,2}+", ONIG, "aaaaa", "<aaaaa>"},
    {"a{2,1}a", ONIG, "aa aaa", "aa <aaa>"},
    {"\\xc3\\xa9\\Q", ONIG, "éQ", "<éQ>"},
    {"(a|b)\\g<1>\\1", ONIG, "aba abb", "aba <abb>"},
    {"straße", ONIG | ICASE, "STRASSE ﬆraße", "<STRASSE> <ﬆraße>"},
    {"^[ßx]$", ONIG | ICASE, "sS", "<sS>"},
    {"\\p{Katakana}+", ONIG, "コーヒー", "<コ>ー<ヒ>ー"},
    {"/\\*(?~\\*/)\\*/", ONIG, "/* a */ b */", "</* a */> b */"},
    {"\\y.\\y", ONIG, "e\u0301a", "e\u0301<a>"},
    {"\\R\\n?", ONIG, "\r\n\n\r", "<\r\n\n><\r>"},
    {"(?<=b *+) ", ONIG, " b  ", " b< >< >"},
    {"(?a)\\w", ONIG, "éa", "é<a>"},
    {"a(*SKIP)(*FAIL)|.", ONIG, "ab", "a<b>"},
};

static const meaning posix[] = {
    {"a|ab|abc", ERE, "abc", "<abc>"},
    {"(a|ab)(c|bcd)?", ERE, "abcd", "<abcd>"},
    {"a+?", ERE, "aa", "<aa><>"},
    {"\\d[\\w]", ERE, "1a d\\", "1a <d\\>"},
    {"\\<a|b\\>", ERE, "aa bb", "<a>a b<b>"},
    {"a.[^x]", ERE, "a\n\n", "<a\n\n>"},
    {"^a$|.[^x]", ERE | LINES, "a\nb\n", "<a>\nb\n"},
    {"a)[[=b=]][[.-.]]", ERE, "a)b-", "<a)b->"},
    {"[[:digit:]]", ERE, "\u06631", "\u0663<1>"},
    {"\\(a\\|b\\)\\1\\{2\\}c\\+", BRE, "bbbcc", "<bbbcc>"},
    {"*(a|b)+{1}", BRE, "*(a|b)+{1}", "<*(a|b)+{1}>"},
    {"a^$b\\|^*", BRE, "* a^$b", "<*> <a^$b>"},
};

static const refusal refusals[] = {
    {"(?<a>b)(?<a>c)", PCRE, 10, "duplicate group name 'a'"},
    {"[\\w-.]", PCRE, 1, "starts with a class"},
    {"\\u0041", PCRE, 0, "unknown escape '\\u'"},
    {"a{65536}", PCRE, 1, "is over 65535"},
    {"a**", PCRE, 2, "follows another repeat"},
    {"(?s)", ONIG, 2, "unknown flag 's'"},
    {"(?L)", ONIG, 2, "the flag 'L' is not supported"},
    {"\\xe9", ONIG, 0, "malformed"},
    {"\\x{41 42}", ONIG, 0, "a sequence of code points"},
    {"(?~|a|b)", ONIG, 0, "an absent expression"},
    {"(?<a>b)\\k<a+0>", ONIG, 7, "a level of recursion"},
    {"\\k<a>(?<a>b)", ONIG, 0, "no group is named 'a'"},
    {"(?<a>b)(?<a>c)\\g<a>", ONIG, 14, "several are named 'a'"},
    {"(*MAX{2})", ONIG, 0, "a callout"},
    {"[[a]", ONIG, 0, "'[' has no ']'"},
    {"*a", ERE, 0, "nothing to repeat"},
    {"a{x}", ERE, 1, "needs counts"},
    {"a{32768}", ERE, 1, "is over 32767"},
    {"(a\\1)", ERE, 2, "no group 1 before this"},
    {"[a-c-e]", ERE, 4, "a hyphen"},
    {"[[:word:]]", ERE, 1, "unknown POSIX class 'word'"},
    {"[[.ch.]]", ERE, 1, "the collating element 'ch' is not supported"},
    {"a\\)", BRE, 1, "closes no group"},
};

static void flags_that_clash_are_refused(void) {
    weft_regex *regex;
    CHECK_FAILS(weft_regex_new(LITERAL("a"), PCRE | ONIG, &regex), WEFT_ERR_ARGUMENT, "dialect");
    CHECK_FAILS(weft_regex_new(LITERAL("a"), ERE | WEFT_REGEX_EXTENDED, &regex), WEFT_ERR_ARGUMENT, "WEFT_REGEX_EXTENDED");
}

static void escaped_text_matches_itself(uint32_t dialect) {
    static const char *const pieces[] = {"\\", ".", "*", "+", "?", "(", ")", "[", "]", "{", "}", "|", "^", "$", "#", "&", "-", " ",
                                         "<", "'", "`", "1", "b", "\n", "\x7f", "é", "\xc2\x85", "\u00a0", "\u2028"};
    for (size_t round = rounds(1000); round > 0; round--) {
        char text[40] = "";
        for (size_t left = random_below(6); left > 0; left--) strcat(text, pieces[random_below(COUNT(pieces))]);
        uint32_t flags = dialect | (random_below(2) ? BYTES : 0);
        weft_string *pattern;
        weft_span span;
        if (!CHECK_OK(weft_regex_escape(weft_text(text), flags, &pattern))) return;
        weft_regex *regex = compile(weft_string_cstr(pattern), flags | (dialect < ERE ? WEFT_REGEX_EXTENDED : 0));
        if (!CHECK_OK(weft_regex_find(regex, weft_text(text), 0, 0, &span, 1)) || !CHECK_INT(span.end - span.start, strlen(text))) {
            show_slice("pattern", weft_string_view(pattern));
        }
        weft_regex_free(regex);
        weft_string_free(pattern);
    }
}

int main(void) {
    check_meanings(pcre, COUNT(pcre));
    check_meanings(oniguruma, COUNT(oniguruma));
    check_meanings(posix, COUNT(posix));
    check_refusals(refusals, COUNT(refusals));
    flags_that_clash_are_refused();
    static const uint32_t dialects[] = {0, PCRE, ONIG, ERE, BRE};
    for (size_t i = 0; i < COUNT(dialects); i++) escaped_text_matches_itself(dialects[i]);
    return finish();
}
