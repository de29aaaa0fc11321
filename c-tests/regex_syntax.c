// What patterns mean in the default dialect, where PCRE2 cannot be the oracle or the case
// deserves a name, and what is refused.

#include "regex_meanings.h"

enum { ICASE = WEFT_REGEX_ICASE, LINES = WEFT_REGEX_MULTILINE, BYTES = WEFT_REGEX_BYTES, LINEAR = WEFT_REGEX_LINEAR };

static const meaning posix[] = {
    {"[^[]+", 0, "a[b", "<a>[<b>"},
    {"[]a]+", 0, "b]a", "b<]a>"},
    {"[[:alpha:]]+[[:digit:]]{2}", 0, "név12", "<név12>"},
    {"[[:upper:]][[:lower:]]", 0, "éÉéÉ", "é<Éé>É"},
    {"[[:upper:]]", ICASE, "a1", "<a>1"},
    {"[[:punct:]]+", 0, "a$+«©", "a<$+«>©"},
    {"[[:xdigit:]]+", 0, "fg0", "<f>g<0>"},
    {"[:[:space:]]+[:][[.].]]", 0, "a: :]", "a<: :]>"},
    {"[a[.-.]z]+", 0, "b-az", "b<-az>"},
    {"a|ab", 0, "ab", "<a>b"},
    {"a$", 0, "a\n", "a\n"},
    {"a{2}{2}", 0, "aaaaa", "<aaaa>a"},
    {"a**", 0, "aa", "<aa><>"},
};

static const meaning everyday[] = {
    {"[\\w-.]+", 0, "a-b.c,", "<a-b.c>,"},
    {"[a~~b]+", 0, "a~b", "<a~b>"},
    {"[a[b]]", 0, "[]a", "<[]>a"},
    {"{a}|x{|y{,}|z{1,b}", 0, "{a}x{y{,}z{1,b}", "<{a}><x{><y{,}><z{1,b}>"},
    {"ba{,2}", 0, "baaab", "<baa>a<b>"},
    {"[a-z&&[^aeiou]]+", 0, "abcde&", "a<bcd>e&"},
    {"[[a-f]&&[d-z]&&^e]", 0, "cdeg", "cd<e>g"},
    {"[&&a][a&&]", 0, "&&", "<&&>"},
    {"\\Qa.\\E+\\Q(", 0, "a..(", "<a..(>"},
    {"\\101\\x42\\x9\\u00e9\\o{103}\\N{U+44}\\e\\cA\\ca", 0, "AB\téCD\x1b\1\1", "<AB\téCD\x1b\1\1>"},
    {"(a)\\11", 0, "aa1a\t", "aa1<a\t>"},
    {"\\<\\/\\>", 0, "</>", "<</>>"},
    {"\\h+", 0, "af \t\u3000\n", "af< \t\u3000>\n"},
    {"a\\Z", LINEAR, "a\na\n", "a\n<a>\n"},
    {"a\\Z", 0, "a\n\n", "a\n\n"},
    {"\\R", LINEAR, "\r\n\n\r\u2028", "<\r\n><\n><\r><\u2028>"},
    {"\\R\\n", 0, "\r\n", "\r\n"},
    {"\\X", 0, "e\u0301\r\n🇯🇵🇫🇷👩\u200d💻\u1112\u1161\u11ab", "<e\u0301><\r\n><🇯🇵><🇫🇷><👩\u200d💻><\u1112\u1161\u11ab>"},
    {"a(?#one)+ b # two\n c", WEFT_REGEX_EXTENDED, "aabc", "<aabc>"},
    {"(?x)[ ](?xx)[ a]", 0, "   a", "  < a>"},
    {"(a(?i)b|c)d", 0, "aBd Cd cD", "<aBd> <Cd> cD"},
    {"(?i)a(?^)a", 0, "AAa", "A<Aa>"},
    {"(?n)(a)(?<x>b)\\1", 0, "aba abb", "aba <abb>"},
    {"(?m).", 0, "\n", "\n"},
    {".", WEFT_REGEX_DOTALL, "\n", "<\n>"},
    {"\\p{Alnum}\\p{Greek}\\p{sc=Hira}\\p{Uppercase Letter}", 0, "1αのZ", "<1αのZ>"},
    {"\\p{Katakana}+", 0, "のコーヒー", "の<コーヒー>"},
    {"\\w+", 0, "हिन्दी x²", "<हिन्दी> <x>²"},
    {"straße", ICASE, "STRASSE STRAẞE", "STRASSE <STRAẞE>"},
    {"[^k]", ICASE, "kK\u212ax", "kK\u212a<x>"},
    {"[^\\t -\\x{D7FF}\\x{E000}-\\x{FFFD}]", 0, "\ud7ff\1\ue000", "\ud7ff<\1>\ue000"},
    {"[^\\p{Cn}\\p{Co}]", 0, "\ud7ff-\ue000", "\ud7ff<->\ue000"},
    {"(?:a|b?|c)*", LINEAR, "ac", "<a><>c<>"},
};

