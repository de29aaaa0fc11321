// Types, imports and exceptions.

#include "binding.h"

PyTypeObject *define_type(PyObject *module, PyType_Spec *spec) {
    PyTypeObject *type = (PyTypeObject *)PyType_FromSpec(spec);
    if (type && module && PyModule_AddType(module, type) < 0) {
        Py_DECREF((PyObject *)type);
        return NULL;
    }
    return type;
}

void free_object(void *object) {
    PyTypeObject *type = Py_TYPE((PyObject *)object);
    if (PyType_IS_GC(type)) {
        PyObject_GC_Del(object);
    } else {
        PyObject_Free(object);
    }
    Py_DECREF((PyObject *)type);
}

PyObject *itself(PyObject *self, PyObject *Py_UNUSED(memo)) { return Py_NewRef(self); }

PyObject *import_from(const char *module, const char *name) {
    PyObject *imported = PyImport_ImportModule(module);
    PyObject *attribute = imported ? PyObject_GetAttrString(imported, name) : NULL;
    Py_XDECREF(imported);
    return attribute;
}

void *raise_status(weft_status status, PyObject *type) {
    if (status == WEFT_ERR_MEMORY) return PyErr_NoMemory();
    // A signal's handler has raised already.
    if (status == WEFT_ERR_STOPPED && PyErr_Occurred()) return NULL;
    return PyErr_Format(status == WEFT_ERR_INTERNAL ? PyExc_SystemError : type, "%s", weft_last_error());
}

void *raise_wrong_type(const char *wanted, PyObject *object) {
    PyObject *name = PyType_GetName(Py_TYPE(object));
    if (name) PyErr_Format(PyExc_TypeError, "%s, not '%U'", wanted, name);
    Py_XDECREF(name);
    return NULL;
}
