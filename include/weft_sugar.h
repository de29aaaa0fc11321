// Inline helpers that make weft pleasant to call. weft.h includes this file.
// The functions compile as C99 and C++; the macros that inspect types need C11.

#ifndef WEFT_SUGAR_H
#define WEFT_SUGAR_H

#include "weft.h"

#include <string.h>

// A slice of `len` bytes.
static inline weft_slice weft_bytes(const void *start, size_t len) {
    weft_slice slice;
#ifdef __cplusplus
    slice.ptr = static_cast<const char *>(start);
#else
    slice.ptr = (const char *)start;
#endif
    slice.len = len;
    return slice;
}

// A slice of a C string, without its NUL. NULL is empty.
static inline weft_slice weft_text(const char *text) {
    return weft_bytes(text, text ? strlen(text) : 0);
}

// A value of each kind.
static inline weft_value weft_value_nil(void) {
    weft_value value;
    value.kind = WEFT_NIL;
    value.data.s = weft_bytes(NULL, 0);
    return value;
}

static inline weft_value weft_value_int(int64_t number) {
    weft_value value;
    value.kind = WEFT_INT;
    value.data.i = number;
    return value;
}

static inline weft_value weft_value_uint(uint64_t number) {
    weft_value value;
    value.kind = WEFT_UINT;
    value.data.u = number;
    return value;
}

static inline weft_value weft_value_float(double number) {
    weft_value value;
    value.kind = WEFT_FLOAT;
    value.data.f = number;
    return value;
}

static inline weft_value weft_value_text(weft_slice utf8) {
    weft_value value;
    value.kind = WEFT_TEXT;
    value.data.s = utf8;
    return value;
}

static inline weft_value weft_value_bytes(weft_slice bytes) {
    weft_value value;
    value.kind = WEFT_BYTES;
    value.data.s = bytes;
    return value;
}

static inline weft_value weft_value_list(const weft_value *items, size_t len) {
    weft_value value;
    value.kind = WEFT_LIST;
    value.data.list.items = items;
    value.data.list.len = len;
    return value;
}

// The initialiser of a weft_member, for the member `name` of the struct `type`.
#ifdef __cplusplus
#define WEFT_MEMBER(type, name) {offsetof(type, name), sizeof(static_cast<type *>(NULL)->name)}
#else
#define WEFT_MEMBER(type, name) {offsetof(type, name), sizeof(((type *)0)->name)}
#endif

#if !defined(__cplusplus) && defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L

// Names that end in an underscore serve the macros, and are not for use on their own.
static inline weft_value weft_from_cstr_(const char *text) {
    return text ? weft_value_text(weft_text(text)) : weft_value_nil();
}

static inline weft_value weft_from_string_(const weft_string *string) {
    return string ? weft_value_text(weft_string_view(string)) : weft_value_nil();
}

static inline weft_value weft_from_binary_(const weft_binary *binary) {
    return binary ? weft_value_bytes(weft_binary_view(binary)) : weft_value_nil();
}

static inline weft_value weft_from_char_(char byte) { return weft_value_uint((unsigned char)byte); }
static inline weft_value weft_from_value_(weft_value value) { return value; }

static inline weft_value weft_from_pointer_(const volatile void *pointer) {
    (void)pointer;
    return weft_value_nil();
}

#if defined(__GNUC__) && defined(__SIZEOF_INT128__)
__extension__ typedef __int128 weft_wide_;
__extension__ typedef unsigned __int128 weft_unsigned_wide_;

static inline weft_value weft_from_unsigned_wide_(weft_unsigned_wide_ number) {
    return number <= UINT64_MAX ? weft_value_uint((uint64_t)number) : weft_value_nil();
}

static inline weft_value weft_from_wide_(weft_wide_ number) {
    if (number >= INT64_MIN && number <= INT64_MAX) return weft_value_int((int64_t)number);
    return weft_from_unsigned_wide_((weft_unsigned_wide_)number);
}

#define WEFT_FROM_INTEGER_ weft_from_wide_
#define WEFT_WIDE_CASE_ weft_unsigned_wide_: weft_from_unsigned_wide_,
#else
#define WEFT_FROM_INTEGER_ weft_value_int
#define WEFT_WIDE_CASE_
#endif

