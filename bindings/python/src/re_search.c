// search, match and fullmatch.

#include "re.h"

static inline PyObject *search_subject(Pattern *self, subject *text, variant wanted, uint32_t flags) {
    if (text->pos > text->endpos) return none();
    const weft_regex *regex = regex_for(self, text, wanted);
    if (!regex) return NULL;
    size_t count = (size_t)self->groups + 1;
    weft_span few[64], *groups = count <= COUNT_OF(few) ? few : PyMem_New(weft_span, count);
    if (!groups) return PyErr_NoMemory();
    watch guard;
    // From a `pos`, or anchored, it is likely one of many that each read little.
    begin_watch(&guard, text->from == 0 && !flags ? text->searched.len : 0);
    weft_status status = weft_regex_find(regex, text->searched, text->from, flags, groups, count);
    PyObject *match = !end_watch(&guard, status) ? NULL : status == WEFT_OK ? new_match(self, text, groups) : none();
    if (groups != few) PyMem_Free(groups);
    return match;
}

static PyObject *search_once(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords, const char *method, variant wanted,
                             uint32_t flags) {
    subject text;
    if (!open_subject_of_call(&text, self, method, args, count, keywords)) return NULL;
    PyObject *match = search_subject(self, &text, wanted, flags);
    close_subject(&text);
    return match;
}

PyObject *Pattern_search(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    return search_once(self, args, count, keywords, "search", ANY_MATCH, 0);
}

PyObject *Pattern_match(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    return search_once(self, args, count, keywords, "match", ANY_MATCH, WEFT_REGEX_ANCHORED);
}

PyObject *Pattern_fullmatch(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    return search_once(self, args, count, keywords, "fullmatch", TO_THE_END, WEFT_REGEX_ANCHORED);
}
