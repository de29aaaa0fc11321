// Generated patterns and subjects give the same groups as in PCRE2 10.46: under WEFT_REGEX_PCRE,
// and in the default dialect, whose patterns stay clear of the differences that the docs list.
// Needs: native

#include "check.h"

#ifndef HAVE_PCRE2
int main(void) { skip("PCRE2 10.46 is not built (`make test` builds it)"); }
#else

#include "regex_generate.h"
#include "regex_peer_pcre2.h"

#define RARE_CHARACTERS                                                                                               \
    "A", "k", "-", "]", "}", "\\ ", "\\n", "\\r", "\\t", "\\e", "\\cJ", "\\x61", "\\x9", "\\141", "\\012", "\\o{142}", \
        "\\x{e9}", "\\.", "\\{", "\\W", "\\D", "\\S", "\\N", "\\Qa.\\E", "\\Q]\\E", "a(?#note)", "[^[]", "[]a]",       \
        "[^]a]", "[a~~b]", "[+--b]", "[a-]", "[-a]", "[\\w.-]", "[\\d\\s]", "[^\\d\\s]", "[^\\W\\d]", "[a-c1]",        \
        "[A-b]", "[\\b\\n]", "[a[b]", "[\\Qa-c\\E]", "[\\141-\\x63]", "[[:alpha:]]", "[[:^alnum:]]",                   \
        "[[:punct:][:digit:]]", "[[:space:]]", "Я", "日"
#define RARE_LETTERS                                                                                                  \
    "A", "B", "É", "я", "Я", "日", "-", ".", "]", "[", "{", "~", "\t", "\x1b", "_", "K", "\u212a", "ß", "\u1e9e", "&", \
        "\u0663", "\u2003", "\U0001F600"

static bool only_pcre2_refuses(const char *pattern) {
    (void)pattern;
    return pcre2_refusal == PCRE2_ERROR_LOOKBEHIND_NOT_FIXED_LENGTH || pcre2_refusal == PCRE2_ERROR_MAX_VAR_LOOKBEHIND_EXCEEDED;
}

static bool is_known_to_differ(const char *pattern, uint32_t flags) {
    bool has_edge = strstr(pattern, "[[:<:]]") || strstr(pattern, "[[:>:]]");
    return has_edge && (flags & WEFT_REGEX_ASCII || strstr(pattern, "(?a"));
}

static const dialect everyday = {
    .peer = &pcre2_peer,
    .some_flags = WEFT_REGEX_ICASE | WEFT_REGEX_MULTILINE | WEFT_REGEX_DOTALL | WEFT_REGEX_BYTES | WEFT_REGEX_ASCII,
    .search_flags = WEFT_REGEX_ANCHORED | WEFT_REGEX_NOT_BOL | WEFT_REGEX_NOT_EOL,
    .characters = CHOICES("a", "a", "b", "b", "c", ".", "\\w", "[ab]", "[^a]", "\\s", "\\d", "é"),
    .rare_characters = CHOICES(RARE_CHARACTERS),
    .wide_characters = CHOICES("\\h", "\\H", "\\v", "\\V", "\\R", "\\pL", "\\PL", "\\p{Nd}", "\\p{^L}", "\\p{L&}", "\\p{Lu}",
                               "\\p{Cyrillic}", "[^\\p{Han}\\d]", "[а-я]", "[^é日]", "[\\pL\\d]", "\\x{1F600}", "[[:graph:]]",
                               "[[:print:]]", "[[:blank:]]", "[[:cntrl:]]", "ß"),
    .anchors = CHOICES("^", "$", "\\b", "\\b", "\\B", "\\A", "\\z", "\\Z", "(?i)", "a{", "a{x}"),
    .repeats = CHOICES("*", "*", "+", "+", "?", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}", "{,2}"),
    .repeat_modes = CHOICES("?"),
    .captures = CHOICES("(", "(", "(", "(?<g%>", "(?'g%'"),
    .groups = CHOICES("(?:", "(?:", "(?:", "(?i:", "(?-i:", "(?s:", "(?U:", "(?x: "),
    .bar = "|",
    .close = ")",
    .letters = CHOICES("a", "a", "a", "b", "b", "c", " ", "1", "é", "\n"),
    .rare_letters = CHOICES(RARE_LETTERS),
    .only_peer_refuses = only_pcre2_refuses,
    .is_known_to_differ = is_known_to_differ,
};

