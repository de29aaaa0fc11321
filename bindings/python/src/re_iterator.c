// finditer.

#include "re.h"

typedef struct {
    PyObject_VAR_HEAD
    Pattern *pattern;
    // It owns the subject's string.
    subject text;
    scan matches;
    // Another thread may get its turn during a search.
    bool is_running;
    weft_span groups[];
} MatchIterator;

static PyTypeObject *match_iterator_type;

PyObject *Pattern_finditer(Pattern *pattern, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    MatchIterator *self = (MatchIterator *)PyType_GenericAlloc(match_iterator_type, pattern->groups + 1);
    if (!self) return NULL;
    // The collector must not meet a string that is only borrowed.
    PyObject_GC_UnTrack(self);
    self->pattern = (Pattern *)Py_NewRef((PyObject *)pattern);
    bool is_open = open_subject_of_call(&self->text, pattern, "finditer", args, count, keywords);
    Py_XINCREF(self->text.string);
    PyObject_GC_Track(self);
    if (is_open && open_scan(&self->matches, pattern, &self->text)) return (PyObject *)self;
    Py_DECREF((PyObject *)self);
    return NULL;
}

static void finish_iteration(MatchIterator *self) {
    close_scan(&self->matches);
    close_subject(&self->text);
    Py_CLEAR(self->text.string);
}

static PyObject *match_iterator_next(MatchIterator *self) {
    if (self->is_running) return PyErr_Format(PyExc_ValueError, "the iterator is already running");
    self->is_running = true;
    watch guard;
    begin_watch(&guard, 0);
    weft_status status = next_match(&self->matches, self->groups, (size_t)self->pattern->groups + 1);
    PyObject *match = end_watch(&guard, status) && status == WEFT_OK ? new_match(self->pattern, &self->text, self->groups) : NULL;
    if (status == WEFT_NONE) finish_iteration(self);
    self->is_running = false;
    return match;
}

static int match_iterator_traverse(MatchIterator *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->text.string);
    Py_VISIT(self->text.bytes.view.obj);
    return 0;
}

static void match_iterator_dealloc(MatchIterator *self) {
    PyObject_GC_UnTrack(self);
    finish_iteration(self);
    Py_DECREF((PyObject *)self->pattern);
    free_object(self);
}

bool open_match_iterator(void) {
    PyType_Slot slots[] = {
        SLOT(tp_iter, PyObject_SelfIter),
        SLOT(tp_iternext, match_iterator_next),
        SLOT(tp_traverse, match_iterator_traverse),
        SLOT(tp_dealloc, match_iterator_dealloc),
        {0},
    };
    PyType_Spec spec = {"weft.re.match_iterator", sizeof(MatchIterator), sizeof(weft_span), MADE_HERE | Py_TPFLAGS_HAVE_GC, slots};
    return (match_iterator_type = define_type(NULL, &spec)) != NULL;
}
