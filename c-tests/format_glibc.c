// Seeded random conversions, against glibc's snprintf.
// Needs: glibc

#include "check.h"

#include <float.h>
#include <math.h>

static char expected[80000], actual[80000];

static void compare(const char *format, weft_value value, int expected_len) {
    size_t len;
    weft_status status = weft_format_into(weft_text(format), &value, 1, actual, sizeof actual, &len);
    if (!CHECK_OK(status) || !CHECK_SLICE(weft_bytes(actual, len), weft_bytes(expected, (size_t)expected_len))) {
        fprintf(stderr, "    format %s, bits %016" PRIx64 "\n", format, value.data.u);
    }
}

static void random_specifier(char *format, const char *length, char letter) {
    *format++ = '%';
    for (size_t flags = random_below(2) * random_below(4); flags > 0; flags--) *format++ = "-+ #0"[random_below(5)];
    if (random_below(2)) format += sprintf(format, "%zu", 1 + random_below(40));
    size_t kind = random_below(40);
    if (kind == 0) format += sprintf(format, ".%zu", random_below(1200));
    else if (kind == 1) *format++ = '.';
    else if (kind < 30) format += sprintf(format, ".%zu", random_below(kind < 15 ? 8 : 24));
    sprintf(format, "%s%c", length, letter);
}

static void integers(void) {
    for (size_t round = rounds(200000); round > 0; round--) {
        // The last two have 64 bits in weft, and in glibc only where a long does.
        static const char *const lengths[] = {"ll", "j", "h", "hh", "l", "z"};
        const char *length = lengths[random_below(COUNT(lengths) - (sizeof(long) < 8 ? 2 : 0))];
        char format[40], letter = "diuoxXbB"[random_below(8)];
        uint64_t bits = random_bits() >> random_below(64);
        int64_t number = (int64_t)(random_below(2) ? bits : 0 - bits);
        random_specifier(format, length, letter);
        int len = *length == 'h' ? snprintf(expected, sizeof expected, format, (int)number)
                                 : snprintf(expected, sizeof expected, format, number);
        compare(format, weft_value_int(number), len);
        compare("%d", weft_value_int(number), sprintf(expected, "%" PRId64, number));
        compare("%u", weft_value_uint(bits), sprintf(expected, "%" PRIu64, bits));
    }
}

static double from_bits(uint64_t bits) {
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static double random_magnitude(void) {
    static const double edges[] = {0, INFINITY, NAN, DBL_MAX, DBL_MIN, DBL_TRUE_MIN, 1, 0.5, 0x1p63, 0x1p64, 1e-4, 1e-5};
    double ten_power = pow(10, (double)random_below(24));
    switch (random_below(8)) {
    case 0: return edges[random_below(COUNT(edges))];
    case 1: return from_bits(random_bits() >> 1);
    case 2: return from_bits(random_bits() >> (12 + random_below(52))); // subnormal
    case 3: return ldexp((double)random_below(4096), -(int)random_below(14)); // ties in a fraction
    case 4: return (double)(random_below(1000) * 10 + 5) * ten_power; // ties in a whole number
    case 5: return (1 - pow(10, -(double)random_below(18))) * ten_power / 1e9; // nines that carry
    case 6: return (double)random_below(100000000) / ten_power;
    default: return ldexp((double)(random_bits() >> 11), (int)random_below(160) - 140);
    }
}

// glibc drops the zeros of %#g when rounding carries it into the exponent form. C defines %#g by
// way of %#e, which glibc gets right, so that stands in.
static int print_float(const char *format, double number) {
    int len = snprintf(expected, sizeof expected, format, number);
    size_t last = strlen(format) - 1;
    if (!strchr(format, '#') || !strchr("gG", format[last]) || !(strstr(expected, ".e") || strstr(expected, ".E"))) return len;
    const char *point = strchr(format, '.');
    int digits = point ? atoi(point + 1) : 6;
    char scientific[48];
    sprintf(scientific, "%.*s.%d%c", (int)(point ? (size_t)(point - format) : last), format, digits ? digits - 1 : 0, format[last] - 2);
    return snprintf(expected, sizeof expected, scientific, number);
}

static void floats(void) {
    for (size_t round = rounds(500000); round > 0; round--) {
        char format[40];
        double number = random_below(2) ? random_magnitude() : -random_magnitude();
        random_specifier(format, "", "fFeEgGaAfeg"[random_below(11)]);
        compare(format, weft_value_float(number), print_float(format, number));
    }
}

static void precisions_past_65535(void) {
    static const char *const formats[] = {"%.70000f", "%.70000e", "%.70000g", "%#.70000g", "%.70000a", "%070000f"};
    static const double numbers[] = {0.1, DBL_MAX, DBL_TRUE_MIN, 0};
    for (size_t i = 0; i < COUNT(formats); i++) {
        for (size_t j = 0; j < COUNT(numbers); j++) {
            compare(formats[i], weft_value_float(numbers[j]), print_float(formats[i], numbers[j]));
        }
    }
}

static void a_float_as_text_reads_back(void) {
    for (size_t round = rounds(50000); round > 0; round--) {
        double number = random_magnitude();
        CHECK_OK(weft_snprintf(actual, sizeof actual, NULL, "%s", number));
        CHECK(isnan(number) ? strcmp(actual, "nan") == 0 : strtod(actual, NULL) == number);
    }
}

int main(void) {
    integers();
    floats();
    precisions_past_65535();
    a_float_as_text_reads_back();
    return finish();
}
