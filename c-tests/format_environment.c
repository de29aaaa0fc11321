// Formatting gives the same in any floating-point environment, and raises no exception there.

#include "check.h"

#include <fenv.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

static weft_value float_of(uint64_t bits) { return (weft_value){.kind = WEFT_FLOAT, .data.u = bits}; }

static void check_all(void) {
    const weft_value least = float_of(1), tenth = float_of(0x3fb999999999999a), half = float_of(0x3fe0000000000000);
    const weft_value signalling = float_of(0x7ff0000000000001), huge = float_of(0x7fefffffffffffff);
    char text[200];
    feclearexcept(FE_ALL_EXCEPT);
    CHECK_OK(weft_snprintf(text, sizeof text, NULL, "%1$e %1$.20g %1$a %1$s %1$d %1$.1f", least));
    CHECK_TEXT(weft_text(text), "4.940656e-324 4.9406564584124654418e-324 0x0.0000000000001p-1022 5e-324 0 0.0");
    CHECK_OK(weft_snprintf(text, sizeof text, NULL, "%1$.3f %1$.25f %1$.1a %1$s %2$.0f %2$d", tenth, half));
    CHECK_TEXT(weft_text(text), "0.100 0.1000000000000000055511151 0x1.ap-4 0.1 0 0");
    CHECK_OK(weft_snprintf(text, sizeof text, NULL, "%.0f %.0f %.0f", INT64_MAX, INT64_MIN + 1, (INT64_C(1) << 53) + 1));
    CHECK_TEXT(weft_text(text), "9223372036854775808 -9223372036854775808 9007199254740992");
    CHECK_OK(weft_snprintf(text, sizeof text, NULL, "%1$f %1$G %1$a %1$s", signalling));
    CHECK_TEXT(weft_text(text), "nan NAN nan nan");
    CHECK_STATUS(weft_snprintf(text, sizeof text, NULL, "%d", signalling), WEFT_ERR_RANGE);
    CHECK_STATUS(weft_snprintf(text, sizeof text, NULL, "%*d", huge, 1), WEFT_ERR_RANGE);
    CHECK_INT(fetestexcept(FE_ALL_EXCEPT), 0);
}

int main(void) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (size_t i = 0; i < COUNT(modes); i++) {
        CHECK_INT(fesetround(modes[i]), 0);
        check_all();
    }
#ifdef __SSE2__
    enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x40 };
    _mm_setcsr(_mm_getcsr() | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
    check_all();
#endif
    return finish();
}
