// weft.Layout: packing.

#include "layout.h"

// Marks a value that the call has not given yet.
#define NOT_GIVEN UINT32_MAX

static bool to_single(arguments *args, uint32_t kind, PyObject *object, weft_value *out) {
    if (kind == WEFT_FLOAT) return to_float(object, out);
    if (kind == WEFT_BYTES) return to_bytes(args, object, out);
    if (kind == WEFT_TEXT) {
        out->kind = WEFT_TEXT;
        return PyUnicode_Check(object) ? utf8_of(object, &out->data.s) : raise_wrong_type("a str is required", object) != NULL;
    }
    return to_integer(object, out) && (out->kind != WEFT_NIL || PyErr_Format(PyExc_OverflowError, "the integer does not fit in 64 bits"));
}

static bool to_list(arguments *args, uint32_t kind, PyObject *object, weft_value *out) {
    PyObject *tuple = PySequence_Tuple(object);
    if (!keep(args, tuple)) return false;
    Py_ssize_t count = Py_SIZE(tuple);
    if (count >= PY_SSIZE_T_MAX / (Py_ssize_t)sizeof(weft_value)) return PyErr_NoMemory();
    // With one to spare, so that they can be aligned.
    PyObject *room = PyBytes_FromStringAndSize(NULL, (count + 1) * (Py_ssize_t)sizeof(weft_value));
    if (!keep(args, room)) return false;
    char *start = PyBytes_AsString(room);
    weft_value *items = (void *)(start + -(uintptr_t)start % sizeof(uint64_t));
    for (Py_ssize_t i = 0; i < count; i++) {
        if (!to_single(args, kind, PyTuple_GetItem(tuple, i), &items[i])) return false;
    }
    out->kind = WEFT_LIST;
    out->data.list = (weft_list){items, (size_t)count};
    return true;
}

// Adds a note to the exception that has been raised.
static bool blame_field(const Layout *self, size_t index) {
    PyObject *type, *error, *traceback, *name, *value;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    for (Py_ssize_t at = 0; PyDict_Next(self->indexes, &at, &name, &value);) {
        if (PyLong_AsSize_t(value) != index) continue;
        Py_XDECREF(PyObject_CallMethod(error, "add_note", "N", PyUnicode_FromFormat("in the field %R", name)));
        break;
    }
    PyErr_Restore(type, error, traceback);
    return false;
}

static bool set_field(const Layout *self, arguments *args, size_t index, PyObject *object) {
    const weft_field *field = &self->fields[index];
    args->values[index].kind = WEFT_NIL;
    return object == Py_None || (field->is_list ? to_list : to_single)(args, field->kind, object, &args->values[index]) ||
           blame_field(self, index);
}

static bool set_named_field(const Layout *self, arguments *args, PyObject *name, PyObject *object) {
    PyObject *found = PyDict_GetItemWithError(self->indexes, name);
    size_t index = found ? PyLong_AsSize_t(found) : SIZE_MAX;
    if (index >= self->count) return !PyErr_Occurred() && PyErr_Format(PyExc_TypeError, "the layout has no field %R", name);
    if (args->values[index].kind != NOT_GIVEN) return PyErr_Format(PyExc_TypeError, "pack() got multiple values for the field %R", name);
    return set_field(self, args, index, object);
}

static PyObject *pack_message(const Layout *self, const weft_value *values) {
    char small[1024];
    size_t len;
    weft_status status = weft_layout_pack_into(self->layout, values, self->count, small, sizeof small, &len);
    if (status == WEFT_OK) return new_bytes(weft_bytes(small, len));
    if (status == WEFT_ERR_BUFFER) {
        PyObject *packed = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)len);
        if (!packed) return NULL;
        status = weft_layout_pack_into(self->layout, values, self->count, PyBytes_AsString(packed), len, NULL);
        if (status == WEFT_OK) return packed;
        Py_DECREF(packed);
    }
    return raise_status(status, status == WEFT_ERR_TYPE ? PyExc_TypeError : status == WEFT_ERR_RANGE ? PyExc_OverflowError : PyExc_ValueError);
}

PyObject *Layout_pack(Layout *self, PyObject *const *objects, Py_ssize_t count, PyObject *keywords) {
    if ((size_t)count > self->count) return PyErr_Format(PyExc_TypeError, "pack() takes %zu values, not %zd", self->count, count);
    arguments args;
    if (!open_arguments(&args, self->count)) return NULL;
    bool is_good = true;
    for (size_t i = (size_t)count; i < self->count; i++) args.values[i].kind = NOT_GIVEN;
    for (Py_ssize_t i = 0; is_good && i < count; i++) is_good = set_field(self, &args, (size_t)i, objects[i]);
    for (Py_ssize_t i = 0; is_good && keywords && i < Py_SIZE(keywords); i++) {
        is_good = set_named_field(self, &args, PyTuple_GetItem(keywords, i), objects[count + i]);
    }
    for (size_t i = (size_t)count; i < self->count; i++) {
        if (args.values[i].kind == NOT_GIVEN) args.values[i].kind = WEFT_NIL;
    }
    PyObject *packed = is_good ? pack_message(self, args.values) : NULL;
    close_arguments(&args);
    return packed;
}
