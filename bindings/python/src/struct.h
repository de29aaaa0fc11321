// The parts of weft.struct.

#ifndef STRUCT_H
#define STRUCT_H

#include "values.h"

// The standard library's own, so that one `except` serves both modules.
extern PyObject *struct_error;

// struct_format.c

// The integers come first, by size and then by sign.
typedef enum {
    FORM_U8, FORM_I8, FORM_U16, FORM_I16, FORM_U32, FORM_I32, FORM_U64, FORM_I64,
    FORM_HALF, FORM_FLOAT, FORM_DOUBLE, FORM_BOOL, FORM_CHARACTER, FORM_BYTES, FORM_PASCAL,
} struct_form;

// One value or more, of `size` bytes each.
typedef struct {
    struct_form form;
    char letter;
    Py_ssize_t offset, size, count;
    // Where it stands in the format.
    size_t place;
} struct_field;

// A compiled format. A call holds it while it runs, as Python code may meanwhile empty the cache or
// give the Struct another format.
typedef struct {
    size_t holders;
    PyObject *text;
    weft_layout *layout;
    // `is_direct` says whether struct_direct.c knows all of its forms.
    bool is_swapped, has_padding, is_direct;
    Py_ssize_t size, value_count, field_count;
    struct_field fields[];
} struct_format;

// Compiles a str or bytes. The caller holds the result.
struct_format *new_format(PyObject *text);
void free_format(struct_format *format);

static inline struct_format *hold_format(struct_format *format) {
    format->holders++;
    return format;
}

static inline void drop_format(struct_format *format) {
    if (format && --format->holders == 0) free_format(format);
}

// What both a Struct and the module's functions do, given the arguments that follow the format.
typedef PyObject *struct_operation(struct_format *format, PyObject *const *args, Py_ssize_t count, PyObject *keywords);

// struct_direct.c
PyObject *unpack_directly(const struct_format *format, const char *start);
// It runs no Python code and raises nothing: false means that weft must do it.
bool pack_directly(const struct_format *format, PyObject *const *objects, char *start);

// struct_pack.c
struct_operation struct_pack, struct_pack_into;

// struct_unpack.c
struct_operation struct_unpack, struct_unpack_from;
// The values of the format's `size` bytes at `start`.
PyObject *unpack_record(const struct_format *format, const char *start);
// Makes an offset count from the start, and checks that the format fits there.
bool place_format(const struct_format *format, Py_ssize_t *offset, Py_ssize_t len, bool is_packing);

// struct_iterator.c
struct_operation struct_iter_unpack;

#endif