static const meaning backtracking[] = {
    {"b++b|c++", 0, "bbcc", "bb<cc>"},
    {"(?>a|ab)c", 0, "abc ac", "abc <ac>"},
    {"(?<q>['\"]).*?\\k<q>", 0, "'a\"b'\"", "<'a\"b'>\""},
    {"(?P<x>.)(?P=x)\\k'x'\\k{x}\\g{x}\\g1\\k<1>\\k<-1>", 0, "aaaaaaaaa", "<aaaaaaaa>a"},
    {"(?:\\2|(a)(b))+", 0, "abb", "<abb>"},
    {"(a)?\\1b", 0, "b", "b"},
    {"(.+) \\1", ICASE, "σk Σ\u212a", "<σk Σ\u212a>"},
    {"(i)\\1", ICASE, "iı iI", "iı <iI>"},
    {"(?<=a|bé)x", 0, "ax béx éx", "a<x> bé<x> éx"},
    {"(?<=^\\d{1,3} )x", LINES, "12 x\n1234 x", "12 <x>\n1234 x"},
    {"(?<!ab?)c", 0, "ac abc bc", "ac abc b<c>"},
    {"(?<=\\d)(?=(\\d{3})+$)", 0, "1234567", "1<>234<>567"},
};

static const meaning extensions[] = {
    {"\\Ga", LINEAR, "aaba", "<a><a>ba"},
    {"\\w+=\\K\\d+", LINEAR, "a=1 b=22", "a=<1> b=<22>"},
    {"\\((?:[^()]|(?R))*\\)", 0, "((a)(b)) (c", "<((a)(b))> (c"},
    {"(?<n>\\d+)-(?&n)-\\g<n>-(?P>n)-(?-1)", 0, "1-2-3-4-56", "<1-2-3-4-56>"},
    {"(?(DEFINE)(?<byte>25[0-5]|2[0-4]\\d|1?\\d?\\d))\\b(?&byte)\\.(?&byte)\\b", 0, "255.1 256.1", "<255.1> 256.1"},
    {"(\\()?a(?(1)\\))", 0, "(a) (a a)", "<(a)> (<a> <a>)"},
    {"(?(?=\\d)\\d\\d|[a-z])", LINEAR, "1 23 x", "1 <23> <x>"},
    {"(?(VERSION>=10.4)a|b)(?(VERSION=11)c|d)", 0, "ad bc", "<ad> bc"},
    {"(?:(?<x>a)|(?<x>b))\\k<x>", 0, "aa ab bb", "<aa> ab <bb>"},
    {"(?|(a)|(b)(c))(d)\\1\\3", 0, "adad bcdbd", "<adad> <bcdbd>"},
    {"(?<=^#.*)x", LINES | LINEAR, "x\n# a x x", "x\n# a <x> <x>"},
    {"\"[^\"]*\"(*SKIP)(*FAIL)|\\w+", 0, "a \"b c\" d", "<a> \"b c\" <d>"},
    {"(?a)\\b\\w+\\d", 0, "éa1 b\u0663", "é<a1> b\u0663"},
    {"[[:alpha:]]\\s.\\pL", WEFT_REGEX_ASCII, "é éé a\u2003éé a éé", "é éé a\u2003éé <a éé>"},
    {"(?aD)\\d\\w(?-a)\\d", 0, "\u0663é1 1é\u0663", "\u0663é1 <1é\u0663>"},
    {"(?xxx)[ a]", 0, " a", " <a>"},
    {"(?>a+)b*+(?!c)\\X", LINEAR, "aabbd", "<aabbd>"},
    {"\\w{1,100000}", 0, "ab é", "<ab> <é>"},
};

