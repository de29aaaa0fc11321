// weft.Buffer and weft.Pointer. Neither holds a Python object: weft keeps a binary alive for its pointers.

#include "layout.h"

typedef struct {
    PyObject_HEAD
    weft_binary *binary;
} Buffer;

typedef struct {
    PyObject_HEAD
    weft_pointer *pointer;
} Pointer;

static PyTypeObject *pointer_type;

// None for a call that succeeded, or that waits for more.
static PyObject *outcome(weft_status status) {
    if (status >= 0) return none();
    return raise_status(status, status == WEFT_ERR_TRUNCATED ? PyExc_EOFError : PyExc_ValueError);
}

static PyObject *new_pointer(weft_status status, weft_pointer *pointer) {
    if (status != WEFT_OK) return outcome(status);
    Pointer *self = PyObject_New(Pointer, pointer_type);
    if (self) {
        self->pointer = pointer;
    } else {
        weft_pointer_free(pointer);
    }
    return (PyObject *)self;
}

static PyObject *Buffer_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"", NULL};
    PyObject *object = NULL;
    borrowed data = {0};
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "|O:Buffer", names, &object) || (object && !borrow(object, &data))) return NULL;
    Buffer *self = PyObject_New(Buffer, type);
    weft_status status = self ? weft_binary_new(data.slice, &self->binary) : WEFT_ERR_MEMORY;
    give_back(&data);
    if (status == WEFT_OK) return (PyObject *)self;
    Py_XDECREF((PyObject *)self);
    return outcome(status);
}

static void Buffer_dealloc(Buffer *self) {
    weft_binary_free(self->binary);
    free_object(self);
}

static PyObject *Buffer_append(Buffer *self, PyObject *object) {
    borrowed data;
    if (!borrow(object, &data)) return NULL;
    PyObject *result = outcome(weft_binary_append(self->binary, data.slice));
    give_back(&data);
    return result;
}

static PyObject *Buffer_pointer(Buffer *self, PyObject *Py_UNUSED(nothing)) {
    weft_pointer *pointer;
    weft_status status = weft_pointer_new(self->binary, 0, &pointer);
    return new_pointer(status, pointer);
}

static PyObject *Buffer_trim(Buffer *self, PyObject *up_to) {
    if (!Py_IS_TYPE(up_to, pointer_type)) return raise_wrong_type("trim() takes a Pointer", up_to);
    return outcome(weft_binary_trim(self->binary, ((Pointer *)up_to)->pointer));
}

static PyObject *Buffer_freeze(Buffer *self, PyObject *Py_UNUSED(nothing)) { return outcome(weft_binary_freeze(self->binary)); }

static PyObject *Buffer_frozen(Buffer *self, void *Py_UNUSED(closure)) { return PyBool_FromLong(weft_binary_is_frozen(self->binary)); }

static PyObject *Buffer_bytes(Buffer *self, PyObject *Py_UNUSED(nothing)) { return new_bytes(weft_binary_view(self->binary)); }

static PyObject *Buffer_sizeof(Buffer *self, PyObject *Py_UNUSED(nothing)) { return PyLong_FromSize_t(sizeof *self + weft_binary_memory(self->binary)); }

static Py_ssize_t Buffer_len(Buffer *self) { return (Py_ssize_t)weft_binary_len(self->binary); }

static void Pointer_dealloc(Pointer *self) {
    weft_pointer_free(self->pointer);
    free_object(self);
}

static PyObject *Pointer_copy(Pointer *self, PyObject *Py_UNUSED(nothing)) {
    weft_pointer *pointer;
    weft_status status = weft_pointer_clone(self->pointer, &pointer);
    return new_pointer(status, pointer);
}

static PyObject *Pointer_peek(Pointer *self, PyObject *object) {
    Py_ssize_t count = 0;
    if (!optional_size(object, &count)) return NULL;
    // A negative count is a fault in a length from the wire, and must not mean "all".
    if (count < 0) return PyErr_Format(PyExc_ValueError, "the count %zd is negative", count);
    weft_slice bytes;
    weft_status status = weft_pointer_peek(self->pointer, (size_t)count, &bytes);
    return status == WEFT_OK ? new_bytes(bytes) : outcome(status);
}

static PyObject *Pointer_read(Pointer *self, PyObject *count) {
    PyObject *bytes = Pointer_peek(self, count);
    if (bytes && bytes != Py_None) weft_pointer_advance(self->pointer, (uint64_t)Py_SIZE(bytes));
    return bytes;
}

static PyObject *Pointer_skip(Pointer *self, PyObject *object) {
    long long count = PyLong_AsLongLong(object);
    return count == -1 && PyErr_Occurred() ? NULL : outcome(weft_pointer_skip(self->pointer, count));
}

