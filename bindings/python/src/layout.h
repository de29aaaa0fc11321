// weft.Layout, which pointers use too.

#ifndef LAYOUT_H
#define LAYOUT_H

#include "values.h"

typedef struct {
    PyObject_HEAD
    weft_layout *layout;
    PyObject *spec;
    // The named tuple, and a dict from each of its fields to that one's index.
    PyObject *type, *indexes;
    // The fields that have values.
    weft_field *fields;
    size_t count;
} Layout;

extern PyTypeObject *layout_type;

// layout_type.c
PyObject *new_message(const Layout *self, const weft_values *store);

// layout_pack.c
PyObject *Layout_pack(Layout *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords);

#endif