// _Generic cannot ask for "any pointer" or "any float", and neither must pass for an integer. GCC's
// classes for pointers, floats and complex numbers are 5, 8 and 9. The expansion is kept short, since
// a macro such as `assert` may have to make a string of it.
#ifdef __GNUC__
static inline weft_value weft_from_complex_(_Complex double number) {
    (void)number;
    return weft_value_nil();
}

#define WEFT_OTHER_CASES_(x) \
    default: _Generic((int(*)[__builtin_classify_type(x)])0, int(*)[5]: weft_from_pointer_, \
        int(*)[8]: weft_value_float, int(*)[9]: weft_from_complex_, default: WEFT_FROM_INTEGER_)
#else
#define WEFT_OTHER_CASES_(x) \
    float: weft_value_float, double: weft_value_float, long double: weft_value_float, \
    void *: weft_from_pointer_, const void *: weft_from_pointer_, default: WEFT_FROM_INTEGER_
#endif

// The value of a C expression. Numbers keep their sign, and any float becomes a double. C strings,
// slices and weft_strings are text, a weft_binary is bytes, and a weft_value is itself. NULL, any
// other pointer, a complex number and an integer that does not fit 64 bits are nil.
#define WEFT_VALUE(x) \
    _Generic((x), \
        _Bool: weft_value_uint, char: weft_from_char_, \
        unsigned char: weft_value_uint, unsigned short: weft_value_uint, \
        unsigned: weft_value_uint, unsigned long: weft_value_uint, \
        unsigned long long: weft_value_uint, \
        char *: weft_from_cstr_, const char *: weft_from_cstr_, \
        weft_slice: weft_value_text, weft_value: weft_from_value_, \
        weft_string *: weft_from_string_, const weft_string *: weft_from_string_, \
        weft_binary *: weft_from_binary_, const weft_binary *: weft_from_binary_, \
        WEFT_WIDE_CASE_ WEFT_OTHER_CASES_(x))(x)

// Stands for the two parameters `args, count`, made from 1 to 32 C expressions.
// Each is evaluated once.
#define WEFT_ARGS(...) \
    (const weft_value[]){WEFT_EACH_(__VA_ARGS__)}, (size_t)WEFT_COUNT_(__VA_ARGS__)

// weft_sprintf(&string, format, ...): formats into a new string. The format is a C string.
#define weft_sprintf(out, ...) weft_sprintf_(out, WEFT_ARGS(__VA_ARGS__))

// weft_snprintf(buffer, capacity, &len, format, ...): formats into your buffer.
#define weft_snprintf(buffer, capacity, len, ...) \
    weft_snprintf_(buffer, capacity, len, WEFT_ARGS(__VA_ARGS__))

// weft_printf(format, ...): formats to stdout.
#define weft_printf(...) weft_printf_(WEFT_ARGS(__VA_ARGS__))

// weft_stream_printf(stream, format, ...): formats to a stream.
#define weft_stream_printf(stream, ...) weft_stream_printf_(stream, WEFT_ARGS(__VA_ARGS__))

// The format travels as the first value, since C11 has no empty `...`. If it is not text, this
// gives a slice that every call refuses.
static inline weft_slice weft_format_of_(const weft_value *all) {
    return all->kind == WEFT_TEXT ? all->data.s : weft_bytes(NULL, 1);
}

static inline weft_status weft_sprintf_(weft_string **out, const weft_value *all, size_t count) {
    return weft_format(weft_format_of_(all), all + 1, count - 1, out);
}

static inline weft_status weft_snprintf_(char *buffer, size_t capacity, size_t *len,
                                         const weft_value *all, size_t count) {
    return weft_format_into(weft_format_of_(all), all + 1, count - 1, buffer, capacity, len);
}

static inline weft_status weft_printf_(const weft_value *all, size_t count) {
    return weft_format_stdout(weft_format_of_(all), all + 1, count - 1);
}

static inline weft_status weft_stream_printf_(weft_stream *stream, const weft_value *all, size_t count) {
    return weft_stream_format(stream, weft_format_of_(all), all + 1, count - 1);
}

#define WEFT_COUNT_(...) WEFT_PICK_(__VA_ARGS__, \
    32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, \
    16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)
