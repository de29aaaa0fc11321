// struct's unpack and unpack_from. Some messages have the words that CPython's tests look for.

#include "struct.h"

static PyObject *tuple_of_fields(const struct_format *format, const weft_value *values) {
    PyObject *tuple = PyTuple_New(format->value_count);
    Py_ssize_t at = 0;
    for (const struct_field *field = format->fields; tuple && field < format->fields + format->field_count; field++) {
        for (Py_ssize_t end = at + field->count; at < end; at++) {
            PyObject *item = field->form == FORM_BOOL ? Py_NewRef(values[at].data.u ? Py_True : Py_False) : from_value(&values[at]);
            if (!item || PyTuple_SetItem(tuple, at, item) < 0) {
                Py_DECREF(tuple);
                return NULL;
            }
        }
    }
    return tuple;
}

static PyObject *unpack_by_weft(const struct_format *format, const char *start) {
    weft_values *store = take_store();
    if (!store) return NULL;
    weft_status status = weft_layout_unpack(format->layout, weft_bytes(start, (size_t)format->size), store, NULL);
    PyObject *tuple = status == WEFT_OK ? tuple_of_fields(format, weft_values_data(store)) : raise_status(status, struct_error);
    return_store(store, (size_t)format->size);
    return tuple;
}

PyObject *unpack_record(const struct_format *format, const char *start) {
    return format->is_direct ? unpack_directly(format, start) : unpack_by_weft(format, start);
}

bool place_format(const struct_format *format, Py_ssize_t *offset, Py_ssize_t len, bool is_packing) {
    Py_ssize_t at = *offset, size = format->size;
    if (at < 0) {
        if (at + size > 0) {
            return PyErr_Format(struct_error, "%s %zd bytes at offset %zd", is_packing ? "no space to pack" : "not enough data to unpack", size, at);
        }
        if (at + len < 0) return PyErr_Format(struct_error, "offset %zd out of range for %zd-byte buffer", at, len);
        *offset = at += len;
    }
    return len - at >= size ||
           PyErr_Format(struct_error, "%s requires a buffer of at least %zu bytes for %s %zd bytes at offset %zd (actual buffer size is %zd)",
                        is_packing ? "pack_into" : "unpack_from", (size_t)at + (size_t)size, is_packing ? "packing" : "unpacking", size, at, len);
}

PyObject *struct_unpack(struct_format *format, PyObject *const *args, Py_ssize_t count, PyObject *Py_UNUSED(keywords)) {
    if (count != 1) return PyErr_Format(PyExc_TypeError, "unpack() takes one buffer");
    borrowed data;
    if (!borrow(args[0], &data)) return NULL;
    PyObject *tuple = data.slice.len == (size_t)format->size
                          ? unpack_record(format, data.slice.ptr)
                          : PyErr_Format(struct_error, "unpack requires a buffer of %zd bytes", format->size);
    give_back(&data);
    return tuple;
}

PyObject *struct_unpack_from(struct_format *format, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    static const signature expected = {"unpack_from", 1, {"buffer", "offset"}};
    PyObject *bound[4] = {0};
    Py_ssize_t offset = 0;
    borrowed data;
    if (!bind_parameters(&expected, args, count, keywords, bound) || !optional_size(bound[1], &offset) || !borrow(bound[0], &data)) return NULL;
    bool fits = place_format(format, &offset, (Py_ssize_t)data.slice.len, false);
    PyObject *tuple = fits ? unpack_record(format, data.slice.ptr + offset) : NULL;
    give_back(&data);
    return tuple;
}
