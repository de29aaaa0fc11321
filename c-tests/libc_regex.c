// regcomp and its kin under weft_libc.h, against values from POSIX.

#include <weft_libc.h>

#include "check.h"

#ifndef _WIN32
#include <iconv.h>
#include <regex.h>
#endif

// The first three spans, or the code.
static const char *search(const char *pattern, int compiling, const char *subject, int searching) {
    static char shown[80];
    regex_t regex;
    regmatch_t spans[3] = {{1, 3}, {9, 9}, {9, 9}};
    CHECK_INT(regcomp(&regex, pattern, compiling), 0);
    int code = regexec(&regex, subject, COUNT(spans), spans, searching), len = 0;
    CHECK(code == 0 || code == REG_NOMATCH);
    for (size_t i = 0; i < COUNT(spans); i++) len += sprintf(shown + len, "(%d,%d)", (int)spans[i].rm_so, (int)spans[i].rm_eo);
    regfree(&regex);
    return code ? "none" : shown;
}

#define FINDS(expected, ...) CHECK_TEXT(weft_text(search(__VA_ARGS__)), expected)

static void flags_and_spans(void) {
    FINDS("(1,3)(-1,-1)(-1,-1)", "a|ab", REG_EXTENDED, "xab", 0);
    FINDS("(0,1)(-1,-1)(0,1)", "(a)|(b)", REG_EXTENDED, "b", 0);
    FINDS("(1,5)(1,2)(-1,-1)", "\\(a\\)\\1|+", 0, "xaa|+", 0);
    FINDS("(0,5)(-1,-1)(-1,-1)", "^É.$", REG_ICASE, "é日", 0);
    FINDS("(2,3)(-1,-1)(-1,-1)", "^b$", REG_NEWLINE, "a\nb\nc", 0);
    FINDS("none", "^b$", 0, "a\nb\nc", 0);
    FINDS("none", "^a", 0, "a", REG_NOTBOL);
    FINDS("none", "a$", 0, "a", REG_NOTEOL);
    FINDS("(1,3)(9,9)(9,9)", "\\(a\\)", REG_NOSUB, "a", 0);
    FINDS("(1,2)(-1,-1)(-1,-1)", "\xe9", 0, "a\xe9", 0);
#ifdef REG_STARTEND
    FINDS("(2,3)(-1,-1)(-1,-1)", "a$", 0, "a\0aa", REG_STARTEND);
#endif
}

static void many_groups(void) {
    enum { GROUPS = 40 };
    char pattern[3 * GROUPS + 1] = "", subject[GROUPS + 1] = "";
    for (int i = 0; i < GROUPS; i++) strcat(pattern, "(a)"), strcat(subject, "a");
    regex_t regex;
    regmatch_t spans[GROUPS + 2];
    CHECK(regcomp(&regex, pattern, REG_EXTENDED) == 0 && regex.re_nsub == GROUPS);
    CHECK(regexec(&regex, subject, COUNT(spans), spans, 0) == 0 && regexec(&regex, subject, 0, NULL, 0) == 0);
    CHECK(spans[GROUPS].rm_so == GROUPS - 1 && spans[GROUPS + 1].rm_so == -1);
    CHECK_INT(regexec(&regex, subject, 0, NULL, 1 << 20), REG_BADPAT);
    regfree(&regex);
    CHECK_INT(regexec(&regex, subject, 0, NULL, 0), REG_BADPAT);
    regfree(&regex);
}

static void each_error_has_its_code(void) {
    static const struct {
        const char *pattern;
        int code;
    } cases[] = {
        {"[[.ab.]]", REG_ECOLLATE}, {"[[:x:]]", REG_ECTYPE}, {"a\\", REG_EESCAPE}, {"(a)\\2", REG_ESUBREG}, {"[a", REG_EBRACK},
        {"(a", REG_EPAREN},         {"a{1", REG_EBRACE},     {"a{2,1}", REG_BADBR}, {"a{1x}", REG_BADBR},   {"[b-a]", REG_ERANGE},
        {"*a", REG_BADRPT},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        regex_t regex;
        char message[80], cut[4];
        if (!CHECK_INT(regcomp(&regex, cases[i].pattern, REG_EXTENDED), cases[i].code)) puts(weft_last_error());
        size_t size = regerror(cases[i].code, &regex, message, sizeof message);
        CHECK(size == strlen(message) + 1 && !strstr(message, "Unknown") && regerror(cases[i].code, NULL, NULL, 0) == size);
        CHECK(regerror(cases[i].code, &regex, cut, sizeof cut) == size && strlen(cut) == 3 && strncmp(cut, message, 3) == 0);
        regfree(&regex);
    }
    regex_t regex;
    CHECK_OK(weft_set_limit(WEFT_LIMIT_REGEX_NESTING, 2));
    CHECK_INT(regcomp(&regex, "((((a))))", REG_EXTENDED), REG_ESPACE);
}

static void iconv_is_redirected_too(void) {
    char latin[] = "\xe9", utf8[2], *in = latin, *out = utf8;
    size_t in_left = 1, out_left = 2;
    // Only weft knows this spelling.
    iconv_t converter = iconv_open("u_t_f_8", "latin1");
    CHECK(converter != (iconv_t)-1 && iconv(converter, &in, &in_left, &out, &out_left) == 0 && iconv_close(converter) == 0);
    CHECK_TEXT(weft_bytes(utf8, 2), "é");
}

int main(void) {
    flags_and_spans();
    many_groups();
    each_error_has_its_code();
    iconv_is_redirected_too();
    return finish();
}
