// What the tests of strings share.

#ifndef STRING_CHECK_H
#define STRING_CHECK_H

#include "check.h"

// A string that lives until a few more have been made this way, so that cases need not free it.
static inline const weft_string *string_of(weft_slice text) {
    static weft_string *recent[4];
    static size_t next;
    weft_string **place = &recent[next++ % COUNT(recent)];
    weft_string_free(*place);
    CHECK_OK(weft_string_new(text, place));
    return *place;
}

#define S(literal) string_of(LITERAL(literal))

// `call` ends in `&made`, and gives this string.
#define GIVES(call, literal) \
    do { \
        weft_string *made = NULL; \
        if (check_status(call, WEFT_OK, NULL, #call, __FILE__, __LINE__)) TAKE_STRING(made, LITERAL(literal)); \
    } while (0)

// `call` ends in `&part`, and gives this slice.
#define SELECTS(call, literal) \
    do { \
        weft_slice part; \
        if (CHECK_OK(call)) CHECK_TEXT(part, literal); \
    } while (0)

// `call` ends in `&iter`, and yields these items, each written with a `|` after it.
#define YIELDS(call, literal) \
    do { \
        weft_iter *iter = NULL; \
        if (CHECK_OK(call)) CHECK_TEXT(drain(iter), literal); \
    } while (0)

// The items, each followed by `|`, until the next call. It frees the iterator.
static inline weft_slice drain(weft_iter *iter) {
    static char text[1 << 16];
    size_t len = 0;
    weft_value item;
    while (weft_iter_next_value(iter, &item) == WEFT_OK) {
        if (item.kind == WEFT_UINT) {
            len += (size_t)sprintf(text + len, "%" PRIx64, item.data.u);
        } else if (CHECK(item.kind == WEFT_TEXT && len + item.data.s.len < sizeof text)) {
            memcpy(text + len, item.data.s.ptr, item.data.s.len);
            len += item.data.s.len;
        }
        text[len++] = '|';
    }
    CHECK_STATUS(weft_iter_next_value(iter, &item), WEFT_NONE);
    weft_iter_free(iter);
    return weft_bytes(text, len);
}

#endif
