// Prints the results of seeded random calls. It knows nothing of weft, and is built with and without
// weft_libc.h. It keeps away from the differences that docs/libc.md lists.

#define _GNU_SOURCE

#include <errno.h>
#include <float.h>
#include <iconv.h>
#include <locale.h>
#include <math.h>
#include <regex.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#define PICK(array) (array)[below(sizeof(array) / sizeof *(array))]
#define ONE_OF(...) PICK(((const char *const[]){__VA_ARGS__}))

static uint64_t state = 1;

static uint64_t bits(void) {
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

static size_t below(size_t bound) { return (size_t)(bits() >> 16) % bound; }

static void show(const char *bytes, size_t len) {
    for (size_t i = 0; i < len; i++) printf(bytes[i] >= ' ' && bytes[i] < 127 ? "%c" : "\\%02x", (unsigned char)bytes[i]);
    putchar(' ');
}

// Each format takes a width and a precision, the value, and an int that shows where the list has got to.
static void call(const char *format, ...) {
    static char text[6000];
    size_t capacity = below(4) ? sizeof text : below(40), looked_at = capacity < 40 ? 41 : 0;
    char *made = text;
    va_list list;
    va_start(list, format);
    memset(text, '#', 41);
    errno = (int)below(35);
    int len = below(8) ? vsnprintf(text, capacity, format, list) : vasprintf(&made, format, list);
    va_end(list);
    printf("%s %d ", format, len);
    show(made, made == text && looked_at ? looked_at : (size_t)len + 1);
    putchar('\n');
    if (made != text) free(made);
}

static long double any_float(int mantissa_bits, int exponents) {
    static const long double edges[] = {0, INFINITY, NAN, 0.5, 2.5, 1e-5L, 999999.5, 15.99L, DBL_MAX, DBL_TRUE_MIN};
    long double mantissa = (long double)(bits() >> below(64));
    if (mantissa_bits > 64) mantissa += ldexpl((long double)bits(), -64);
    size_t kind = below(8);
    int exponent = kind == 1 ? (int)below(2 * (size_t)exponents + 80) - exponents - 140 : (int)below(90) - 80;
    return (below(2) ? 1 : -1) * (kind == 0 ? PICK(edges) : ldexpl(mantissa, exponent));
}

static void print_at_random(void) {
    const char *letter = ONE_OF("d", "i", "u", "o", "x", "X", "b", "f", "F", "e", "E", "g", "G", "a", "A", "s", "c", "p", "m");
    int is_float = strchr("fFeEgGaA", *letter) != NULL, is_numbered = below(6) == 0 && *letter != 'm';
    const char *length = is_float                     ? ONE_OF("", "", "l", "L", "L")
                         : strchr("diuoxXb", *letter) ? ONE_OF("", "", "hh", "h", "l", "ll", "j", "z", "t")
                         : strchr("sc", *letter)      ? ONE_OF("", "", "l")
                                                      : "";
    char flags[4] = "", format[80];
    for (size_t count = below(4); count > 0; count--) strcat(flags, strchr("gGm", *letter) ? ONE_OF("-", "+", " ", "0") : ONE_OF("-", "+", " ", "0", "#", "'"));
    int width = below(2) ? 0 : (int)below(60) - 10, precision = below(3) == 0 ? -1 : (int)below(below(20) ? 24 : 200);
    // With numbered arguments, glibc pads a float whose width is negative with zeros on its right.
    if (is_numbered) width = abs(width);
    sprintf(format, is_numbered ? "%%4$d<%%3$%s*1$.*2$%s%s>" : "<%%%s*.*%s%s>%%%%%%d", flags, length, letter);

    uint64_t integer = bits() >> below(64);
    if (below(2)) integer = -integer;
#define CALL(value) call(format, width, precision, value, 7)
    if (is_float && *length == 'L') CALL(any_float(LDBL_MANT_DIG, LDBL_MAX_EXP));
    else if (is_float) CALL((double)any_float(DBL_MANT_DIG, DBL_MAX_EXP));
    else if (*letter == 's' && *length) CALL(PICK(((const wchar_t *const[]){L"", L"wide", L"né 日本 😀", NULL})));
    else if (*letter == 's') CALL(ONE_OF("", "a", "né 日本", "\xff\xfe", "a string that is longer than most fields are wide", NULL));
    else if (*letter == 'c' && *length) CALL((wint_t)below(0xd800) >> below(12));
    else if (*letter == 'p') CALL((void *)(uintptr_t)integer);
    else if (!*length || *length == 'h') CALL((int)integer);
    else if (*length == 'j' || length[1] == 'l') CALL((long long)integer);
    else CALL((long)integer);
}

static void search_at_random(void) {
    static const char *const parts[] = {"a", "a", "b", "é", "B", ".", "[ab]", "[^a]", "[[:alpha:]]", "[a-c]", "\\.", " "};
    static const char *const extended[] = {"*", "+", "?", "|", "(", ")", "(a|b)", "(ab)", "{2}", "{1,2}"};
    static const char *const basic[] = {"*", "\\+", "\\?", "\\|", "\\(", "\\)", "\\(a\\|b\\)", "+", "\\{2\\}", "\\{1,2\\}"};
    static const char *const faults[] = {"[a", "[b-a]", "[[:x:]]", "{", "\\{", "{2,1}", "\\{x\\}", "\\9", "[[.ab.]]", "{99999}", "\\"};
    int flags = (int)below(16) & (REG_EXTENDED | REG_ICASE | REG_NEWLINE | REG_NOSUB);
    char pattern[200] = "";
    if (below(6) == 0) strcat(pattern, "^");
    for (size_t count = below(6); count > 0; count--) {
        strcat(pattern, below(3) ? PICK(parts) : flags & REG_EXTENDED ? PICK(extended) : PICK(basic));
    }
    if (below(4) == 0) strcat(pattern, below(2) ? "$" : PICK(faults));
    regex_t regex;
    int code = regcomp(&regex, pattern, flags);
    printf("/%s/%d: %d", pattern, flags, code);
    for (int turn = 0; code == 0 && turn < 4; turn++) {
        char subject[40] = "";
        for (size_t count = below(10); count > 0; count--) strcat(subject, ONE_OF("a", "a", "b", "A", "c", "é", "É", " ", ".", "\n"));
        regmatch_t whole = {-2, -2};
        int found = regexec(&regex, subject, 1, &whole, (int)below(4) & (REG_NOTBOL | REG_NOTEOL));
        printf(" %zu,%d,%d-%d in ", regex.re_nsub, found, found ? 0 : (int)whole.rm_so, found ? 0 : (int)whole.rm_eo);
        show(subject, strlen(subject));
    }
    putchar('\n');
    if (code == 0) regfree(&regex);
}

static void convert_at_random(void) {
    const char *to = ONE_OF("UTF-16LE", "UTF-32BE", "ISO-8859-1", "CP1251", "EUC-JP", "UTF-8", "ASCII//TRANSLIT");
    char input[60] = "", output[24], *in = input, *out = output;
    for (size_t count = below(8); count > 0; count--) strcat(input, ONE_OF("a", "b ", "é", "я", "日", "“", "text"));
    if (below(4) == 0) strcat(input, ONE_OF("\xff", "\xe6\x97"));
    if (strchr(to, '/')) strcpy(input, ONE_OF("“né”", "Ångström – 5 €"));
    size_t in_left = strlen(input), out_left = below(3) ? sizeof output : 4 * below(5);
    iconv_t converter = iconv_open(to, "UTF-8");
    if (converter == (iconv_t)-1) exit(2);
    int failed = iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1;
    printf("%s %d %zu ", to, failed ? errno : 0, in_left);
    show(input, strlen(input));
    show(output, (size_t)(out - output));
    printf("%d\n", iconv_close(converter));
}

// calls ROUNDS [p][r][i], for printf, regex and iconv.
int main(int count, char **arguments) {
    if (count != 3 || !setlocale(LC_ALL, "C.UTF-8")) return 2;
    for (int round = atoi(arguments[1]); round > 0; round--) {
        if (strchr(arguments[2], 'p')) print_at_random();
        if (strchr(arguments[2], 'r') && round % 8 == 0) search_at_random();
        if (strchr(arguments[2], 'i') && round % 32 == 0) convert_at_random();
    }
    return 0;
}
