// Binaries for tests, written as text in which '^' is a mark and '*' is an object.

#ifndef BINARIES_H
#define BINARIES_H

#include "check.h"

enum { SKETCH_TAG = 7 };

// The binary is drawn as `expected`, and is then freed.
#define TAKE_SKETCH(binary, expected) take_sketch(binary, expected, __FILE__, __LINE__)

static inline void append_sketch(weft_binary *binary, const char *text) {
    for (; *text; text++) {
        CHECK_OK(*text == '^'   ? weft_binary_append_mark(binary)
                 : *text == '*' ? weft_binary_append_object(binary, NULL, SKETCH_TAG, NULL)
                                : weft_binary_append(binary, weft_bytes(text, 1)));
    }
}

static inline weft_binary *binary_of(weft_slice bytes) {
    weft_binary *binary;
    CHECK_OK(weft_binary_new(bytes, &binary));
    return binary;
}

static inline weft_binary *sketch(const char *text) {
    weft_binary *binary = binary_of(LITERAL(""));
    append_sketch(binary, text);
    return binary;
}

static inline weft_pointer *pointer_at(weft_binary *binary, int64_t offset) {
    weft_pointer *pointer;
    CHECK_OK(weft_pointer_new(binary, offset, &pointer));
    return pointer;
}

// A pointer that is all that holds its binary.
static inline weft_pointer *pointer_in(const char *text, int64_t offset) {
    weft_binary *binary = sketch(text);
    weft_pointer *pointer = pointer_at(binary, offset);
    weft_binary_free(binary);
    return pointer;
}

static inline void trim_at(weft_binary *binary, int64_t offset) {
    weft_pointer *pointer = pointer_at(binary, offset);
    CHECK_OK(weft_binary_trim(binary, pointer));
    weft_pointer_free(pointer);
}

// All that the binary holds, as text that lasts until the next call.
static inline weft_slice draw(weft_binary *binary) {
    static char text[4096];
    size_t len = 0;
    weft_pointer *pointer = pointer_at(binary, 0);
    for (weft_slice byte; len < sizeof text - 2;) {
        if (weft_pointer_at_mark(pointer) == WEFT_OK) text[len++] = '^';
        if (weft_pointer_skip_object(pointer) == WEFT_OK) {
            text[len++] = '*';
        } else if (weft_pointer_read(pointer, 1, &byte) == WEFT_OK) {
            text[len++] = *byte.ptr;
        } else {
            break;
        }
    }
    weft_pointer_free(pointer);
    return weft_bytes(text, len);
}

static inline bool take_sketch(weft_binary *binary, const char *expected, const char *file, int line) {
    bool held = check_slice(draw(binary), weft_text(expected), "the binary", file, line);
    weft_binary_free(binary);
    return held;
}

#endif
