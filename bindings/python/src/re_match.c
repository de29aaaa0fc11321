// weft.re.Match.

#include "re.h"

// Both are -1 for a group that took no part.
typedef struct {
    Py_ssize_t start, end;
} index_span;

typedef struct {
    PyObject_VAR_HEAD
    Pattern *pattern;
    // The subject, and what groups are cut from: the same, or a copy of scattered bytes.
    PyObject *string, *source;
    Py_ssize_t pos, endpos;
    index_span groups[];
} Match;

static PyTypeObject *match_type;

PyObject *new_match(Pattern *pattern, subject *text, const weft_span *groups) {
    Match *self = PyObject_GC_NewVar(Match, match_type, pattern->groups + 1);
    if (!self) return NULL;
    self->pattern = (Pattern *)Py_NewRef((PyObject *)pattern);
    self->string = Py_NewRef(text->string);
    self->source = Py_NewRef(text->bytes.is_copy ? text->bytes.view.obj : text->string);
    self->pos = text->pos;
    self->endpos = text->endpos;
    for (Py_ssize_t i = 0; i <= pattern->groups; i++) {
        bool took_part = groups[i].start != SIZE_MAX;
        self->groups[i].start = took_part ? index_at(text, groups[i].start) : -1;
        self->groups[i].end = took_part ? index_at(text, groups[i].end) : -1;
    }
    if (!PyUnicode_CheckExact(self->string) && !PyBytes_CheckExact(self->string)) PyObject_GC_Track(self);
    return (PyObject *)self;
}

static int Match_traverse(Match *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->string);
    Py_VISIT(self->source);
    return 0;
}

static void Match_dealloc(Match *self) {
    PyObject_GC_UnTrack(self);
    Py_DECREF((PyObject *)self->pattern);
    Py_DECREF(self->string);
    Py_DECREF(self->source);
    PyObject_GC_Del(self);
    Py_DECREF((PyObject *)match_type);
}

// The group that has a number or a name, or group 0 for NULL.
static const index_span *find_group(Match *self, PyObject *key) {
    if (!key) return self->groups;
    bool is_number = PyLong_CheckExact(key) || PyIndex_Check(key);
    PyObject *number = is_number ? key : PyDict_GetItemWithError(self->pattern->group_indexes, key);
    Py_ssize_t index = number ? PyNumber_AsSsize_t(number, NULL) : -1;
    if (index >= 0 && index <= self->pattern->groups) return &self->groups[index];
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_IndexError, "no such group");
    return NULL;
}

static PyObject *group_text(Match *self, const index_span *group, PyObject *otherwise) {
    if (!group) return NULL;
    if (group->start < 0) return Py_NewRef(otherwise);
    if (self->pattern->is_text) return PyUnicode_Substring(self->source, group->start, group->end);
    borrowed bytes;
    if (!borrow(self->source, &bytes)) return NULL;
    // A bytearray may have shrunk since the search.
    size_t end = Py_MIN((size_t)group->end, bytes.slice.len), start = Py_MIN((size_t)group->start, end);
    PyObject *text = new_bytes(weft_bytes(bytes.slice.ptr + start, end - start));
    give_back(&bytes);
    return text;
}

static PyObject *Match_item(Match *self, PyObject *key) { return group_text(self, find_group(self, key), Py_None); }

static PyObject *Match_group(Match *self, PyObject *const *keys, Py_ssize_t count) {
    if (count <= 1) return Match_item(self, count ? keys[0] : NULL);
    PyObject *tuple = PyTuple_New(count);
    for (Py_ssize_t i = 0; tuple && i < count; i++) {
        PyObject *item = Match_item(self, keys[i]);
        if (!item || PyTuple_SetItem(tuple, i, item) < 0) Py_CLEAR(tuple);
    }
    return tuple;
}

// The argument called `default`.
static PyObject *default_of(const char *method, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    const signature expected = {method, 0, {"default"}};
    PyObject *bound[4] = {0};
    return !bind_parameters(&expected, args, count, keywords, bound) ? NULL : bound[0] ? bound[0] : Py_None;
}

static PyObject *Match_groups(Match *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    PyObject *otherwise = default_of("groups", args, count, keywords);
    PyObject *tuple = otherwise ? PyTuple_New(self->pattern->groups) : NULL;
    for (Py_ssize_t i = 0; tuple && i < self->pattern->groups; i++) {
        PyObject *item = group_text(self, &self->groups[i + 1], otherwise);
        if (!item || PyTuple_SetItem(tuple, i, item) < 0) Py_CLEAR(tuple);
    }
    return tuple;
}

static PyObject *Match_groupdict(Match *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    PyObject *otherwise = default_of("groupdict", args, count, keywords), *name, *number;
    PyObject *dict = otherwise ? PyDict_New() : NULL;
    for (Py_ssize_t at = 0; dict && PyDict_Next(self->pattern->group_indexes, &at, &name, &number);) {
        PyObject *item = group_text(self, find_group(self, number), otherwise);
        if (!item || PyDict_SetItem(dict, name, item) < 0) Py_CLEAR(dict);
        Py_XDECREF(item);
    }
    return dict;
}

static const index_span *group_of_call(Match *self, PyObject *const *args, Py_ssize_t count) {
    if (count <= 1) return find_group(self, count ? args[0] : NULL);
    PyErr_Format(PyExc_TypeError, "expected at most one group, not %zd", count);
    return NULL;
}

