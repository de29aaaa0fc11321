// findall and split.

#include "re.h"

static PyObject *found_item(subject *text, const weft_span *spans, Py_ssize_t groups) {
    if (groups <= 1) return text_of_span(text, spans[groups]);
    PyObject *tuple = PyTuple_New(groups);
    for (Py_ssize_t i = 0; tuple && i < groups; i++) {
        PyObject *item = text_of_span(text, spans[i + 1]);
        if (!item || PyTuple_SetItem(tuple, i, item) < 0) Py_CLEAR(tuple);
    }
    return tuple;
}

// Takes over the item. A list is grown, as a signal's handler could find one that had gaps.
static bool add_item(PyObject *list, PyObject *item) {
    bool is_added = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return is_added;
}

PyObject *Pattern_findall(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    subject text;
    span_table table;
    if (!open_subject_of_call(&text, self, "findall", args, count, keywords)) return NULL;
    PyObject *list = find_matches(&table, self, &text, WEFT_ALL, (size_t)self->groups + 1) ? PyList_New(0) : NULL;
    for (size_t i = 0; list && i < table.count; i++) {
        if (!may_go_on(i) || !add_item(list, found_item(&text, table.spans + i * table.width, self->groups))) Py_CLEAR(list);
    }
    close_table(&table);
    close_subject(&text);
    return list;
}

static bool add_pieces(PyObject *list, subject *text, const span_table *table) {
    size_t end = 0;
    for (size_t i = 0; i < table->count; i++) {
        const weft_span *spans = table->spans + i * table->width;
        if (!may_go_on(i) || !add_item(list, text_of_span(text, (weft_span){end, spans->start}))) return false;
        for (size_t group = 1; group < table->width; group++) {
            if (!add_item(list, spans[group].start == SIZE_MAX ? none() : text_of_span(text, spans[group]))) return false;
        }
        end = spans->end;
    }
    return add_item(list, text_of_span(text, (weft_span){end, text->searched.len}));
}

PyObject *Pattern_split(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    static const signature expected = {"split", 1, {"string", "maxsplit"}};
    PyObject *bound[4] = {0};
    Py_ssize_t most = 0;
    subject text;
    span_table table;
    if (!bind_parameters(&expected, args, count, keywords, bound) || !optional_size(bound[1], &most) ||
        !open_subject(&text, self, bound[0], NULL, NULL)) {
        return NULL;
    }
    PyObject *list = find_matches(&table, self, &text, most_matches(most), (size_t)self->groups + 1) ? PyList_New(0) : NULL;
    if (list && !add_pieces(list, &text, &table)) Py_CLEAR(list);
    close_table(&table);
    close_subject(&text);
    return list;
}
