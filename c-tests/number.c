// Parsing numbers: against the C library, and in every floating-point environment.
// Needs: glibc

#include "guard_pages.h"

#include <errno.h>
#include <fenv.h>
#include <math.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum { SPACE = WEFT_PARSE_SPACE, ALL = WEFT_PARSE_ALL };

static guarded pages;

// A copy with nothing readable after it, or before it.
static weft_slice fenced(const char *text) {
    size_t len = strlen(text);
    return weft_bytes(memcpy(random_below(4) ? pages.end - len : pages.start, text, len), len);
}

static void integers(void) {
    static const struct {
        const char *text;
        uint32_t base, flags;
        weft_status status;
        int64_t value;
        size_t used;
    } cases[] = {
        {"+42x", 10, 0, WEFT_OK, 42, 3}, {"-0x1F", 0, 0, WEFT_OK, -31, 5}, {"0o17", 0, 0, WEFT_OK, 15, 4}, {"0B12", 0, 0, WEFT_OK, 1, 3},
        {"017", 0, 0, WEFT_OK, 17, 3}, {"0x", 0, 0, WEFT_OK, 0, 1}, {"0xg", 16, 0, WEFT_OK, 0, 1}, {"0xff", 16, 0, WEFT_OK, 255, 4},
        {"0b1", 16, 0, WEFT_OK, 0xb1, 3}, {"0x1", 10, 0, WEFT_OK, 0, 1}, {"Zz", 36, 0, WEFT_OK, 1295, 2},
        {"000000000000000000000000007", 10, ALL, WEFT_OK, 7, 27},
        {"9223372036854775807", 10, 0, WEFT_OK, INT64_MAX, 19}, {"9223372036854775808", 10, 0, WEFT_ERR_RANGE, 0, 19},
        {"-9223372036854775808", 0, 0, WEFT_OK, INT64_MIN, 20}, {"-9223372036854775809,", 0, 0, WEFT_ERR_RANGE, 0, 20},
        {"", 10, 0, WEFT_ERR_SYNTAX, 0, 0}, {"-", 10, 0, WEFT_ERR_SYNTAX, 0, 0}, {"+-1", 0, 0, WEFT_ERR_SYNTAX, 0, 0},
        {" 1", 10, 0, WEFT_ERR_SYNTAX, 0, 0}, {"- 1", 10, SPACE, WEFT_ERR_SYNTAX, 0, 0}, {"\t1 2", 10, SPACE, WEFT_OK, 1, 3},
        {"\u30001\r\n", 10, SPACE | ALL, WEFT_OK, 1, 6}, {"1 ", 10, ALL, WEFT_ERR_SYNTAX, 0, 0}, {"1.5", 10, ALL, WEFT_ERR_SYNTAX, 0, 0},
        {"1", 1, 0, WEFT_ERR_ARGUMENT, 0, 0}, {"1", 37, 0, WEFT_ERR_ARGUMENT, 0, 0}, {"1", 10, 4, WEFT_ERR_ARGUMENT, 0, 0},
    };
    int64_t value;
    uint64_t natural;
    size_t used;
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_STATUS(weft_parse_int(fenced(cases[i].text), cases[i].base, cases[i].flags, &value, &used), cases[i].status);
        CHECK_INT(value, cases[i].value);
        CHECK_INT(used, cases[i].used);
    }
    CHECK(weft_parse_uint(LITERAL("18446744073709551615"), 10, 0, &natural, NULL) == WEFT_OK && natural == UINT64_MAX);
    CHECK(weft_parse_uint(LITERAL("-0"), 10, 0, &natural, NULL) == WEFT_OK && natural == 0);
    CHECK_FAILS(weft_parse_uint(LITERAL("18446744073709551616"), 10, 0, &natural, NULL), WEFT_ERR_RANGE, "does not fit uint64_t");
    CHECK_FAILS(weft_parse_uint(LITERAL(" -1"), 10, SPACE, &natural, NULL), WEFT_ERR_RANGE, "'-1' at offset 1");
    CHECK_FAILS(weft_parse_int(LITERAL("12o"), 10, ALL, &value, NULL), WEFT_ERR_SYNTAX, "offset 2 of '12o'");
    CHECK_INT(weft_last_error_offset(), 2);

    for (size_t round = rounds(40000); round > 0; round--) {
        char text[40] = {"-+1"[random_below(3)]}, *end;
        int base = round % 2 ? 10 : 3 + (int)random_below(34);
        for (size_t i = 1, len = random_below(30); i < len; i++) text[i] = random_below(25) ? (char)('0' + random_below(10)) : "/:aZ\xb0\xff"[random_below(6)];
        errno = 0;
        long long expected = strtoll(text, &end, base);
        weft_status status = errno == ERANGE ? WEFT_ERR_RANGE : end == text ? WEFT_ERR_SYNTAX : WEFT_OK;
        CHECK_STATUS(weft_parse_int(fenced(text), (uint32_t)base, 0, &value, &used), status);
        CHECK(used == (size_t)(end - text) && value == (status == WEFT_OK ? expected : 0));
    }
}

static uint64_t bits_of(const double *number) {
    uint64_t bits;
    return memcpy(&bits, number, sizeof bits), bits;
}

