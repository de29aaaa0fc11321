// Any object with the buffer protocol, as bytes.

#include "binding.h"

bool borrow_view(PyObject *object, borrowed *out) {
    out->is_copy = false;
    if (PyObject_GetBuffer(object, &out->view, PyBUF_SIMPLE) < 0) {
        out->view.obj = NULL;
        // Exporters disagree on what to raise for scattered bytes. Any other failure happens again.
        if (!PyErr_ExceptionMatches(PyExc_BufferError) && !PyErr_ExceptionMatches(PyExc_ValueError)) return false;
        PyErr_Clear();
        PyObject *copy = PyBytes_FromObject(object);
        out->is_copy = copy && PyObject_GetBuffer(copy, &out->view, PyBUF_SIMPLE) == 0;
        Py_XDECREF(copy);
        if (!out->is_copy) return false;
    }
    out->slice = weft_bytes(out->view.buf ? out->view.buf : "", (size_t)out->view.len);
    return true;
}