// U+16EA0 and its small letter came with Unicode 17.
static const meaning unicode[] = {
    {"\U00016ea0", ICASE, "\U00016ebb", "<\U00016ebb>"},
    {"[\U00016ea0-\U00016ea2]", ICASE, "\U00016ebb", "<\U00016ebb>"},
    {"(.)\\1", ICASE, "\U00016ea0\U00016ebb", "<\U00016ea0\U00016ebb>"},
    {"\\b\\p{Lu}\\w\\b", 0, "\U00016ea0\U00016ebb", "<\U00016ea0\U00016ebb>"},
    {"\\X", 0, "क्षिक", "<क्षि><क>"},
    {"\\p{IsGreek}\\p{gc=Lu}\\p{scx=Hira}\\p{wb=ALetter}\\p{sb=Upper}\\p{WSpace}", 0, "αAーaA ", "<αAーaA >"},
    {"\\p{Other_Alphabetic}\\p{OLower}\\p{OMath}\\p{OIDS}\\p{OIDC}\\p{ODI}", 0, "\u0345ª^℘·\u3164", "<\u0345ª^℘·\u3164>"},
    {"\\p{Other_Alphabetic}|\\p{OLower}|\\p{OMath}|\\p{OIDS}|\\p{OIDC}|\\p{Cs}", 0, "a+1", "a+1"},
};

static const meaning lines[] = {
    {"^", LINES, "a\nb\r\nc\rd\n", "<>a\n<>b\r\n<>c\r<>d\n"},
    {"$", LINES, "a\r\nb\n", "a<>\r\nb<>\n<>"},
    {"^$", LINES, "\r\n\r\na\r\n", "<>\r\n<>\r\na\r\n"},
    {"=.*", LINES, "a=1\r\n", "a<=1>\r\n"},
    {"=.*", 0, "a=1\r\n", "a<=1\r>\n"},
    {"a\\n^|a", LINES, "a\n", "<a>\n"},
};

static const meaning bad_bytes[] = {
    {".+", 0, "a\xff\xc3z\xe6\x97", "<a>\xff\xc3<z>\xe6\x97"},
    {"[^a]|\\W|\\X", 0, "\x80\xc0\x80\xed\xa0\x80\xf4\x90\x80\x80", "\x80\xc0\x80\xed\xa0\x80\xf4\x90\x80\x80"},
    {"\\xe9", 0, "\xe9é", "\xe9<é>"},
    {"", 0, "é\x80\xe6\x97", "<>é<>\x80<>\xe6<>\x97<>"},
    {"\\bs\\b", 0, "it\x92s its", "it\x92<s> its"},
    {"(?<=.)x", 0, "é\xa9x éx", "é\xa9x é<x>"},
    {"(?<!.)x", 0, "é\xa9x éx", "é\xa9<x> éx"},
    {".", BYTES, "é", "<\xc3><\xa9>"},
    {"\xff\\xfe[\\x80-\\x8f]+", BYTES, "\xff\xfe\x80\x8f\x90", "<\xff\xfe\x80\x8f>\x90"},
    {"\\b\\w+|\\s|\\pL", BYTES, "aéb\xa0\x85\xe9", "<a>é<b>\xa0\x85\xe9"},
    {"k|\\xe9", BYTES | ICASE, "K\xc9\xe9", "<K>\xc9<\xe9>"},
};

