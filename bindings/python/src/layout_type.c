// weft.Layout: compiling and unpacking.

#include "layout.h"

PyTypeObject *layout_type;
static newfunc tuple_new;

// Fills `fields`, and returns a list of their names.
static PyObject *read_fields(Layout *self) {
    size_t count = weft_layout_field_count(self->layout);
    if (!(self->fields = PyMem_New(weft_field, count + 1))) return PyErr_NoMemory();
    PyObject *names = PyList_New(0);
    for (size_t i = 0; names && i < count; i++) {
        weft_layout_field(self->layout, i, &self->fields[self->count]);
        if (self->fields[self->count].value_count == 0) continue;
        self->count++;
        PyObject *name = new_str(weft_layout_field_name(self->layout, i));
        if (!name || PyList_Append(names, name) < 0) Py_CLEAR(names);
        Py_XDECREF(name);
    }
    return names;
}

static bool compile_layout(Layout *self, PyObject *spec, PyObject *type) {
    weft_slice utf8;
    if (!utf8_of(spec, &utf8) || !(self->spec = new_str(utf8))) return false;
    weft_status status = weft_layout_new(utf8, WEFT_DIALECT_WIRE, &self->layout);
    if (status != WEFT_OK) return raise_status(status, PyExc_ValueError);
    PyObject *names = read_fields(self);
    PyObject *describe = names ? import_from("weft._messages", "describe") : NULL;
    PyObject *pair = describe ? PyObject_CallFunctionObjArgs(describe, names, type, NULL) : NULL;
    PyObject *indexes;
    if (pair && PyArg_ParseTuple(pair, "O!O!", &PyType_Type, &type, &PyDict_Type, &indexes)) {
        self->type = Py_NewRef(type);
        self->indexes = Py_NewRef(indexes);
    }
    Py_XDECREF(pair);
    Py_XDECREF(describe);
    Py_XDECREF(names);
    return self->type != NULL;
}

static PyObject *Layout_new(PyTypeObject *own_type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"spec", "type", NULL};
    PyObject *spec, *type = Py_None;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "U|O:Layout", names, &spec, &type)) return NULL;
    PyObject *self = PyType_GenericAlloc(own_type, 0);
    if (self && !compile_layout((Layout *)self, spec, type)) Py_CLEAR(self);
    return self;
}

static int Layout_traverse(Layout *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->type);
    Py_VISIT(self->indexes);
    return 0;
}

static void Layout_dealloc(Layout *self) {
    PyObject_GC_UnTrack(self);
    weft_layout_free(self->layout);
    PyMem_Free(self->fields);
    Py_XDECREF(self->spec);
    Py_XDECREF(self->type);
    Py_XDECREF(self->indexes);
    free_object(self);
}

// As a named tuple's _make does. Allocating it here would be quicker, but only tuple knows what a
// new one must hold.
PyObject *new_message(const Layout *self, const weft_values *store) {
    PyObject *values = tuple_of(weft_values_data(store), self->count);
    PyObject *args = values ? PyTuple_Pack(1, values) : NULL;
    PyObject *message = args ? tuple_new((PyTypeObject *)self->type, args, NULL) : NULL;
    Py_XDECREF(args);
    Py_XDECREF(values);
    return message;
}

static PyObject *unpack_message(const Layout *self, weft_slice data, size_t *used) {
    weft_values *store = take_store();
    if (!store) return NULL;
    weft_status status = weft_layout_unpack(self->layout, data, store, used);
    PyObject *message = status == WEFT_OK ? new_message(self, store) : raise_status(status, PyExc_ValueError);
    return_store(store, status == WEFT_OK ? *used : data.len);
    return message;
}

static PyObject *Layout_unpack(Layout *self, PyObject *object) {
    borrowed data;
    size_t used;
    if (!borrow(object, &data)) return NULL;
    PyObject *message = unpack_message(self, data.slice, &used);
    if (message && used < data.slice.len) {
        Py_CLEAR(message);
        PyErr_Format(PyExc_ValueError, "the message ends after %zu of the %zu bytes", used, data.slice.len);
    }
    give_back(&data);
    return message;
}

static PyObject *Layout_unpack_at(Layout *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    static const signature expected = {"unpack_at", 1, {"data", "offset"}};
    PyObject *bound[4] = {0};
    Py_ssize_t offset = 0;
    borrowed data;
    if (!bind_parameters(&expected, args, count, keywords, bound) || !optional_size(bound[1], &offset) || !borrow(bound[0], &data)) return NULL;
    size_t start = (size_t)offset + (offset < 0 ? data.slice.len : 0), used = 0;
    PyObject *message = start <= data.slice.len
                            ? unpack_message(self, slice_from(data.slice, start), &used)
                            : PyErr_Format(PyExc_ValueError, "the offset %zd is outside the %zu bytes", offset, data.slice.len);
    give_back(&data);
    return message ? Py_BuildValue("Nn", message, (Py_ssize_t)(start + used)) : NULL;
}

static PyObject *Layout_size(Layout *self, void *Py_UNUSED(closure)) {
    size_t size;
    return weft_layout_size(self->layout, &size) == WEFT_OK ? PyLong_FromSize_t(size) : none();
}

static PyObject *Layout_repr(Layout *self) { return PyUnicode_FromFormat("weft.Layout(%R)", self->spec); }

bool open_layout(PyObject *module) {
    static PyMethodDef methods[] = {
        METHOD("pack", Layout_pack, WITH_KEYWORDS,
               "pack($self, /, *values, **fields)\n--\n\nReturns a message's bytes. A length that is None or left out is worked out."),
        METHOD("unpack", Layout_unpack, METH_O, "unpack($self, data, /)\n--\n\nReturns the message that is all of the data."),
        METHOD("unpack_at", Layout_unpack_at, WITH_KEYWORDS,
               "unpack_at($self, /, data, offset=0)\n--\n\nReturns the message at an offset, and the offset where it ends."),
        GENERIC,
        {0},
    };
    static PyGetSetDef getters[] = {GETTER("size", Layout_size, "The bytes in a message, or None if that varies."), {0}};
    static PyMemberDef members[] = {
        {"spec", T_OBJECT_EX, offsetof(Layout, spec), READONLY, NULL},
        {"type", T_OBJECT_EX, offsetof(Layout, type), READONLY, "The named tuple that messages are."},
        {0},
    };
    PyType_Slot slots[] = {
        {Py_tp_doc, "Layout(spec, type=None)\n--\n\nThe fields of a message, as in \"kind:u4 flags:u4 body:bytes[uleb]\"."},
        SLOT(tp_new, Layout_new),
        SLOT(tp_traverse, Layout_traverse),
        SLOT(tp_dealloc, Layout_dealloc),
        SLOT(tp_repr, Layout_repr),
        {Py_tp_methods, methods},
        {Py_tp_getset, getters},
        {Py_tp_members, members},
        {0},
    };
    PyType_Spec spec = {"weft.Layout", sizeof(Layout), 0, Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_HAVE_GC, slots};
    tuple_new = (newfunc)(uintptr_t)PyType_GetSlot(&PyTuple_Type, Py_tp_new);
    return (layout_type = define_type(module, &spec)) != NULL;
}
