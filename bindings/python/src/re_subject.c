// A str or bytes as weft searches it, and the way between offsets and indexes.

#include "re.h"

// An index this near to an end of the text is counted from there.
#define NEAR 128

// The latest `pos` and `endpos` in a few texts, or a lexer's calls would each count from the start.
// A text is known by its hash and its sizes, since a reference would keep it alive.
typedef struct {
    Py_hash_t hash;
    text_place end, place;
} bookmark;

static bookmark bookmarks[16][2];

static inline bool starts_character(char byte) { return (byte & 0xc0) != 0x80; }

static inline Py_ssize_t characters_in_eight(const char *bytes) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return (Py_ssize_t)((((~word >> 7 | word >> 6) & ones) * ones) >> 56);
}

static Py_ssize_t characters_between(const char *start, const char *end) {
    Py_ssize_t count = 0;
    for (; end - start >= 8; start += 8) count += characters_in_eight(start);
    for (; start < end; start++) count += starts_character(*start);
    return count;
}

Py_ssize_t index_at(subject *text, size_t offset) {
    if (!text->is_wide) return (Py_ssize_t)offset;
    const char *old = text->searched.ptr + text->latest.offset, *new = text->searched.ptr + offset;
    text->latest.offset = offset;
    return text->latest.index += new >= old ? characters_between(old, new) : -characters_between(new, old);
}

static size_t walk_to(weft_slice utf8, text_place from, Py_ssize_t index) {
    size_t at = from.offset;
    Py_ssize_t ahead = index - from.index;
    for (; ahead < -8 && at >= 8; at -= 8) ahead += characters_in_eight(utf8.ptr + at - 8);
    while (ahead < 0 && at > 0) ahead += starts_character(utf8.ptr[--at]);
    for (; ahead >= 8 && utf8.len - at >= 8; at += 8) ahead -= characters_in_eight(utf8.ptr + at);
    for (; at < utf8.len && (ahead > 0 || !starts_character(utf8.ptr[at])); at++) ahead -= starts_character(utf8.ptr[at]);
    return at;
}

static inline Py_ssize_t distance_to(text_place place, Py_ssize_t index) {
    return index > place.index ? index - place.index : place.index - index;
}

static size_t offset_at(const subject *text, Py_ssize_t index, bool is_end) {
    weft_slice utf8 = text->bytes.slice;
    text_place end = {utf8.len, text->length}, nearest = index > text->length / 2 ? end : (text_place){0, 0};
    if (distance_to(nearest, index) <= NEAR) return walk_to(utf8, nearest, index);
    // That of str itself: it is kept in the object, and a subclass's could be anything.
    Py_hash_t hash = ((hashfunc)(uintptr_t)PyType_GetSlot(&PyUnicode_Type, Py_tp_hash))(text->string);
    bookmark *mark = &bookmarks[(size_t)hash % COUNT_OF(bookmarks)][is_end];
    bool is_this_text = mark->hash == hash && mark->end.offset == end.offset && mark->end.index == end.index;
    if (is_this_text && distance_to(mark->place, index) < distance_to(nearest, index)) nearest = mark->place;
    *mark = (bookmark){hash, end, {walk_to(utf8, nearest, index), index}};
    return mark->place.offset;
}

static bool open_with_surrogates(subject *text) {
    if (!PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) return false;
    PyErr_Clear();
    PyObject *replace = import_from("weft._characters", "without_surrogates");
    text->stand_in = replace ? PyObject_CallFunctionObjArgs(replace, text->string, NULL) : NULL;
    Py_XDECREF(replace);
    if (text->stand_in && !utf8_of(text->stand_in, &text->bytes.slice)) Py_CLEAR(text->stand_in);
    return text->stand_in != NULL;
}

static bool refuse_subject(const Pattern *pattern, PyObject *string) {
    return raise_wrong_type(pattern->is_text ? "a str pattern searches a str" : "a bytes pattern searches a bytes-like object", string);
}

static inline Py_ssize_t clamp_index(Py_ssize_t index, Py_ssize_t length) { return index < 0 ? 0 : index > length ? length : index; }

bool open_subject(subject *text, const Pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos) {
    Py_ssize_t first = 0, last = PY_SSIZE_T_MAX;
    if (!optional_size(pos, &first) || !optional_size(endpos, &last)) return false;
    text->string = string;
    text->stand_in = text->bytes.view.obj = NULL;
    text->is_text = pattern->is_text;
    if (text->is_text) {
        if (!PyUnicode_CheckExact(string) && !PyUnicode_Check(string)) return refuse_subject(pattern, string);
        if (!utf8_of(string, &text->bytes.slice) && !open_with_surrogates(text)) return false;
        text->bytes.is_copy = false;
        text->length = PyUnicode_GetLength(string);
    } else {
        if (!PyBytes_CheckExact(string) && !PyObject_CheckBuffer(string)) return refuse_subject(pattern, string);
        if (!borrow(string, &text->bytes)) return false;
        text->length = (Py_ssize_t)text->bytes.slice.len;
    }
    text->is_wide = (size_t)text->length != text->bytes.slice.len;
    text->pos = clamp_index(first, text->length);
    text->endpos = clamp_index(last, text->length);
    text->from = text->is_wide ? offset_at(text, text->pos, false) : (size_t)text->pos;
    text->searched = weft_bytes(text->bytes.slice.ptr, text->is_wide ? offset_at(text, text->endpos, true) : (size_t)text->endpos);
    text->latest = (text_place){text->from, text->pos};
    return true;
}

bool open_subject_of_call(subject *text, const Pattern *pattern, const char *method, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    if (count == 1 && !keywords) return open_subject(text, pattern, args[0], NULL, NULL);
    const signature expected = {method, 1, {"string", "pos", "endpos"}};
    PyObject *bound[4] = {0};
    return bind_parameters(&expected, args, count, keywords, bound) && open_subject(text, pattern, bound[0], bound[1], bound[2]);
}

void close_subject(subject *text) {
    give_back(&text->bytes);
    Py_CLEAR(text->stand_in);
}

PyObject *text_of_span(subject *text, weft_span span) {
    if (span.start == SIZE_MAX) span.start = span.end = text->latest.offset;
    if (!text->is_text) return new_bytes(weft_bytes(text->searched.ptr + span.start, span.end - span.start));
    Py_ssize_t start = index_at(text, span.start);
    return PyUnicode_Substring(text->string, start, index_at(text, span.end));
}
