// WEFT_VALUE converts or refuses the types that only some compilers have.

#include "check.h"

#define CHECK_PRINTS(expected, ...) \
    (CHECK_OK(weft_snprintf(text, sizeof text, NULL, __VA_ARGS__)), CHECK_TEXT(weft_text(text), expected))

int main(void) {
    char text[64];
    struct {
        int narrow : 3;
        unsigned flag : 1;
    } bits = {-2, 1};
    CHECK_PRINTS("1.50 -2 1", "%.2f %d %d", 1.5L, bits.narrow, bits.flag);
    CHECK_INT(WEFT_VALUE(1).kind, WEFT_INT);
#if defined(__FLT64_MAX__) && !defined(__clang__)
    __extension__ _Float32 single = 0.25;
    __extension__ _Float64 twice = 1.5;
    __extension__ _Float32x extended = -2.5;
    CHECK_PRINTS("0.25 1.5 -2.5", "%g %g %g", single, twice, extended);
#endif
#ifdef __SIZEOF_FLOAT128__
    __extension__ __float128 quadruple = 1.5;
    CHECK_PRINTS("1.500000", "%f", quadruple);
#endif
#ifdef __SIZEOF_INT128__
    __extension__ __int128 least = INT64_MIN, most = UINT64_MAX;
    __extension__ unsigned __int128 zero = 0;
    CHECK_PRINTS("-9223372036854775808 18446744073709551615 0", "%d %d %d", least, most, zero);
    CHECK_FAILS(weft_snprintf(text, sizeof text, NULL, "%d", least - 1), WEFT_ERR_TYPE, "argument 1");
    CHECK_FAILS(weft_snprintf(text, sizeof text, NULL, "%d", most + 1), WEFT_ERR_TYPE, "argument 1");
    CHECK_FAILS(weft_snprintf(text, sizeof text, NULL, "%d", zero - 1), WEFT_ERR_TYPE, "argument 1");
#endif
#ifdef __GNUC__
    _Complex double root = __builtin_csqrt(-4);
    CHECK_FAILS(weft_snprintf(text, sizeof text, NULL, "%f", root), WEFT_ERR_TYPE, "argument 1");
#endif
    return finish();
}
