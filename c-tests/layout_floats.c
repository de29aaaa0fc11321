// Packing and unpacking floats gives what the processor gives in its default environment, whatever
// the host has made of that environment.

#include "layouts.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum { CASES = 3000 };

// Floats are kept as bits, so that the test itself does no arithmetic in a hostile environment.
static struct {
    uint64_t wide, integer;
    uint32_t single;
    uint32_t narrowed, integer_as_single;
    uint64_t widened, signed_as_double, unsigned_as_double;
    weft_status as_integer;
    int64_t whole;
} cases[CASES];

static void work_out_cases(void) {
    static const uint32_t singles[] = {0, 0x80000000, 1, 0x807fffff, 0x00800000, 0x7f7fffff, 0x7f800000, 0x7f800001, 0xffc12345};
    static const double doubles[] = {0, -0.0, 1e300, -1e300, 5e-324, 1e-40, 0x1p-150, 0x1.8p-149, 0x1.fffffffp-127, 0.1, 0.5, -3,
                                     0x1.ffffffp127, 0x1.fffffefp127, 0x1p63, -0x1p63, INFINITY};
    for (size_t i = 0; i < CASES; i++) {
        uint64_t exponent = 1023 - 160 + random_below(300), fraction = random_bits() >> 12 >> random_below(52) << random_below(30);
        uint64_t wide = random_bits() << 63 | (i % 50 ? exponent : 2047) << 52 | (fraction & (UINT64_MAX >> 12));
        if (i < COUNT(doubles)) memcpy(&wide, &doubles[i], 8);
        uint32_t single = i < COUNT(singles) ? singles[i] : (uint32_t)random_bits() & (i % 9 ? UINT32_MAX : 0x807fffff);
        uint64_t integer = random_bits() >> random_below(64) << random_below(12);
        double number;
        float small;
        memcpy(&number, &wide, 8);
        memcpy(&small, &single, 4);
        volatile double signed_as_double = (double)(int64_t)integer;
        float narrow[] = {(float)number, (float)signed_as_double};
        double widened[] = {small, signed_as_double, (double)integer};
        cases[i].wide = wide, cases[i].single = single, cases[i].integer = integer;
        memcpy(&cases[i].narrowed, &narrow[0], 4);
        memcpy(&cases[i].integer_as_single, &narrow[1], 4);
        memcpy(&cases[i].widened, &widened[0], 8);
        memcpy(&cases[i].signed_as_double, &widened[1], 8);
        memcpy(&cases[i].unsigned_as_double, &widened[2], 8);
        cases[i].as_integer = trunc(number) != number ? WEFT_ERR_VALUE : number < -0x1p63 || number >= 0x1p63 ? WEFT_ERR_RANGE : WEFT_OK;
        if (cases[i].as_integer == WEFT_OK) cases[i].whole = (int64_t)number;
    }
}

static weft_layout *single, *wide, *integer, *tcl_list;

static weft_status pack(const weft_layout *layout, uint32_t kind, uint64_t bits, void *out, size_t size) {
    weft_value item = {.kind = kind, .data.u = bits}, list = weft_value_list(&item, 1);
    return weft_layout_pack_into(layout, layout == tcl_list ? &list : &item, 1, out, size, NULL);
}

static void convert_every_case(void) {
    for (size_t i = 0; i < 30 + rounds(CASES - 31); i++) {
        uint32_t small, narrowed = cases[i].narrowed;
        uint64_t large;
        bool infinite = narrowed << 1 == 0xff000000, overflows = infinite && cases[i].wide << 1 != 0xffe0000000000000;
        CHECK_STATUS(pack(single, WEFT_FLOAT, cases[i].wide, &small, 4), overflows ? WEFT_ERR_RANGE : WEFT_OK);
        if (!overflows) CHECK_INT(small, narrowed);
        CHECK_OK(pack(tcl_list, WEFT_FLOAT, cases[i].wide, &small, 4));
        CHECK_INT(small, narrowed - infinite);
        CHECK_OK(pack(single, WEFT_INT, cases[i].integer, &small, 4));
        CHECK_INT(small, cases[i].integer_as_single);
        CHECK_OK(pack(wide, WEFT_INT, cases[i].integer, &large, 8));
        CHECK_INT(large, cases[i].signed_as_double);
        CHECK_OK(pack(wide, WEFT_UINT, cases[i].integer, &large, 8));
        CHECK_INT(large, cases[i].unsigned_as_double);
        CHECK_OK(pack(wide, WEFT_FLOAT, cases[i].wide, &large, 8));
        CHECK_INT(large, cases[i].wide);
        CHECK_STATUS(pack(integer, WEFT_FLOAT, cases[i].wide, &large, 8), cases[i].as_integer);
        if (cases[i].as_integer == WEFT_OK) CHECK_INT(large, cases[i].whole);
        CHECK_OK(weft_layout_unpack(single, weft_bytes(&cases[i].single, 4), values, NULL));
        CHECK_INT(weft_values_data(values)->data.u, cases[i].widened);
        CHECK_OK(weft_layout_unpack(tcl_list, weft_bytes(&cases[i].single, 4), values, NULL));
        CHECK_INT(weft_values_data(values)->data.list.items->data.u, cases[i].widened);
    }
}

static void flush_to_zero(void) {
#if defined __SSE2__
    _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined __aarch64__
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1 << 24));
#endif
}

int main(void) {
    work_out_cases();
    CHECK_OK(weft_values_new(&values));
    single = compile("=f"), wide = compile("=d"), integer = compile("=q");
    dialect = WEFT_DIALECT_TCL;
    tcl_list = compile("f1");

    fenv_t usual;
    feclearexcept(FE_ALL_EXCEPT);
    fegetenv(&usual);
    static const int modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    for (size_t i = 0; i < COUNT(modes); i++) {
        CHECK_INT(fesetround(modes[i]), 0);
        convert_every_case();
        // What raises no flag springs no trap, also where the C library cannot set one.
        CHECK_INT(fetestexcept(FE_ALL_EXCEPT), 0);
    }
    flush_to_zero();
#ifdef __GLIBC__
    feenableexcept(FE_ALL_EXCEPT);
#endif
    convert_every_case();
    fesetenv(&usual);

    weft_layout_free(single), weft_layout_free(wide), weft_layout_free(integer), weft_layout_free(tcl_list);
    weft_values_free(values);
    return finish();
}