static void bad_patterns_are_refused_by_name(void) {
    static const refusal cases[] = {
        {"é\\Qa\\E(b", 0, 7, "'(' has no ')'"},
        {"(?i", 0, 0, "'(' has no ')'"},
        {"a)", 0, 1, "')' closes no group"},
        {"a[]", 0, 1, "'[' has no ']'"},
        {"a(?#b", 0, 1, "has no ')'"},
        {"a|*", 0, 2, "'*' has nothing to repeat"},
        {"^{2}", 0, 1, "'{2}' has nothing to repeat"},
        {"a{3,2}", 0, 1, "out of order"},
        {"[az-a]", 0, 2, "the range 'z-a' is out of order"},
        {"[a-\\d]", 0, 1, "ends in a class"},
        {"[:alpha:]", 0, 0, "goes inside brackets"},
        {"[[:alfa:]]", 0, 1, "unknown POSIX class 'alfa'"},
        {"[[=a=]]", 0, 1, "equivalence class"},
        {"[[.ch.]]", 0, 1, "collating element"},
        {"a\\", 0, 1, "a backslash ends"},
        {"a\\y", 0, 1, "unknown escape '\\y'"},
        {"[\\R]", 0, 1, "unknown escape '\\R'"},
        {"\\x{d800}", 0, 0, "is not a character"},
        {"\\x{fffffffffffffffff}", 0, 0, "is not a character"},
        {"\\x{100}", BYTES, 0, "is not a byte"},
        {"\\u12", 0, 0, "malformed"},
        {"\\p{Elvish}", 0, 0, "unknown Unicode property 'Elvish'"},
        {"\\N{DASH}", 0, 0, "a character by name"},
        {"(?<1a>b)", 0, 3, "not a group name"},
        {"(?z)", 0, 2, "unknown flag 'z'"},
        {"(a)\\2", 0, 3, "no group 2"},
        {"(a)\\k<b>", 0, 3, "no group is named 'b'"},
        {"(a)\\g", 0, 3, "names no group"},
        {"(?~a)", 0, 0, "absent"},
        {"(?C1)", 0, 0, "callout"},
        {"\\C", 0, 0, "\\C"},
        {"(?[a])", 0, 0, "extended class"},
        {"(?*a)", 0, 0, "non-atomic look-around"},
        {"a(*PRUNE)", 0, 1, "the control verb '(*PRUNE)' is not supported"},
        {"a(*SKIP:x)", 0, 1, "the control verb '(*SKIP:' is not supported"},
        {"(?=a\\K)", 0, 4, "\\K is not supported in a look-around"},
        {"(?<=a(*SKIP))", 0, 5, "(*SKIP) is not supported in a look-behind"},
        {"a(?2)", 0, 1, "no group 2"},
        {"(a)(?-2)", 0, 5, "no group '-2'"},
        {"a(?&b)", 0, 1, "no group is named 'b'"},
        {"a(?(2)b)", 0, 1, "no group 2"},
        {"(a)(?(1)b|c|d)", 0, 11, "at most two branches"},
        {"(?(DEFINE)a|b)", 0, 11, "only one branch"},
        {"(?(?:a)b)", 0, 2, "a condition is"},
        {"(?|(?<a>b)|(?<c>d))", 0, 14, "group 1 is named 'a' already"},
        {"((?1)b)", 0, 1, "recursion"},
        {"(a)\\1", LINEAR, 3, "a back-reference needs backtracking"},
        {"(a)(?1)", LINEAR, 3, "a subroutine call, needs backtracking"},
        {"(a)?(?(1)b)", LINEAR, 4, "a condition on a group needs backtracking"},
    };
    check_refusals(cases, COUNT(cases));
    weft_regex *regex;
    CHECK_FAILS(weft_regex_new(LITERAL("a\xff"), 0, &regex), WEFT_ERR_ENCODING, "pattern: invalid UTF-8 at offset 1");
}

