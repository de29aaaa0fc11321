// weft.struct.Struct.

#include "struct.h"

typedef struct {
    PyObject_HEAD
    // NULL until __init__, which a subclass may call late, or again.
    struct_format *format;
    PyObject *weak_references;
} Struct;

PyObject *struct_error;

static int Struct_init(Struct *self, PyObject *args, PyObject *keywords) {
    static char *names[] = {"format", NULL};
    PyObject *text;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O:Struct", names, &text)) return -1;
    struct_format *format = new_format(text);
    if (!format) return -1;
    drop_format(self->format);
    self->format = format;
    return 0;
}

static void Struct_dealloc(Struct *self) {
    if (self->weak_references) PyObject_ClearWeakRefs((PyObject *)self);
    drop_format(self->format);
    free_object(self);
}

static inline bool has_format(Struct *self, PyObject *error) {
    return self->format || PyErr_Format(error, "Struct.__init__() has not been called");
}

static inline PyObject *with_own_format(struct_operation *operation, Struct *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    if (!has_format(self, PyExc_RuntimeError)) return NULL;
    struct_format *format = hold_format(self->format);
    PyObject *result = operation(format, args, count, keywords);
    drop_format(format);
    return result;
}

static PyObject *Struct_pack(Struct *self, PyObject *const *args, Py_ssize_t count) {
    return with_own_format(struct_pack, self, args, count, NULL);
}

static PyObject *Struct_pack_into(Struct *self, PyObject *const *args, Py_ssize_t count) {
    return with_own_format(struct_pack_into, self, args, count, NULL);
}

static PyObject *Struct_unpack(Struct *self, PyObject *buffer) { return with_own_format(struct_unpack, self, &buffer, 1, NULL); }

static PyObject *Struct_unpack_from(Struct *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    return with_own_format(struct_unpack_from, self, args, count, keywords);
}

static PyObject *Struct_iter_unpack(Struct *self, PyObject *buffer) { return with_own_format(struct_iter_unpack, self, &buffer, 1, NULL); }

static PyObject *Struct_format(Struct *self, void *Py_UNUSED(closure)) {
    return has_format(self, PyExc_AttributeError) ? Py_NewRef(self->format->text) : NULL;
}

static PyObject *Struct_size(Struct *self, void *Py_UNUSED(closure)) { return PyLong_FromSsize_t(self->format ? self->format->size : -1); }

static PyObject *Struct_repr(Struct *self) {
    PyObject *name = has_format(self, PyExc_RuntimeError) ? PyType_GetName(Py_TYPE((PyObject *)self)) : NULL;
    PyObject *repr = name ? PyUnicode_FromFormat("%U(%R)", name, self->format->text) : NULL;
    Py_XDECREF(name);
    return repr;
}

bool open_struct(PyObject *module) {
    static PyMethodDef methods[] = {
        METHOD("pack", Struct_pack, METH_FASTCALL, "pack($self, /, *values)\n--\n\nReturns the values as bytes."),
        METHOD("pack_into", Struct_pack_into, METH_FASTCALL, "pack_into($self, buffer, offset, /, *values)\n--\n\nWrites the values at an offset."),
        METHOD("unpack", Struct_unpack, METH_O, "unpack($self, buffer, /)\n--\n\nReturns the values of exactly one record."),
        METHOD("unpack_from", Struct_unpack_from, WITH_KEYWORDS, "unpack_from($self, /, buffer, offset=0)\n--\n\nReturns the values at an offset."),
        METHOD("iter_unpack", Struct_iter_unpack, METH_O, "iter_unpack($self, buffer, /)\n--\n\nYields the values of each record."),
        {0},
    };
    static PyGetSetDef getters[] = {GETTER("format", Struct_format, NULL), GETTER("size", Struct_size, "The bytes in a record."), {0}};
    static PyMemberDef members[] = {{"__weaklistoffset__", T_PYSSIZET, offsetof(Struct, weak_references), READONLY, NULL}, {0}};
    PyType_Slot slots[] = {
        {Py_tp_doc, "Struct(format)\n--\n\nA compiled format."},
        SLOT(tp_new, PyType_GenericNew),
        SLOT(tp_init, Struct_init),
        SLOT(tp_dealloc, Struct_dealloc),
        SLOT(tp_repr, Struct_repr),
        {Py_tp_methods, methods},
        {Py_tp_getset, getters},
        {Py_tp_members, members},
        {0},
    };
    PyType_Spec spec = {"weft.struct.Struct", sizeof(Struct), 0, Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_BASETYPE, slots};
    return (struct_error = import_from("struct", "error")) && define_type(module, &spec);
}