int main(void) {
    dialect in = everyday;
    compare_generated(&in, 800);

    in.repeat_modes = CHOICES("?", "?", "+");
    in.groups = CHOICES("(?:", "(?:", "(?>", "(?>", "(?|", "(?i:", "(?-i:", "(?a:", "(?r:", "(?U:", "(*atomic:");
    in.look_aheads = CHOICES("(?=", "(?!", "(*pla:");
    in.look_behinds = CHOICES("(?<=", "(?<!");
    in.verbs = CHOICES("\\G", "\\K", "\\K", "(*FAIL)", "(*SKIP)", "(*SKIP)(*F)", "[[:<:]]", "[[:>:]]");
    compare_generated(&in, 800);

    in.captures = CHOICES("(", "(", "(?<g%>", "(?P<same>");
    in.mentions = CHOICES("\\%", "\\%", "\\g{-%}", "\\g%", "\\k<same>", "(?%)", "(?%)", "\\g<-%>", "(?&same)", "(?:a(?R))");
    in.conditions = CHOICES("(?(%)", "(?(%)", "(?(<same>)", "(?(?=a)", "(?(?<!b)", "(?(R)", "(?(R%)", "(?(DEFINE)");
    compare_generated(&in, 800);

    in.flags = WEFT_REGEX_PCRE;
    in.captures = CHOICES("(", "(", "(?<g%>", "(?J)(?<same>");
    in.rare_characters = CHOICES(RARE_CHARACTERS, "[a&&b]", "\\h", "\\V", "\\R", "\\pL", "[[:upper:]]", "[\\P{Ll}1]", "\\X", "a{ 1, 2 }");
    in.rare_letters = CHOICES(RARE_LETTERS, "\r", "\r\n", "²", "\u00a0", "\u0301", "\u20dd");
    compare_generated(&in, 1200);

    in.some_flags |= WEFT_REGEX_EXTENDED;
    compare_jumbles(&in, CHOICES("(", "(a)", ")", ")", "(?", "(?(", "[", "[", "]", "]", "[:", ":]", "[:alpha:]", "[.", ".]", "{", "}",
                                 "\\", "\\", "\\Q", "\\E", "&&", "^", "$", "-", "-", "|", "*", "+", "?", "<", ">", "=", "!", "'", ",",
                                 "#", " ", ":", "a", "a", "b", "é", "0", "1", "8", "k", "g", "x", "N", "c", "d", "i", "P", "R"),
                    15000);

    compare_classes(&in, CHOICES("\\w", "\\d", "\\s", "\\h", "\\v", ".\\b", "[[:alnum:]]", "[[:alpha:]]", "[[:blank:]]", "[[:cntrl:]]",
                                 "[[:graph:]]", "[[:lower:]]", "[[:print:]]", "[[:punct:]]", "[[:upper:]]", "[[:xdigit:]]", "\\p{Xan}",
                                 "\\p{Xuc}", "\\p{Lo}", "\\p{No}", "\\p{Pd}", "\\p{Ps}", "\\p{Pe}", "\\p{Pi}", "\\p{Po}", "\\p{Sc}",
                                 "\\p{Sk}", "\\p{So}", "\\p{Cf}", "\\p{Greek}", "\\p{sc:Han}", "\\p{Alpha}", "\\p{bc=AL}",
                                 "(?i)[k-µå-ǅ\\x{1c80}-\\x{2c00}]", "(?ir)[a-z]"),
                    "\\P{Cn}");
    return finish();
}

#endif
