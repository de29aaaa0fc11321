// Checks that the tests of the layout dialects share. They use `dialect` and `values`.

#ifndef LAYOUTS_H
#define LAYOUTS_H

#include "check.h"

static uint32_t dialect;
static weft_values *values;

#define LIST(...) weft_value_list(WEFT_ARGS(__VA_ARGS__))
#define BYTES(literal) weft_value_bytes(LITERAL(literal))

#define PACKS(spec, bytes, ...) packs(spec, LITERAL(bytes), WEFT_ARGS(__VA_ARGS__), __FILE__, __LINE__)
#define UNPACKS(spec, bytes, ...) unpacks(spec, LITERAL(bytes), WEFT_ARGS(__VA_ARGS__), __FILE__, __LINE__)
#define BOTH_WAYS(...) (PACKS(__VA_ARGS__), UNPACKS(__VA_ARGS__))
#define REFUSES_VALUES(spec, status, offset, words, ...) \
    refuses_values(spec, status, offset, words, WEFT_ARGS(__VA_ARGS__), __FILE__, __LINE__)

static inline weft_layout *compile(const char *spec) {
    weft_layout *layout;
    if (!CHECK_OK(weft_layout_new(weft_text(spec), dialect, &layout))) fprintf(stderr, "    spec %s\n", spec);
    return layout;
}

static inline weft_status bind_record(const char *spec, const weft_member *members, size_t count, size_t size, weft_record **record) {
    weft_layout *layout = compile(spec);
    weft_status status = weft_record_new(layout, members, count, size, record);
    weft_layout_free(layout);
    return status;
}

// Writes an integer of 1, 2, 4 or 8 bytes as a struct holds it.
static inline void set_member(void *member, size_t size, uint64_t number) {
    uint8_t byte = (uint8_t)number;
    uint16_t two = (uint16_t)number;
    uint32_t four = (uint32_t)number;
    memcpy(member, size == 1 ? (void *)&byte : size == 2 ? (void *)&two : size == 4 ? (void *)&four : (void *)&number, size);
}

static inline bool same_values(const weft_value *left, size_t left_len, const weft_value *right, size_t right_len) {
    if (left_len != right_len) return false;
    for (; left_len > 0; left_len--, left++, right++) {
        bool same = left->kind == right->kind;
        if (same && left->kind == WEFT_LIST) {
            same = same_values(left->data.list.items, left->data.list.len, right->data.list.items, right->data.list.len);
        } else if (same) {
            same = left->kind >= WEFT_TEXT ? same_slice(left->data.s, right->data.s) : left->data.u == right->data.u;
        }
        if (!same) return false;
    }
    return true;
}

// Packs into a new binary, and into a buffer of just the right size.
static inline bool packs(const char *spec, weft_slice expected, const weft_value *args, size_t count, const char *file, int line) {
    weft_layout *layout = compile(spec);
    weft_binary *binary;
    char *buffer = memset(malloc(expected.len + 1), '#', expected.len + 1);
    size_t len;
    bool held = check_status(weft_layout_pack(layout, args, count, &binary), WEFT_OK, NULL, spec, file, line) &&
                take_binary(binary, expected, file, line) &&
                check_status(weft_layout_pack_into(layout, args, count, buffer, expected.len, &len), WEFT_OK, NULL, spec, file, line) &&
                check_slice(weft_bytes(buffer, len), expected, spec, file, line) && check(buffer[len] == '#', spec, file, line);
    free(buffer);
    weft_layout_free(layout);
    return held;
}

static inline bool unpacks(const char *spec, weft_slice data, const weft_value *expected, size_t count, const char *file, int line) {
    weft_layout *layout = compile(spec);
    bool held = check_status(weft_layout_unpack(layout, data, values, NULL), WEFT_OK, NULL, spec, file, line) &&
                check(same_values(weft_values_data(values), weft_values_len(values), expected, count), spec, file, line);
    weft_layout_free(layout);
    return held;
}

// No destination takes any part of a pack that fails.
static inline void refuses_values(const char *spec, weft_status status, size_t offset, const char *words,
                                  const weft_value *args, size_t count, const char *file, int line) {
    weft_layout *layout = compile(spec);
    weft_binary *binary;
    char buffer[] = "################";
    check_status(weft_layout_pack(layout, args, count, &binary), status, words, spec, file, line);
    check(binary == NULL && weft_last_error_offset() == offset, "no binary, and the offset", file, line);
    check_status(weft_layout_pack_into(layout, args, count, buffer, sizeof buffer, NULL), status, words, spec, file, line);
    check(strspn(buffer, "#") == 16, "an untouched buffer", file, line);
    CHECK_OK(weft_binary_new(LITERAL("old"), &binary));
    check_status(weft_binary_pack(binary, layout, args, count), status, words, spec, file, line);
    take_binary(binary, LITERAL("old"), file, line);
    weft_layout_free(layout);
}

static inline void refuses_data(const char *spec, weft_slice data, weft_status status, size_t offset, const char *words) {
    weft_layout *layout = compile(spec);
    bool held = CHECK_FAILS(weft_layout_unpack(layout, data, values, NULL), status, words);
    if (!(held && CHECK_INT(weft_last_error_offset(), offset) && CHECK_INT(weft_values_len(values), 0))) fprintf(stderr, "    spec %s\n", spec);
    weft_layout_free(layout);
}

static inline void refuses_spec(const char *spec, size_t offset, const char *words) {
    weft_layout *layout;
    CHECK_FAILS(weft_layout_new(weft_text(spec), dialect, &layout), WEFT_ERR_SYNTAX, words);
    if (!CHECK_INT(weft_last_error_offset(), offset)) fprintf(stderr, "    spec %s\n", spec);
    CHECK(layout == NULL);
}

static inline void has_fields(const char *spec, const weft_field *expected, size_t count) {
    weft_layout *layout = compile(spec);
    weft_field field;
    CHECK_INT(weft_layout_field_count(layout), count);
    for (size_t i = 0; i < count; i++) {
        CHECK_OK(weft_layout_field(layout, i, &field));
        CHECK(field.offset == expected[i].offset && field.count == expected[i].count && field.value_count == expected[i].value_count &&
              field.kind == expected[i].kind && field.is_list == expected[i].is_list && field.letter == expected[i].letter);
    }
    CHECK_FAILS(weft_layout_field(layout, count, &field), WEFT_ERR_RANGE, "no field");
    weft_layout_free(layout);
}

#endif
