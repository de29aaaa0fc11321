// Keyword arguments. The stable ABI's own parser needs a tuple and a dict, which cost more than most calls here.

#include "binding.h"

static bool bind_keyword(const signature *expected, PyObject *keyword, PyObject *value, PyObject **bound) {
    for (size_t i = 0; i < COUNT_OF(expected->names) && expected->names[i]; i++) {
        if (PyUnicode_CompareWithASCIIString(keyword, expected->names[i]) != 0) continue;
        if (bound[i]) return PyErr_Format(PyExc_TypeError, "%s() got multiple values for argument %R", expected->function, keyword);
        bound[i] = value;
        return true;
    }
    return PyErr_Format(PyExc_TypeError, "%s() got an unexpected keyword argument %R", expected->function, keyword);
}

bool bind_parameters(const signature *expected, PyObject *const *args, Py_ssize_t count, PyObject *keywords,
                     PyObject **bound) {
    for (Py_ssize_t i = 0; i < count; i++) {
        if ((size_t)i == COUNT_OF(expected->names) || !expected->names[i]) {
            return PyErr_Format(PyExc_TypeError, "%s() got too many arguments", expected->function);
        }
        bound[i] = args[i];
    }
    for (Py_ssize_t i = 0; keywords && i < Py_SIZE(keywords); i++) {
        if (!bind_keyword(expected, PyTuple_GetItem(keywords, i), args[count + i], bound)) return false;
    }
    for (Py_ssize_t i = count; i < expected->required; i++) {
        if (!bound[i]) return PyErr_Format(PyExc_TypeError, "%s() needs the argument '%s'", expected->function, expected->names[i]);
    }
    return true;
}

bool optional_size(PyObject *object, Py_ssize_t *out) {
    if (!object) return true;
    *out = PyLong_CheckExact(object) ? PyLong_AsSsize_t(object) : PyNumber_AsSsize_t(object, PyExc_OverflowError);
    return *out != -1 || !PyErr_Occurred();
}
