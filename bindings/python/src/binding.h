// What the parts of the Python module share. It uses only the stable ABI of Python 3.11.
//
// Python code may run whenever an object is converted, or a container allocated, and may then call
// the module again. So nothing that such a call could change is held across one.
//
// A function that returns false or NULL has raised an exception.

#ifndef BINDING_H
#define BINDING_H

#define Py_LIMITED_API 0x030b0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <structmember.h>

#include <weft.h>

#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

// Python's tables take every function as one type.
#define SLOT(name, function) {Py_##name, (void *)(uintptr_t)(function)}
#define METHOD(name, function, flags, doc) {name, (PyCFunction)(void (*)(void))(function), flags, doc}
#define GETTER(name, function, doc) {name, (getter)(void (*)(void))(function), NULL, doc, NULL}
#define WITH_KEYWORDS (METH_FASTCALL | METH_KEYWORDS)
#define GENERIC METHOD("__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, NULL)
#define COPIED_AS_ITSELF METHOD("__copy__", itself, METH_NOARGS, NULL), METHOD("__deepcopy__", itself, METH_O, NULL)
// For a type whose objects only the module makes.
#define MADE_HERE (Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION)

// objects.c

// Makes a type, which lives for ever. Unless `module` is NULL, it is added there.
PyTypeObject *define_type(PyObject *module, PyType_Spec *spec);
// The last step of a destructor.
void free_object(void *object);
PyObject *itself(PyObject *self, PyObject *memo);
// A new reference to an attribute of a module.
PyObject *import_from(const char *module, const char *name);
// Raises `type` with weft's message, or what any call would raise for lack of memory or a bug.
void *raise_status(weft_status status, PyObject *type);
// Raises TypeError: `wanted`, and the type of `object`.
void *raise_wrong_type(const char *wanted, PyObject *object);

static inline PyObject *none(void) { return Py_NewRef(Py_None); }

// parameters.c

typedef struct {
    const char *function;
    Py_ssize_t required;
    const char *names[4];
} signature;

// Puts a call's arguments in `bound`, in the order of the names. The caller fills it with NULLs.
bool bind_parameters(const signature *expected, PyObject *const *args, Py_ssize_t count, PyObject *keywords,
                     PyObject **bound);
// Leaves `*out` alone if `object` is NULL.
bool optional_size(PyObject *object, Py_ssize_t *out);

// bytes.c

// The bytes of any object with the buffer protocol, which cannot be resized until they are given back.
typedef struct {
    weft_slice slice;
    // Its `obj` is NULL for a plain bytes object, which the caller keeps alive.
    Py_buffer view;
    // Whether `view.obj` is a copy, made because the bytes were scattered.
    bool is_copy;
} borrowed;

bool borrow_view(PyObject *object, borrowed *out);

static inline bool borrow(PyObject *object, borrowed *out) {
    if (!PyBytes_CheckExact(object)) return borrow_view(object, out);
    out->slice = weft_bytes(PyBytes_AsString(object), (size_t)Py_SIZE(object));
    out->view.obj = NULL;
    out->is_copy = false;
    return true;
}

static inline void give_back(borrowed *bytes) {
    if (bytes->view.obj) PyBuffer_Release(&bytes->view);
}

static inline weft_slice slice_from(weft_slice whole, size_t start) {
    return weft_bytes(whole.ptr + start, whole.len - start);
}

static inline PyObject *new_bytes(weft_slice slice) { return PyBytes_FromStringAndSize(slice.ptr, (Py_ssize_t)slice.len); }

static inline PyObject *new_str(weft_slice utf8) { return PyUnicode_DecodeUTF8(utf8.ptr, (Py_ssize_t)utf8.len, NULL); }

// A str's UTF-8, which lives as long as it does.
static inline bool utf8_of(PyObject *text, weft_slice *out) {
    Py_ssize_t len = 0;
    out->ptr = PyUnicode_AsUTF8AndSize(text, &len);
    out->len = (size_t)len;
    return out->ptr != NULL;
}

// Each area adds its types and functions to the module.
bool open_struct(PyObject *module);
bool open_struct_direct(void);
bool open_struct_iterator(void);
bool open_struct_functions(PyObject *module);
bool open_layout(PyObject *module);
bool open_buffer(PyObject *module);
bool open_pattern(PyObject *module);
bool open_match(PyObject *module);
bool open_match_iterator(void);
bool open_watch(PyObject *module);

#endif
