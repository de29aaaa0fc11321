// Under WEFT_REGEX_ONIGURUMA, generated patterns and subjects give the same groups as in Oniguruma.
// Needs: native

#include "check.h"

#ifndef HAVE_ONIGURUMA
int main(void) { skip("Oniguruma is not installed (libonig-dev)"); }
#else

#include "regex_generate.h"
#include "regex_peer_oniguruma.h"

// It also refuses many look-behinds, conditions without branches, and Ruby's flag (?a).
static bool only_oniguruma_refuses(const char *pattern) {
    return oniguruma_refusal == ONIGERR_TARGET_OF_REPEAT_OPERATOR_INVALID || oniguruma_refusal == ONIGERR_NEVER_ENDING_RECURSION ||
           strstr(pattern, "(?<=") || strstr(pattern, "(?<!") || strstr(pattern, "(?(") ||
           (oniguruma_refusal == ONIGERR_UNDEFINED_GROUP_OPTION && strchr(pattern, 'a'));
}

// Its ASCII encoding refuses the other bytes in a pattern. And it tries `.*` only where a line starts,
// even after an anchor that fails there.
static bool is_known_to_differ(const char *pattern, uint32_t flags) {
    const char *dots = strstr(pattern, ".*"), *backslash = strchr(pattern, '\\');
    return (flags & WEFT_REGEX_BYTES && strstr(pattern, "é")) || (dots && backslash && backslash < dots);
}

static const dialect everyday = {
    .peer = &oniguruma_peer,
    .flags = WEFT_REGEX_ONIGURUMA,
    .some_flags = WEFT_REGEX_ICASE | WEFT_REGEX_DOTALL | WEFT_REGEX_BYTES | WEFT_REGEX_ASCII,
    .search_flags = WEFT_REGEX_ANCHORED | WEFT_REGEX_NOT_BOL | WEFT_REGEX_NOT_EOL,
    .characters = CHOICES("a", "a", "b", "b", "c", ".", "\\w", "[ab]", "[^a]", "\\s", "\\d", "é"),
    .rare_characters = CHOICES("A", "k", "s", "ss", "-", "]", "}", "\\ ", "\\n", "\\r", "\\v", "\\e", "\\cJ", "\\C-j", "\\x61", "\\141",
                               "\\012", "\\o{142}", "\\xc3\\xa9", "\\.", "\\{", "\\W", "\\D", "\\S", "\\h", "\\H", "\\N", "\\O", "\\q",
                               "a(?#no\\)te)", "[]a]", "[^]a]", "[+--b]", "[a-]", "[-a]", "[\\w.-]", "[^\\d\\s]", "[a-c-1]", "[A-b]",
                               "[\\b\\n]", "[a[bc]]", "[^a[^b-c]]", "[\\w&&[^a]]", "[a-c&&b-z&&\\h]", "[\\141-\\x63]", "[[:alpha:]]",
                               "[[:^alnum:]]", "[[:punct:][:digit:]]", "[[:upper:]]", "\\p{Word}", "\\p{^Lower}", "a{2}", "(?:a|bc?){2,}", "(?~ab)", "(?~b+|1 )"),
    .wide_characters = CHOICES("\\p{L}", "\\P{L}", "\\p{Lu}", "[\\p{Ll}]", "\\p{Cyrillic}", "[^\\p{Han}\\d]", "\\p{InBasicLatin}", "[а-я]",
                               "[^é日]", "[^\\x00-\\xff]", "[a\\x7f-\\xff]", "[\\xa0-\\u00e9]", "[a[^\\0-é]]", "\\x{1F600}", "\\u00e9", "[[:graph:]]", "[[:print:]]", "[[:blank:]]", "ß", "[ßa]", "\\X", "Я"),
    .anchors = CHOICES("^", "$", "\\b", "\\b", "\\B", "\\A", "\\z", "\\Z", "(?i)", "(?m)", "a{", "a{,}"),
    // Whether a pass that takes nothing ends a loop before its least count depends on the body's size there.
    .repeats = CHOICES("*", "*", "+", "+", "?", "?", "{0,2}", "{1,3}", "{1,}", "{,2}"),
    .repeat_modes = CHOICES("?", "?", "+"),
    .captures = CHOICES("(", "(", "(", "(?<g%>", "(?'g%'"),
    .groups = CHOICES("(?:", "(?:", "(?:", "(?i:", "(?-i:", "(?m:", "(?W:", "(?x: "),
    .bar = "|",
    .close = ")",
    .has_plain_look_behinds = true,
    .letters = CHOICES("a", "a", "a", "b", "b", "c", " ", "1", "é", "\n"),
    .rare_letters = CHOICES("A", "B", "É", "я", "Я", "日", "-", ".", "]", "[", "{", "~", "\t", "\r", "\r\n", "\x1b", "_", "K", "q", "&",
                            "s", "ss", "ß", "\u0663", "\u2003", "²", "\u0301", "\U0001F600"),
    .only_peer_refuses = only_oniguruma_refuses,
    .is_known_to_differ = is_known_to_differ,
};

int main(void) {
    start_oniguruma(5000);
    dialect in = everyday;
    compare_generated(&in, 800);

    in.groups = CHOICES("(?:", "(?:", "(?>", "(?i:");
    in.look_aheads = CHOICES("(?=", "(?!");
    in.look_behinds = CHOICES("(?<=", "(?<!");
    in.verbs = CHOICES("\\G", "\\K", "(*FAIL)", "\\y", "\\Y", "a{2,1}");
    compare_generated(&in, 800);

    in.captures = CHOICES("(", "(", "(?<g%>", "(?<same>");
    in.mentions = CHOICES("\\%", "\\%", "\\k<-%>", "\\k<same>", "\\g<%>", "\\g'-%'", "(?:a\\g<0>?)", "(?(a)b|c)", "(?((?<!b))a|.)");
    in.conditions = CHOICES("(?(%)", "(?(%)", "(?(<same>)");
    compare_generated(&in, 800);

    in.some_flags |= WEFT_REGEX_EXTENDED;
    compare_jumbles(&in, CHOICES("(", "(a)", ")", ")", "(?", "(?(", "[", "[", "]", "]", "[:", ":]", "[:alpha:]", "{", "}", "{1,2}", "{2}",
                                 "\\", "\\", "&&", "^", "$", "-", "-", "|", "*", "+", "?", "<", ">", "=", "!", "'", ",", "#", " ", ":",
                                 "a", "a", "b", "é", "0", "1", "8", "k", "g", "x", "Q", "c", "h", "i", "p"),
                    15000);

    compare_classes(&in, CHOICES("\\w", "[\\w]", "\\d", "\\s", "\\h", ".\\b", "[[:alnum:]]", "[[:alpha:]]", "[[:blank:]]", "[[:cntrl:]]",
                                 "[[:graph:]]", "[[:lower:]]", "[[:print:]]", "[[:punct:]]", "[[:upper:]]", "\\p{Word}", "\\p{Greek}",
                                 "\\p{XIDS}", "\\p{In Arabic}", "(?i)[[:upper:]]", "(?i)[^\\p{Ll}]", "(?i)\\p{Lu}", "(?P)[[:punct:]]"),
                    "\\P{Cn}");
    onig_end();
    return finish();
}

#endif
