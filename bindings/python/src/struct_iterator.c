// struct's iter_unpack.

#include "struct.h"

typedef struct {
    PyObject_HEAD
    struct_format *format;
    // NULL after the last record, when the bytes have been given back.
    PyObject *source;
    borrowed data;
    size_t at;
    // A finalizer may run out the iterator while an outer call is still reading.
    size_t readers;
} RecordIterator;

static PyTypeObject *record_iterator_type;

PyObject *struct_iter_unpack(struct_format *format, PyObject *const *args, Py_ssize_t count, PyObject *Py_UNUSED(keywords)) {
    if (count != 1) return PyErr_Format(PyExc_TypeError, "iter_unpack() takes one buffer");
    if (format->size == 0) return PyErr_Format(struct_error, "cannot iterate with a format of size 0");
    RecordIterator *self = (RecordIterator *)PyType_GenericAlloc(record_iterator_type, 0);
    if (!self) return NULL;
    self->format = hold_format(format);
    self->source = Py_NewRef(args[0]);
    if (borrow(self->source, &self->data)) {
        if (self->data.slice.len % (size_t)format->size == 0) return (PyObject *)self;
        PyErr_Format(struct_error, "iter_unpack requires a buffer of a multiple of %zd bytes", format->size);
    }
    Py_DECREF((PyObject *)self);
    return NULL;
}

static PyObject *record_iterator_next(RecordIterator *self) {
    if (self->at == self->data.slice.len) {
        if (self->readers > 0) return NULL;
        give_back(&self->data);
        Py_CLEAR(self->source);
        return NULL;
    }
    size_t at = self->at;
    self->at += (size_t)self->format->size;
    self->readers++;
    PyObject *record = unpack_record(self->format, self->data.slice.ptr + at);
    self->readers--;
    return record;
}

static PyObject *record_iterator_length_hint(RecordIterator *self, PyObject *Py_UNUSED(nothing)) {
    return PyLong_FromSize_t((self->data.slice.len - self->at) / (size_t)self->format->size);
}

static int record_iterator_traverse(RecordIterator *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->source);
    Py_VISIT(self->data.view.obj);
    return 0;
}

static void record_iterator_dealloc(RecordIterator *self) {
    PyObject_GC_UnTrack(self);
    give_back(&self->data);
    Py_XDECREF(self->source);
    drop_format(self->format);
    free_object(self);
}

bool open_struct_iterator(void) {
    static PyMethodDef methods[] = {METHOD("__length_hint__", record_iterator_length_hint, METH_NOARGS, NULL), {0}};
    PyType_Slot slots[] = {
        SLOT(tp_iter, PyObject_SelfIter),
        SLOT(tp_iternext, record_iterator_next),
        SLOT(tp_traverse, record_iterator_traverse),
        SLOT(tp_dealloc, record_iterator_dealloc),
        {Py_tp_methods, methods},
        {0},
    };
    PyType_Spec spec = {"weft.struct.unpack_iterator", sizeof(RecordIterator), 0, MADE_HERE | Py_TPFLAGS_HAVE_GC, slots};
    return (record_iterator_type = define_type(NULL, &spec)) != NULL;
}
