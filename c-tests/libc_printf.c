// snprintf and its kin under weft_libc.h, against values from the C standard and glibc's manual.
// tests/libc.py compares them with glibc itself.

#include <weft_libc.h>

#include "check.h"

#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <wchar.h>

static char text[12000];

// A logging wrapper. The compiler neither checks nor folds what passes through it.
static int print(size_t capacity, const char *format, ...) {
    va_list list;
    va_start(list, format);
    int len = vsnprintf(text, capacity, format, list);
    va_end(list);
    return len;
}

#define PRINTS(expected, ...) \
    (CHECK_INT(print(sizeof text, __VA_ARGS__), sizeof(expected) - 1), CHECK_TEXT(weft_bytes(text, sizeof(expected) - 1), expected))
#define FAILS(code, words, ...) \
    (CHECK_INT(print(sizeof text, __VA_ARGS__), -1), CHECK_INT(errno, code), CHECK(!*text && strstr(weft_last_error(), words)))

static void arguments_have_their_c_widths(void) {
    PRINTS("80004005 4294967295 -1 ff -128", "%08x %u %d %hhx %hhd", (int)0x80004005, -1, UINT_MAX, -1, 128);
    PRINTS("-9223372036854775808 1 ffffffffffffffff 2", "%lld %d %jx %d", LLONG_MIN, 1, (intmax_t)-1, 2);
    PRINTS("-3 4 -5 6 101", "%ld %zu %td %" PRIu64 " %b", -3L, (size_t)4, (ptrdiff_t)-5, UINT64_C(6), 5);
    PRINTS("ffffffff ffffffffffffffff 7 -8 ff", "%w32x %w64x %d %wf32d %w8x", -1, INT64_C(-1), 7, (int_fast32_t)-8, -1);
    PRINTS("   1|2   |003|0.5", "%*d|%*d|%.*d|%.*g", 4, 1, -4, 2, 3, 3, -1, 0.5);
    PRINTS("1234567 %,d %y 8", "%'d %,d %y %d", 1234567, 8);
}

static void text_is_bytes(void) {
    const char unended[] = {'a', 'b'};
    PRINTS("\xe9\0|  é|\xc3|ab|\xff", "%c%c|%4s|%.1s|%.2s|%s", 0xe9, 0, "é", "é", unended, "\xff");
    PRINTS("(null)||(nil)| 0x1f", "%s|%.5s|%p|%5p", (char *)NULL, (char *)NULL, NULL, (void *)0x1f);
    PRINTS("é日😀|  é|é|日", "%ls|%4ls|%.4ls|%lc", L"é日😀", L"é", L"é日", (wint_t)0x65e5);
    errno = ENOENT;
    PRINTS("No such file or directory|No   |", "%m|%-5.2m|");
    CHECK_INT(errno, ENOENT);
}

static void numbered_arguments(void) {
    static _Alignas(256) char aligned[8];
    PRINTS("[b 1.5 a   7 b]", "[%3$s %2$.1Lf %1$c %4$*5$lld %3$s]", 'a', 1.5L, "b", 7LL, 3);
    PRINTS("14 1", "%14$d %1$d", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
    PRINTS("text 0", "%1$s %1$hhx", (const char *)memcpy(aligned, "text", 5));
    FAILS(EINVAL, "mixed", "%d %1$d", 1);
    FAILS(EINVAL, "mixed", "%1$d %d", 1, 2);
    FAILS(EINVAL, "4097", "%4097$d", 1);
    FAILS(EINVAL, "another type, for '%1$d' at offset 2", "a %1$d %1$Lf", 1.0L);
}

static void long_doubles_keep_all_their_digits(void) {
    PRINTS("1.500000 -2.50e+00 0 INF 7", "%Lf %.2Le %Lg %LF %d", 1.5L, -2.5L, 0.0L, (long double)INFINITY, 7);
    // Valgrind holds them in 64 bits.
    volatile long double one = 1;
    if (LDBL_MANT_DIG < 64 || one + LDBL_EPSILON == one) return;
    PRINTS("18446744073709551615 0.1000000000000000000", "%.0Lf %.19Lf", 18446744073709551615.0L, 0.1L);
    PRINTS("1.189731e+4932 3.362103e-4932", "%Le %Le", LDBL_MAX, LDBL_MIN);
    CHECK_INT(print(sizeof text, "%.0Lf", LDBL_MAX), 4933);
    CHECK_INT(print(0, "%.20000Lf", LDBL_MIN * 2 - LDBL_TRUE_MIN), 20002);
    CHECK(print(sizeof text, "%La", 1.0L) > 0 && strcmp(text, LDBL_MANT_DIG == 64 ? "0x8p-3" : "0x1p+0") == 0);
}

static void text_that_does_not_fit_is_cut(void) {
    for (size_t capacity = 0; capacity < 400; capacity += capacity < 8 ? 1 : 29) {
        memset(text, '#', 401);
        CHECK_INT(print(capacity, "é%-300d|", 1), 303);
        size_t kept = capacity > 303 ? 303 : capacity - 1;
        CHECK(capacity == 0 ? text[0] == '#' : strlen(text) == kept && text[kept + 1] == '#');
    }
    CHECK_INT(print(SIZE_MAX, "%d", 12), 2);
    CHECK_INT(print(4, "%*d", INT_MAX, 1), INT_MAX);
    volatile size_t too_much = 100;
    CHECK_INT(weft_libc_snprintf_chk(text, too_much, 1, 3, "%d", 12345), 5);
    CHECK_TEXT(weft_text(text), "12");
}

static void failures(void) {
    int count = 5;
    FAILS(EINVAL, "'%n' at offset 2", "ab%n", &count);
    CHECK_INT(count, 5);
    FAILS(EINVAL, "ends inside", "100%");
    FAILS(EINVAL, "NULL", NULL);
    FAILS(EILSEQ, "0xd800", "%lc", (wint_t)0xd800);
    FAILS(EOVERFLOW, "INT_MAX", "%*d%d", INT_MAX, 1, 2);
    FAILS(EOVERFLOW, "INT_MAX", "%.2147483648s", "");
    FAILS(EOVERFLOW, "INT_MAX", "%*d", INT_MIN, 1);
}

static int allocate(char **out, const char *format, ...) {
    va_list list;
    va_start(list, format);
    int len = vasprintf(out, format, list);
    va_end(list);
    return len;
}

static void asprintf_allocates_any_length(void) {
    char *made;
    for (int width = 508; width < 515; width++) {
        CHECK_INT(asprintf(&made, "%*d%s", width, 1, "a"), width + 1);
        CHECK(strlen(made) == (size_t)width + 1 && strcmp(made + width - 2, " 1a") == 0);
        free(made);
    }
    CHECK_INT(allocate(&made, ""), 0);
    CHECK(*made == 0);
    free(made);
    CHECK(allocate(&made, "%n", NULL) == -1 && made == NULL && errno == EINVAL);
    CHECK(allocate(NULL, "") == -1 && errno == EINVAL);
}

int main(void) {
    arguments_have_their_c_widths();
    text_is_bytes();
    numbered_arguments();
    long_doubles_keep_all_their_digits();
    text_that_does_not_fit_is_cut();
    failures();
    asprintf_allocates_any_length();
    return finish();
}
