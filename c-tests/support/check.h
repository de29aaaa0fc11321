// The C tests' harness. A failed check prints its place and the test goes on; `main` ends with
// `return finish();`.

#ifndef CHECK_H
#define CHECK_H

#include <weft.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef _WIN32
static inline char *stpcpy(char *to, const char *from) { return strcpy(to, from) + strlen(from); }
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

// A slice of a string literal, NULs included. LITERAL_INIT is its form for static tables.
#define IS_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
#define LITERAL(text) weft_bytes("" text, sizeof(text) - 1)
#define LITERAL_INIT(text) {"" text, sizeof(text) - 1}

// Each is an expression that says whether the check held.
#define CHECK(condition) check(!!(condition), #condition, __FILE__, __LINE__)
#define CHECK_INT(actual, expected) \
    check_int((int64_t)(actual), (int64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK_SLICE(actual, expected) check_slice(actual, expected, #actual, __FILE__, __LINE__)
#define CHECK_TEXT(actual, literal) check_slice(actual, LITERAL(literal), #actual, __FILE__, __LINE__)
#define CHECK_OK(call) check_status(call, WEFT_OK, NULL, #call, __FILE__, __LINE__)
#define CHECK_STATUS(call, status) check_status(call, status, NULL, #call, __FILE__, __LINE__)
// The call gives `status`, and its message holds `words`.
#define CHECK_FAILS(call, status, words) check_status(call, status, words, #call, __FILE__, __LINE__)
// These two check a handle's contents, and free it.
#define TAKE_STRING(string, expected) take_string(string, expected, __FILE__, __LINE__)
#define TAKE_BINARY(binary, expected) take_binary(binary, expected, __FILE__, __LINE__)

static long checks_passed, checks_failed;

static inline bool check(bool held, const char *what, const char *file, int line) {
    if (held) {
        checks_passed++;
        return true;
    }
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
    if (++checks_failed == 30) {
        fprintf(stderr, "giving up\n");
        exit(1);
    }
    return false;
}

static inline bool check_int(int64_t actual, int64_t expected, const char *what, const char *file, int line) {
    if (check(actual == expected, what, file, line)) return true;
    fprintf(stderr, "    got %" PRId64 ", expected %" PRId64 "\n", actual, expected);
    return false;
}

static inline void show_slice(const char *label, weft_slice slice) {
    fprintf(stderr, "    %s (%zu bytes) \"", label, slice.len);
    for (size_t i = 0; i < slice.len && i < 200; i++) {
        unsigned char byte = (unsigned char)slice.ptr[i];
        fprintf(stderr, byte >= ' ' && byte < 0x7f ? "%c" : "\\x%02x", byte);
    }
    fprintf(stderr, "\"\n");
}

static inline bool same_slice(weft_slice left, weft_slice right) {
    return left.len == right.len && (left.len == 0 || memcmp(left.ptr, right.ptr, left.len) == 0);
}

static inline bool check_slice(weft_slice actual, weft_slice expected, const char *what, const char *file, int line) {
    if (check(actual.ptr && same_slice(actual, expected), what, file, line)) return true;
    show_slice("got     ", actual);
    show_slice("expected", expected);
    return false;
}

static inline bool check_status(weft_status actual, weft_status expected, const char *words,
                                const char *what, const char *file, int line) {
    if (check(actual == expected && (!words || strstr(weft_last_error(), words)), what, file, line)) return true;
    fprintf(stderr, "    got %s \"%s\", expected %s \"%s\"\n", weft_status_name(actual),
            actual < 0 ? weft_last_error() : "", weft_status_name(expected), words ? words : "");
    return false;
}

static inline bool take_string(weft_string *string, weft_slice expected, const char *file, int line) {
    bool held = check(string != NULL, "a string", file, line) &&
                check_slice(weft_string_view(string), expected, "the string", file, line);
    weft_string_free(string);
    return held;
}

static inline bool take_binary(weft_binary *binary, weft_slice expected, const char *file, int line) {
    bool held = check(binary != NULL, "a binary", file, line) &&
                check_slice(weft_binary_view(binary), expected, "the binary", file, line);
    weft_binary_free(binary);
    return held;
}

// Seeded, so every run makes the same cases (SplitMix64).
static inline uint64_t random_bits(void) {
    static uint64_t state = 0x77656674;
    uint64_t bits = state += 0x9e3779b97f4a7c15u;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebu;
    return bits ^ (bits >> 31);
}

static inline size_t random_below(size_t bound) { return (size_t)(random_bits() % bound); }

// How many random cases to run: fewer under valgrind and the sanitizers.
static inline size_t rounds(size_t full) { return getenv("WEFT_TEST_BRIEF") ? full / 50 + 1 : full; }

// A file name of this process's own, as one test runs in several ways at once.
static inline char *unique_name(char *name, size_t capacity, const char *stem) {
    snprintf(name, capacity, "%s-%ld.tmp", stem, (long)getpid());
    return name;
}

// Ends a test that cannot run here. Under CI that is a failure.
static inline void skip(const char *reason) {
    const char *ci = getenv("CI");
    printf("skipped: %s\n", reason);
    exit(checks_failed || (ci && strcmp(ci, "true") == 0) ? 1 : 77);
}

static inline int finish(void) {
    printf("%ld checks held, %ld failed\n", checks_passed, checks_failed);
    return checks_failed || !checks_passed;
}

#endif