static PyObject *Pointer_find(Pointer *self, PyObject *object) {
    borrowed needle;
    if (!borrow(object, &needle)) return NULL;
    weft_status status = weft_pointer_find(self->pointer, needle.slice);
    PyObject *result = status < 0 ? outcome(status) : PyBool_FromLong(status == WEFT_OK);
    give_back(&needle);
    return result;
}

static PyObject *Pointer_unpack(Pointer *self, PyObject *object) {
    if (!Py_IS_TYPE(object, layout_type)) return raise_wrong_type("unpack() takes a Layout", object);
    Layout *layout = (Layout *)object;
    weft_values *store = take_store();
    if (!store) return NULL;
    uint64_t start = weft_pointer_index(self->pointer);
    weft_status status = weft_pointer_unpack(self->pointer, layout->layout, store);
    size_t used = status < 0 ? SIZE_MAX : (size_t)(weft_pointer_index(self->pointer) - start);
    PyObject *message = status == WEFT_OK ? new_message(layout, store) : outcome(status);
    if (!message && status == WEFT_OK) weft_pointer_seek(self->pointer, start);
    return_store(store, used);
    return message;
}

static PyObject *Pointer_position(Pointer *self, void *Py_UNUSED(closure)) {
    return PyLong_FromUnsignedLongLong(weft_pointer_index(self->pointer));
}

static PyObject *Pointer_remaining(Pointer *self, void *Py_UNUSED(closure)) {
    size_t count;
    weft_status status = weft_pointer_remaining(self->pointer, &count);
    return status == WEFT_OK ? PyLong_FromSize_t(count) : outcome(status);
}

static bool open_pointer(PyObject *module) {
    static PyMethodDef methods[] = {
        METHOD("unpack", Pointer_unpack, METH_O, "unpack($self, layout, /)\n--\n\nTakes a message, or returns None until all of it has come."),
        METHOD("read", Pointer_read, METH_O, "read($self, count, /)\n--\n\nTakes so many bytes, or returns None until they have all come."),
        METHOD("peek", Pointer_peek, METH_O, "peek($self, count, /)\n--\n\nAs read, without moving."),
        METHOD("skip", Pointer_skip, METH_O, "skip($self, count, /)\n--\n\nMoves, backward if negative. It may pass bytes that are still to come."),
        METHOD("find", Pointer_find, METH_O,
               "find($self, needle, /)\n--\n\nMoves to the needle and returns True, or to where it could still begin and returns False."),
        METHOD("copy", Pointer_copy, METH_NOARGS, "copy($self, /)\n--\n\nReturns a pointer at the same place, which moves on its own."),
        METHOD("__copy__", Pointer_copy, METH_NOARGS, NULL),
        {0},
    };
    static PyGetSetDef getters[] = {
        GETTER("position", Pointer_position, "The bytes before the pointer, trimmed ones included."),
        GETTER("remaining", Pointer_remaining, "The bytes that can be read now."),
        {0},
    };
    PyType_Slot slots[] = {
        {Py_tp_doc, "A place in a Buffer, which survives appends and trims."},
        SLOT(tp_dealloc, Pointer_dealloc),
        {Py_tp_methods, methods},
        {Py_tp_getset, getters},
        {0},
    };
    PyType_Spec spec = {"weft.Pointer", sizeof(Pointer), 0, MADE_HERE, slots};
    return (pointer_type = define_type(module, &spec)) != NULL;
}

bool open_buffer(PyObject *module) {
    static PyMethodDef methods[] = {
        METHOD("append", Buffer_append, METH_O, "append($self, data, /)\n--\n\nAdds bytes at the end."),
        METHOD("pointer", Buffer_pointer, METH_NOARGS, "pointer($self, /)\n--\n\nReturns a pointer at the first byte held."),
        METHOD("trim", Buffer_trim, METH_O, "trim($self, pointer, /)\n--\n\nDrops the bytes before a pointer."),
        METHOD("freeze", Buffer_freeze, METH_NOARGS, "freeze($self, /)\n--\n\nSays that no more will come: short data is then an EOFError."),
        METHOD("__bytes__", Buffer_bytes, METH_NOARGS, NULL),
        METHOD("__sizeof__", Buffer_sizeof, METH_NOARGS, NULL),
        {0},
    };
    static PyGetSetDef getters[] = {GETTER("frozen", Buffer_frozen, NULL), {0}};
    PyType_Slot slots[] = {
        {Py_tp_doc, "Buffer(data=b'', /)\n--\n\nBytes that grow at the end, and are trimmed from the start."},
        SLOT(tp_new, Buffer_new),
        SLOT(tp_dealloc, Buffer_dealloc),
        SLOT(sq_length, Buffer_len),
        {Py_tp_methods, methods},
        {Py_tp_getset, getters},
        {0},
    };
    PyType_Spec spec = {"weft.Buffer", sizeof(Buffer), 0, Py_TPFLAGS_IMMUTABLETYPE, slots};
    return define_type(module, &spec) && open_pointer(module);
}