static void any_jumble_compiles_or_is_refused_with_its_place(void) {
    static const char *const pieces[] = {
        "(", ")", ")", "(?", "[", "]", "]", "[:", ":]", "[.", ".]", "{", "}", "\\", "\\", "\\Q", "\\E", "&&", "^", "$", "-",
        "|", "*", "+", "?", "<", ">", "=", "!", "'", ",", "#", " ", "a", "é", "0", "1", "8", "k", "g", "p", "x", "N", "c",
    };
    for (size_t round = rounds(20000); round > 0; round--) {
        char pattern[40] = "";
        for (size_t left = random_below(10); left > 0; left--) strcat(pattern, pieces[random_below(COUNT(pieces))]);
        weft_regex *regex;
        weft_span spans[3];
        static const uint32_t dialects[] = {0, WEFT_REGEX_PCRE, WEFT_REGEX_ONIGURUMA, WEFT_REGEX_POSIX, WEFT_REGEX_POSIX_BASIC};
        uint32_t flags = (uint32_t)random_below(32) | dialects[random_below(COUNT(dialects))];
        if (flags >= WEFT_REGEX_POSIX) flags &= ~(uint32_t)WEFT_REGEX_EXTENDED;
        weft_status status = weft_regex_new(weft_text(pattern), flags, &regex);
        bool sound = status == WEFT_OK ? weft_regex_find(regex, LITERAL("aé\xa9 0\n-"), random_below(9), 0, spans, 3) >= 0
                                       : status == WEFT_ERR_SYNTAX && weft_last_error_offset() < strlen(pattern);
        if (!CHECK(sound)) fprintf(stderr, "    /%s/: %s\n", pattern, weft_last_error());
        weft_regex_free(regex);
    }
}

// 300 characters, over and over. Classes of the odd ones are all alike below U+0100.
static int nth_code(int i) { return i % 2 ? 0x400 + i % 300 : 0x60 + i % 300 / 2; }

static weft_regex *many_classes(void) {
    static char pattern[20000];
    size_t len = 0;
    for (int i = 0; i < 1200; i++) len += (size_t)sprintf(pattern + len, "[\\x{%x}-]", nth_code(i));
    return compile(pattern, 0);
}

static void classes_that_come_again_are_not_confused(void) {
    char subject[2400];
    size_t len = 0;
    for (int i = 0; i < 1200; i++) {
        int code = nth_code(i);
        if (code >= 0x80) subject[len++] = (char)(0xc0 | code >> 6);
        subject[len++] = (char)(code < 0x80 ? code : 0x80 | (code & 63));
    }
    weft_regex *often = many_classes();
    CHECK_OK(weft_regex_find(often, weft_bytes(subject, len), 0, 0, NULL, 0));
    subject[len - 1] ^= 2;
    CHECK_STATUS(weft_regex_find(often, weft_bytes(subject, len), 0, 0, NULL, 0), WEFT_NONE);
    weft_regex_free(often);
}

static weft_status stop(void *user) {
    (void)user;
    return WEFT_ERR_STOPPED;
}

// The parser alone reads it, as it ends in a fault.
static void a_long_pattern_can_be_stopped(void) {
    char pattern[10001];
    memset(pattern, '.', sizeof pattern);
    pattern[sizeof pattern - 1] = '[';
    weft_regex *regex;
    weft_set_poll(stop, NULL);
    CHECK_STATUS(weft_regex_new(weft_bytes(pattern, sizeof pattern), 0, &regex), WEFT_ERR_STOPPED);
    CHECK_STATUS(weft_regex_new(LITERAL(".["), 0, &regex), WEFT_ERR_SYNTAX);
    weft_set_poll(NULL, NULL);
    CHECK_STATUS(weft_regex_new(weft_bytes(pattern, sizeof pattern), 0, &regex), WEFT_ERR_SYNTAX);
}

int main(void) {
    check_meanings(posix, COUNT(posix));
    check_meanings(everyday, COUNT(everyday));
    check_meanings(backtracking, COUNT(backtracking));
    check_meanings(extensions, COUNT(extensions));
    check_meanings(unicode, COUNT(unicode));
    check_meanings(lines, COUNT(lines));
    check_meanings(bad_bytes, COUNT(bad_bytes));
    bad_patterns_are_refused_by_name();
    classes_that_come_again_are_not_confused();
    any_jumble_compiles_or_is_refused_with_its_place();
    a_long_pattern_can_be_stopped();
    return finish();
}