#define WEFT_PICK_( \
    a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15, a16, \
    a17, a18, a19, a20, a21, a22, a23, a24, a25, a26, a27, a28, a29, a30, a31, a32, n, ...) n
#define WEFT_EACH_(...) WEFT_EACH_OF_(WEFT_COUNT_(__VA_ARGS__))(__VA_ARGS__)
#define WEFT_EACH_OF_(n) WEFT_JOIN_(n)
#define WEFT_JOIN_(n) WEFT_##n##_
#define WEFT_1_(x) WEFT_VALUE(x)
#define WEFT_2_(x, ...) WEFT_VALUE(x), WEFT_1_(__VA_ARGS__)
#define WEFT_3_(x, ...) WEFT_VALUE(x), WEFT_2_(__VA_ARGS__)
#define WEFT_4_(x, ...) WEFT_VALUE(x), WEFT_3_(__VA_ARGS__)
#define WEFT_5_(x, ...) WEFT_VALUE(x), WEFT_4_(__VA_ARGS__)
#define WEFT_6_(x, ...) WEFT_VALUE(x), WEFT_5_(__VA_ARGS__)
#define WEFT_7_(x, ...) WEFT_VALUE(x), WEFT_6_(__VA_ARGS__)
#define WEFT_8_(x, ...) WEFT_VALUE(x), WEFT_7_(__VA_ARGS__)
#define WEFT_9_(x, ...) WEFT_VALUE(x), WEFT_8_(__VA_ARGS__)
#define WEFT_10_(x, ...) WEFT_VALUE(x), WEFT_9_(__VA_ARGS__)
#define WEFT_11_(x, ...) WEFT_VALUE(x), WEFT_10_(__VA_ARGS__)
#define WEFT_12_(x, ...) WEFT_VALUE(x), WEFT_11_(__VA_ARGS__)
#define WEFT_13_(x, ...) WEFT_VALUE(x), WEFT_12_(__VA_ARGS__)
#define WEFT_14_(x, ...) WEFT_VALUE(x), WEFT_13_(__VA_ARGS__)
#define WEFT_15_(x, ...) WEFT_VALUE(x), WEFT_14_(__VA_ARGS__)
#define WEFT_16_(x, ...) WEFT_VALUE(x), WEFT_15_(__VA_ARGS__)
#define WEFT_17_(x, ...) WEFT_VALUE(x), WEFT_16_(__VA_ARGS__)
#define WEFT_18_(x, ...) WEFT_VALUE(x), WEFT_17_(__VA_ARGS__)
#define WEFT_19_(x, ...) WEFT_VALUE(x), WEFT_18_(__VA_ARGS__)
#define WEFT_20_(x, ...) WEFT_VALUE(x), WEFT_19_(__VA_ARGS__)
#define WEFT_21_(x, ...) WEFT_VALUE(x), WEFT_20_(__VA_ARGS__)
#define WEFT_22_(x, ...) WEFT_VALUE(x), WEFT_21_(__VA_ARGS__)
#define WEFT_23_(x, ...) WEFT_VALUE(x), WEFT_22_(__VA_ARGS__)
#define WEFT_24_(x, ...) WEFT_VALUE(x), WEFT_23_(__VA_ARGS__)
#define WEFT_25_(x, ...) WEFT_VALUE(x), WEFT_24_(__VA_ARGS__)
#define WEFT_26_(x, ...) WEFT_VALUE(x), WEFT_25_(__VA_ARGS__)
#define WEFT_27_(x, ...) WEFT_VALUE(x), WEFT_26_(__VA_ARGS__)
#define WEFT_28_(x, ...) WEFT_VALUE(x), WEFT_27_(__VA_ARGS__)
#define WEFT_29_(x, ...) WEFT_VALUE(x), WEFT_28_(__VA_ARGS__)
#define WEFT_30_(x, ...) WEFT_VALUE(x), WEFT_29_(__VA_ARGS__)
#define WEFT_31_(x, ...) WEFT_VALUE(x), WEFT_30_(__VA_ARGS__)
#define WEFT_32_(x, ...) WEFT_VALUE(x), WEFT_31_(__VA_ARGS__)

#endif
#endif
