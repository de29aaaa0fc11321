// The parts of weft.re. An offset counts bytes, and an index counts what Python does: in a str, characters.

#ifndef RE_H
#define RE_H

#include "binding.h"

// re_pattern.c

// What is asked of a match, besides the pattern. Each has a regex of its own, made when first needed.
typedef enum { ANY_MATCH, TO_THE_END, NOT_EMPTY, VARIANT_COUNT } variant;

// It holds only plain objects, so it is in no cycle.
typedef struct {
    PyObject_HEAD
    PyObject *pattern, *group_indexes, *weak_references;
    int flags;
    bool is_text;
    // Without group 0.
    Py_ssize_t groups;
    // These come from _translate.py. The sources are for ASCII subjects, and for others.
    PyObject *sources[2], *closings;
    bool may_be_empty, may_prefer_empty;
    weft_regex *regexes[2][VARIANT_COUNT];
    // The latest replacement that had a backslash, and its parts.
    PyObject *replacement, *template;
} Pattern;

// re_subject.c

typedef struct {
    size_t offset;
    Py_ssize_t index;
} text_place;

typedef struct {
    // The caller keeps this alive.
    PyObject *string;
    // What is searched in place of a str that has surrogates, or NULL.
    PyObject *stand_in;
    borrowed bytes;
    // A wide subject is a str that is not ASCII.
    bool is_text, is_wide;
    Py_ssize_t length, pos, endpos;
    // The bytes before `endpos`, and the offset of `pos`.
    weft_slice searched;
    size_t from;
    // Indexes are counted from the latest one.
    text_place latest;
} subject;

// `pos` and `endpos` may be NULL. If it succeeds, close_subject must follow.
bool open_subject(subject *text, const Pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos);
// The same for the arguments of a method that takes (string, pos, endpos).
bool open_subject_of_call(subject *text, const Pattern *pattern, const char *method, PyObject *const *args, Py_ssize_t count, PyObject *keywords);
void close_subject(subject *text);
Py_ssize_t index_at(subject *text, size_t offset);
// A str or bytes. It is empty for a group that took no part.
PyObject *text_of_span(subject *text, weft_span span);

// re_pattern.c

const weft_regex *regex_for(Pattern *pattern, const subject *text, variant wanted);

// re_watch.c

// Lets other threads run, and signals be handled, while weft searches. Between the two calls the GIL
// may be gone, so nothing of Python's may be used.
typedef struct {
    PyThreadState *released;
    unsigned polls;
} watch;

// `bytes` is how many the search may be expected to read.
void begin_watch(watch *guard, size_t bytes);
// Raises if the status is an error.
bool end_watch(watch *guard, weft_status status);
// The poll callback, for loops of short searches to call too.
weft_status poll_python(void *guard);

// re_scan.c

// One match after another, as re finds them. Only open_scan needs the GIL.
typedef struct {
    const weft_regex *regex, *not_empty;
    weft_slice searched;
    weft_iter *iter;
    weft_match *match;
    // Where the next match is sought, and whether the last was empty there.
    size_t from;
    bool was_empty, may_be_empty;
} scan;

bool open_scan(scan *matches, Pattern *pattern, const subject *text);
weft_status next_match(scan *matches, weft_span *groups, size_t count);
void close_scan(scan *matches);

// The spans of many matches, `width` for each.
typedef struct {
    weft_span *spans;
    size_t count, width, room;
    weft_span few[64];
} span_table;

// Finds up to `most` matches. Whether or not it succeeds, close_table must follow.
bool find_matches(span_table *table, Pattern *pattern, const subject *text, size_t most, size_t width);
void close_table(span_table *table);

// What `count` and `maxsplit` mean.
static inline size_t most_matches(Py_ssize_t count) { return count == 0 ? WEFT_ALL : count < 0 ? 0 : (size_t)count; }

// Whether a loop over matches may go on, as no signal's handler has raised.
static inline bool may_go_on(size_t done) { return done % 4096 != 4095 || PyErr_CheckSignals() == 0; }

// re_match.c

PyObject *new_match(Pattern *pattern, subject *text, const weft_span *groups);

// The methods of a pattern, in re_search.c, re_iterator.c, re_lists.c and re_substitute.c.
typedef PyObject *pattern_method(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords);
pattern_method Pattern_search, Pattern_match, Pattern_fullmatch, Pattern_finditer, Pattern_findall, Pattern_split, Pattern_sub, Pattern_subn;

#endif