static PyObject *Match_start(Match *self, PyObject *const *args, Py_ssize_t count) {
    const index_span *group = group_of_call(self, args, count);
    return group ? PyLong_FromSsize_t(group->start) : NULL;
}

static PyObject *Match_end(Match *self, PyObject *const *args, Py_ssize_t count) {
    const index_span *group = group_of_call(self, args, count);
    return group ? PyLong_FromSsize_t(group->end) : NULL;
}

static PyObject *Match_span(Match *self, PyObject *const *args, Py_ssize_t count) {
    const index_span *group = group_of_call(self, args, count);
    PyObject *start = group ? PyLong_FromSsize_t(group->start) : NULL, *end = start ? PyLong_FromSsize_t(group->end) : NULL;
    PyObject *pair = end ? PyTuple_Pack(2, start, end) : NULL;
    Py_XDECREF(start);
    Py_XDECREF(end);
    return pair;
}

static PyObject *Match_expand(Match *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    static const signature expected = {"expand", 1, {"template"}};
    PyObject *bound[4] = {0};
    PyObject *expand = bind_parameters(&expected, args, count, keywords, bound) ? import_from("weft._templates", "expand") : NULL;
    PyObject *text = expand ? PyObject_CallFunctionObjArgs(expand, (PyObject *)self, bound[0], NULL) : NULL;
    Py_XDECREF(expand);
    return text;
}

// The group that closed last: the latest in the pattern, but among those of one loop, the latest in the subject.
static Py_ssize_t last_closed(Match *self) {
    PyObject *loops = self->pattern->closings;
    Py_ssize_t last = 0;
    for (Py_ssize_t loop = Py_SIZE(loops) - 1; last == 0 && loop >= 0; loop--) {
        PyObject *groups = PyTuple_GetItem(loops, loop);
        for (Py_ssize_t i = 0, end = 0, count = PyTuple_Size(groups); i < count; i++) {
            Py_ssize_t group = PyLong_AsSsize_t(PyTuple_GetItem(groups, i));
            if ((size_t)group > (size_t)self->pattern->groups || self->groups[group].end < end) continue;
            last = group;
            end = self->groups[group].end;
        }
    }
    return last;
}

static PyObject *Match_lastindex(Match *self, void *Py_UNUSED(closure)) {
    Py_ssize_t last = last_closed(self);
    return last ? PyLong_FromSsize_t(last) : none();
}

static PyObject *Match_lastgroup(Match *self, void *Py_UNUSED(closure)) {
    PyObject *name, *number;
    for (Py_ssize_t at = 0, last = last_closed(self); PyDict_Next(self->pattern->group_indexes, &at, &name, &number);) {
        if (PyLong_AsSsize_t(number) == last) return Py_NewRef(name);
    }
    return none();
}

static PyObject *Match_repr(Match *self) {
    PyObject *text = Match_item(self, NULL);
    if (!text) return NULL;
    PyObject *repr = PyUnicode_FromFormat("<weft.re.Match object; span=(%zd, %zd), match=%.50R>", self->groups->start, self->groups->end, text);
    Py_DECREF(text);
    return repr;
}

bool open_match(PyObject *module) {
    static PyMethodDef methods[] = {
        METHOD("group", Match_group, METH_FASTCALL, "Returns the text of a group, or a tuple for several. Group 0 is the whole match."),
        METHOD("groups", Match_groups, WITH_KEYWORDS, "groups($self, /, default=None)\n--\n\nReturns the text of each group from 1 on."),
        METHOD("groupdict", Match_groupdict, WITH_KEYWORDS, "groupdict($self, /, default=None)\n--\n\nReturns the text of each named group."),
        METHOD("start", Match_start, METH_FASTCALL, "start($self, group=0, /)\n--\n\nReturns where a group starts, or -1."),
        METHOD("end", Match_end, METH_FASTCALL, "end($self, group=0, /)\n--\n\nReturns where a group ends, or -1."),
        METHOD("span", Match_span, METH_FASTCALL, "span($self, group=0, /)\n--\n\nReturns a group's start and end."),
        METHOD("expand", Match_expand, WITH_KEYWORDS, "expand($self, /, template)\n--\n\nFills a template, as sub does."),
        COPIED_AS_ITSELF,
        GENERIC,
        {0},
    };
    static PyGetSetDef getters[] = {GETTER("lastindex", Match_lastindex, NULL), GETTER("lastgroup", Match_lastgroup, NULL), {0}};
    static PyMemberDef members[] = {
        {"re", T_OBJECT_EX, offsetof(Match, pattern), READONLY, NULL},
        {"string", T_OBJECT_EX, offsetof(Match, string), READONLY, NULL},
        {"pos", T_PYSSIZET, offsetof(Match, pos), READONLY, NULL},
        {"endpos", T_PYSSIZET, offsetof(Match, endpos), READONLY, NULL},
        {0},
    };
    PyType_Slot slots[] = {
        {Py_tp_doc, "Where a pattern and its groups matched."},
        SLOT(tp_traverse, Match_traverse),
        SLOT(tp_dealloc, Match_dealloc),
        SLOT(tp_repr, Match_repr),
        SLOT(mp_subscript, Match_item),
        {Py_tp_methods, methods},
        {Py_tp_getset, getters},
        {Py_tp_members, members},
        {0},
    };
    PyType_Spec spec = {"weft.re.Match", sizeof(Match), sizeof(index_span), MADE_HERE | Py_TPFLAGS_HAVE_GC, slots};
    return (match_type = define_type(module, &spec)) != NULL;
}
