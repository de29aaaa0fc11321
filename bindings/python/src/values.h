// Python's objects as weft's values, and back: what structs, layouts and pointers share.

#ifndef VALUES_H
#define VALUES_H

#include "binding.h"

// Values to pack, and what keeps their bytes alive.
typedef struct {
    weft_value *values;
    // A list of objects, or NULL.
    PyObject *kept;
    // Bytes that may change are copied once this many are borrowed.
    size_t most_views;
    size_t view_count;
    borrowed views[4];
    weft_value few[32];
} arguments;

// Makes room for `count` values. If it succeeds, close_arguments must follow.
bool open_arguments(arguments *args, size_t count);
void close_arguments(arguments *args);
// Takes over a new reference, or fails if that is NULL.
bool keep(arguments *args, PyObject *object);

bool to_large_integer(PyObject *object, weft_value *out);

// One that does not fit in 64 bits becomes WEFT_NIL.
static inline bool to_integer(PyObject *object, weft_value *out) {
    if (PyLong_CheckExact(object)) {
        int overflow;
        out->kind = WEFT_INT;
        out->data.i = PyLong_AsLongLongAndOverflow(object, &overflow);
        if (!overflow) return true;
    }
    return to_large_integer(object, out);
}

static inline bool to_float(PyObject *object, weft_value *out) {
    out->kind = WEFT_FLOAT;
    out->data.f = PyFloat_AsDouble(object);
    return out->data.f != -1.0 || !PyErr_Occurred();
}

bool to_bytes(arguments *args, PyObject *object, weft_value *out);

// A list becomes a tuple.
PyObject *from_value(const weft_value *value);
PyObject *tuple_of(const weft_value *values, size_t count);

// A store for unpacking, which no other call uses until it is returned. `used` is how many bytes
// were unpacked into it.
weft_values *take_store(void);
void return_store(weft_values *store, size_t used);

#endif
