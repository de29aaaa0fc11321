// The GIL and signals during a search.
//
// Taking the GIL back from a busy thread costs milliseconds. So a search gives it up only if its subject
// is long, or once it has run long enough to be polled.

#include "re.h"

#define LONG_SUBJECT (64 * 1024)
// A poll comes about once a millisecond.
#define POLLS_BETWEEN_SIGNAL_CHECKS 32

static unsigned long main_thread;

static int note_main_thread(void *Py_UNUSED(nothing)) {
    main_thread = PyThread_get_thread_ident();
    return 0;
}

static PyObject *after_fork(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing)) {
    note_main_thread(NULL);
    return none();
}

bool open_watch(PyObject *module) {
    static PyMethodDef functions[] = {METHOD("after_fork", after_fork, METH_NOARGS, NULL), {0}};
    // Any thread may import the module, but only the main one runs pending calls.
    if (Py_AddPendingCall(note_main_thread, NULL) < 0) return PyErr_Format(PyExc_ImportError, "too many calls are pending");
    return PyModule_AddFunctions(module, functions) == 0;
}

weft_status poll_python(void *user) {
    watch *guard = user;
    // No other thread handles signals. And at exit Python ends those that ask for the GIL, which must not happen inside weft.
    if (PyThread_get_thread_ident() != main_thread) {
        if (!guard->released) guard->released = PyEval_SaveThread();
        return WEFT_OK;
    }
    if (guard->released && ++guard->polls % POLLS_BETWEEN_SIGNAL_CHECKS != 0) return WEFT_OK;
    if (guard->released) PyEval_RestoreThread(guard->released);
    // A handler may use weft, in calls that count on keeping the GIL.
    weft_set_poll(NULL, NULL);
    bool has_raised = PyErr_CheckSignals() < 0;
    weft_set_poll(poll_python, guard);
    guard->released = has_raised ? NULL : PyEval_SaveThread();
    return has_raised ? WEFT_ERR_STOPPED : WEFT_OK;
}

void begin_watch(watch *guard, size_t bytes) {
    *guard = (watch){bytes >= LONG_SUBJECT ? PyEval_SaveThread() : NULL, 0};
    weft_set_poll(poll_python, guard);
}

bool end_watch(watch *guard, weft_status status) {
    // This copy of weft is the module's own, so there is no other callback to restore.
    weft_set_poll(NULL, NULL);
    if (guard->released) PyEval_RestoreThread(guard->released);
    return status >= 0 || raise_status(status, PyExc_RuntimeError);
}
