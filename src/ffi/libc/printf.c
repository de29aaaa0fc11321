// snprintf and its kin. printf.rs formats, and comes back here for each argument.

#define _DEFAULT_SOURCE

#include <errno.h>
#include <float.h>
#include <locale.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// In a struct, a va_list has an address whether or not it is an array.
typedef struct {
    va_list list;
} arguments;

// Hiding it here keeps it out of the library's exports.
#ifdef __ELF__
__attribute__((visibility("hidden")))
#endif
int weft_c_format(char *buffer, size_t capacity, const char *format, arguments *from);

int weft_c_next_int(arguments *from) { return va_arg(from->list, int); }
long long weft_c_next_long_long(arguments *from) { return va_arg(from->list, long long); }
const void *weft_c_next_pointer(arguments *from) { return va_arg(from->list, const void *); }

uint64_t weft_c_next_double(arguments *from) {
    union {
        double number;
        uint64_t bits;
    } next = {va_arg(from->list, double)};
    return next.bits;
}

// Gives the number's bytes, and returns the bits of its mantissa: 53, 64 or 113.
int weft_c_next_long_double(arguments *from, unsigned char bytes[16]) {
#if LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113
    long double number = va_arg(from->list, long double);
    memcpy(bytes, &number, LDBL_MANT_DIG == 64 ? 10 : 16);
    return LDBL_MANT_DIG;
#else
    double number = (double)va_arg(from->list, long double);
    memcpy(bytes, &number, sizeof number);
    return DBL_MANT_DIG;
#endif
}

// What %m prints.
const char *weft_c_describe_errno(void) {
#ifdef __GLIBC__
    // The C locale is static there, so this neither allocates nor needs a free.
    int code = errno;
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    errno = code;
    if (plain) return strerror_l(code, plain);
#endif
    return strerror(errno);
}

int weft_c_vsnprintf(char *buffer, size_t capacity, const char *format, va_list list) {
    arguments from;
    va_copy(from.list, list);
    int len = weft_c_format(buffer, capacity, format, &from);
    va_end(from.list);
    return len;
}

int weft_c_snprintf(char *buffer, size_t capacity, const char *format, ...) {
    arguments from;
    va_start(from.list, format);
    int len = weft_c_format(buffer, capacity, format, &from);
    va_end(from.list);
    return len;
}

int weft_c_vasprintf(char **out, const char *format, va_list list) {
    if (!out) return errno = EINVAL, -1;
    char first_try[512];
    int len = weft_c_vsnprintf(first_try, sizeof first_try, format, list), code = errno;
    size_t size = (size_t)len + 1;
    *out = NULL;
    if (len < 0) return -1;
    char *text = malloc(size);
    errno = text ? code : ENOMEM;
    if (!text) return -1;
    if (size <= sizeof first_try) {
        memcpy(text, first_try, size);
    } else if (weft_c_vsnprintf(text, size, format, list) < 0) {
        code = errno;
        free(text);
        return errno = code, -1;
    }
    *out = text;
    return len;
}

int weft_c_asprintf(char **out, const char *format, ...) {
    va_list list;
    va_start(list, format);
    int len = weft_c_vasprintf(out, format, list);
    va_end(list);
    return len;
}

// `level` asks for %n to be refused, which it always is. `size` is that of the buffer.

int weft_c_vsnprintf_chk(char *buffer, size_t capacity, int level, size_t size, const char *format, va_list list) {
    (void)level;
    return weft_c_vsnprintf(buffer, capacity < size ? capacity : size, format, list);
}

int weft_c_snprintf_chk(char *buffer, size_t capacity, int level, size_t size, const char *format, ...) {
    (void)level;
    arguments from;
    va_start(from.list, format);
    int len = weft_c_format(buffer, capacity < size ? capacity : size, format, &from);
    va_end(from.list);
    return len;
}

int weft_c_vasprintf_chk(char **out, int level, const char *format, va_list list) {
    (void)level;
    return weft_c_vasprintf(out, format, list);
}

int weft_c_asprintf_chk(char **out, int level, const char *format, ...) {
    va_list list;
    va_start(list, format);
    int len = weft_c_vasprintf_chk(out, level, format, list);
    va_end(list);
    return len;
}