static void make_hostile(void) {
    static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    fesetround(modes[random_below(COUNT(modes))]);
#ifdef __SSE2__
    // Flush to zero both ways, and trap on everything.
    _mm_setcsr((_mm_getcsr() | 0x8040) & ~0x1fbfu);
#endif
}

static void check_float(const char *text) {
    char *end;
    double expected = strtod(text, &end), value;
    bool is_too_large = isinf(expected) && !strpbrk(text, "iI");
    size_t used;
    weft_slice slice = fenced(text);
    fenv_t usual;
    fegetenv(&usual);
    make_hostile();
    weft_status status = weft_parse_float(slice, 0, &value, &used);
    fesetenv(&usual);
    bool is_same = isnan(expected) ? isnan(value) : bits_of(&value) == (is_too_large ? 0 : bits_of(&expected));
    if (!CHECK(status == (is_too_large ? WEFT_ERR_RANGE : end == text ? WEFT_ERR_SYNTAX : WEFT_OK) && used == (size_t)(end - text) && is_same)) {
        fprintf(stderr, "    %s: %a, not %a\n", text, value, expected);
    }
}

// Writes the digits of `odd` times two to the `exponent`, exactly, with no point. Returns the power of ten.
static int spell_exactly(char *text, uint64_t odd, int exponent) {
    uint32_t limbs[100] = {(uint32_t)(odd % 1000000000), (uint32_t)(odd / 1000000000)};
    size_t count = 2;
    for (int left = abs(exponent); left > 0; left--) {
        uint64_t carry = 0;
        for (size_t i = 0; i < count || carry; i++, carry /= 1000000000) {
            carry += (uint64_t)limbs[i] * (exponent < 0 ? 5 : 2);
            limbs[i] = (uint32_t)(carry % 1000000000);
            if (i == count) count++;
        }
    }
    while (count > 0) text += sprintf(text, "%09" PRIu32, limbs[--count]);
    return exponent < 0 ? exponent : 0;
}

static void floats(void) {
    static const char *const cases[] = {
        "0", "-0", "-0.0e999999999999999999999", "1.", ".5", ".", "-.e1", "e1", "1e", "1e+", "1E-2x", "1.2.3", "1,5", "0.1", "1e22", "1e23",
        "inf", "-INFINITY", "infinit", "NaN", "na", "1e308", "1.7976931348623157e308", "1.7976931348623158e308", "1.7976931348623159e308",
        "-1e309", "1e99999999999999999999", "1e-99999999999999999999", "4.9e-324", "2.4703282292062327e-324", "2.4703282292062328e-324",
        "2.2250738585072011e-308", "2.2250738585072014e-308", "9007199254740993", "9007199254740993.0000000000000000000001", "9007199254740995",
        "0.000000000000000000000000000000000000001e39", "18446744073709551616", "99999999999999999999999999",
    };
    char text[1000];
    for (size_t i = 0; i < COUNT(cases); i++) check_float(cases[i]);
    for (size_t round = rounds(40000); round > 0; round--) {
        size_t len = 1 + random_below(round % 4 ? 19 : 40);
        for (size_t i = 0; i < len; i++) text[i] = (char)('0' + random_below(10));
        if (round % 3) text[random_below(len)] = '.';
        sprintf(text + len, "e%d", (int)random_below(680) - 350);
        if (round % 2) text[len] = 0;
        check_float(text);
    }
    // Halfway between two doubles, just above it, and cut short to just below it.
    for (size_t round = rounds(1000); round > 0; round--) {
        int exponent = round % 8 == 0 ? -1075 : round % 2 ? (int)random_below(2047) - 1075 : (int)random_below(30) - 15;
        uint64_t odd = (random_bits() >> 10 | (uint64_t)1 << 53) >> (exponent == -1075 ? random_below(54) : 0) | 1;
        int power = spell_exactly(text, odd, exponent), len = (int)strlen(text), kept = len < 30 ? len : 17 + (int)random_below(13);
        sprintf(text + len, "e%d", power);
        check_float(text);
        sprintf(text + len, ".%050de%d", 1, power);
        check_float(text);
        sprintf(text + kept, "e%d", power + len - kept);
        check_float(text);
    }
    double value;
    size_t used;
    CHECK(weft_parse_float(LITERAL(" 2.5 "), SPACE | ALL, &value, &used) == WEFT_OK && value == 2.5 && used == 5);
    CHECK(weft_parse_float(LITERAL("0x10"), 0, &value, &used) == WEFT_OK && value == 0 && used == 1);
    CHECK_FAILS(weft_parse_float(LITERAL("1,5"), ALL, &value, NULL), WEFT_ERR_SYNTAX, "offset 1 of '1,5'");
    CHECK_FAILS(weft_parse_float(LITERAL("1e400"), 0, &value, NULL), WEFT_ERR_RANGE, "'1e400' at offset 0 does not fit a double");

    // An exponent may make up for any number of zeros.
    static char zeros[100020];
    sprintf(zeros, "0.%0100000de100000", 5);
    CHECK(weft_parse_float(weft_text(zeros), ALL, &value, NULL) == WEFT_OK && value == 5);
}

int main(void) {
    pages = map_guarded(1000);
    integers();
    floats();
    return finish();
}
