#include "values.h"

// A store that has unpacked more than this is not kept for the next call.
#define MOST_KEPT_BYTES (64 * 1024)

static weft_values *spare_store;

bool open_arguments(arguments *args, size_t count) {
    args->kept = NULL;
    args->most_views = COUNT_OF(args->views);
    args->view_count = 0;
    args->values = count <= COUNT_OF(args->few) ? args->few : PyMem_New(weft_value, count);
    return args->values || PyErr_NoMemory();
}

void close_arguments(arguments *args) {
    if (args->values != args->few) PyMem_Free(args->values);
    for (size_t i = 0; i < args->view_count; i++) give_back(&args->views[i]);
    Py_XDECREF(args->kept);
}

bool keep(arguments *args, PyObject *object) {
    if (object && !args->kept) args->kept = PyList_New(0);
    bool is_kept = object && args->kept && PyList_Append(args->kept, object) == 0;
    Py_XDECREF(object);
    return is_kept;
}

bool to_large_integer(PyObject *object, weft_value *out) {
    PyObject *integer = PyNumber_Index(object);
    if (!integer) return false;
    int overflow;
    out->kind = WEFT_INT;
    out->data.i = PyLong_AsLongLongAndOverflow(integer, &overflow);
    if (overflow) {
        out->data.u = PyLong_AsUnsignedLongLong(integer);
        out->kind = PyErr_Occurred() ? WEFT_NIL : WEFT_UINT;
        PyErr_Clear();
    }
    Py_DECREF(integer);
    return true;
}

bool to_bytes(arguments *args, PyObject *object, weft_value *out) {
    out->kind = WEFT_BYTES;
    if (!PyBytes_CheckExact(object)) {
        if (args->view_count < args->most_views) {
            if (!borrow_view(object, &args->views[args->view_count])) return false;
            out->data.s = args->views[args->view_count++].slice;
            return true;
        }
        if (!PyObject_CheckBuffer(object)) return raise_wrong_type("a bytes-like object is required", object);
        if (!keep(args, object = PyBytes_FromObject(object))) return false;
    }
    out->data.s = weft_bytes(PyBytes_AsString(object), (size_t)Py_SIZE(object));
    return true;
}

PyObject *from_value(const weft_value *value) {
    if (value->kind == WEFT_UINT && value->data.i < 0) return PyLong_FromUnsignedLongLong(value->data.u);
    if (value->kind == WEFT_UINT || value->kind == WEFT_INT) return PyLong_FromLongLong(value->data.i);
    if (value->kind == WEFT_FLOAT) return PyFloat_FromDouble(value->data.f);
    if (value->kind == WEFT_BYTES) return new_bytes(value->data.s);
    if (value->kind == WEFT_TEXT) return new_str(value->data.s);
    return tuple_of(value->data.list.items, value->data.list.len);
}

PyObject *tuple_of(const weft_value *values, size_t count) {
    PyObject *tuple = PyTuple_New((Py_ssize_t)count);
    for (size_t i = 0; tuple && i < count; i++) {
        PyObject *item = from_value(&values[i]);
        if (!item || PyTuple_SetItem(tuple, (Py_ssize_t)i, item) < 0) Py_CLEAR(tuple);
    }
    return tuple;
}

weft_values *take_store(void) {
    weft_values *store = spare_store;
    spare_store = NULL;
    if (!store && weft_values_new(&store) != WEFT_OK) PyErr_NoMemory();
    return store;
}

void return_store(weft_values *store, size_t used) {
    if (spare_store || used > MOST_KEPT_BYTES) {
        weft_values_free(store);
    } else {
        spare_store = store;
    }
}
