// weft.re.Pattern: its regexes and attributes.

#include "re.h"

static PyTypeObject *pattern_type;

static bool compile_variant(const Pattern *self, PyObject *source, variant wanted, weft_regex **out) {
    static const char *const wrappers[VARIANT_COUNT] = {"%U", "(?:%U)\\z", "(?:%U)(?!\\G)"};
    PyObject *wrapped = PyUnicode_FromFormat(wrappers[wanted], source);
    weft_slice utf8;
    if (wrapped && utf8_of(wrapped, &utf8)) {
        weft_status status = weft_regex_new(utf8, WEFT_REGEX_PCRE | (self->is_text ? 0 : WEFT_REGEX_BYTES), out);
        PyObject *error = status == WEFT_OK ? NULL : import_from("re", "error");
        if (error) raise_status(status, error);
        Py_XDECREF(error);
    }
    Py_XDECREF(wrapped);
    return *out != NULL;
}

const weft_regex *regex_for(Pattern *self, const subject *text, variant wanted) {
    size_t kind = text->is_wide && self->sources[0] != self->sources[1];
    weft_regex **regex = &self->regexes[kind][wanted];
    return *regex || compile_variant(self, self->sources[kind], wanted, regex) ? *regex : NULL;
}

static PyObject *new_pattern(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *pattern, *indexes, *closings, *sources[2];
    int flags, may_be_empty, may_prefer_empty;
    if (!PyArg_ParseTuple(args, "OiO!UUO!pp", &pattern, &flags, &PyDict_Type, &indexes, &sources[0], &sources[1], &PyTuple_Type,
                          &closings, &may_be_empty, &may_prefer_empty)) {
        return NULL;
    }
    Pattern *self = (Pattern *)PyType_GenericAlloc(pattern_type, 0);
    if (!self) return NULL;
    self->pattern = Py_NewRef(pattern);
    self->flags = flags;
    self->is_text = PyUnicode_Check(pattern);
    self->group_indexes = Py_NewRef(indexes);
    for (int i = 0; i < 2; i++) self->sources[i] = Py_NewRef(sources[i]);
    self->closings = Py_NewRef(closings);
    self->may_be_empty = may_be_empty;
    self->may_prefer_empty = may_be_empty && may_prefer_empty;
    if (!compile_variant(self, sources[0], ANY_MATCH, &self->regexes[0][ANY_MATCH])) {
        Py_DECREF((PyObject *)self);
        return NULL;
    }
    self->groups = (Py_ssize_t)weft_regex_group_count(self->regexes[0][ANY_MATCH]) - 1;
    return (PyObject *)self;
}

static void Pattern_dealloc(Pattern *self) {
    if (self->weak_references) PyObject_ClearWeakRefs((PyObject *)self);
    for (int kind = 0; kind < 2; kind++) {
        for (int i = 0; i < VARIANT_COUNT; i++) weft_regex_free(self->regexes[kind][i]);
        Py_DECREF(self->sources[kind]);
    }
    Py_DECREF(self->pattern);
    Py_DECREF(self->group_indexes);
    Py_DECREF(self->closings);
    Py_XDECREF(self->replacement);
    Py_XDECREF(self->template);
    free_object(self);
}

static PyObject *Pattern_sizeof(Pattern *self, PyObject *Py_UNUSED(nothing)) {
    size_t size = sizeof *self;
    for (int kind = 0; kind < 2; kind++) {
        for (int i = 0; i < VARIANT_COUNT; i++) size += weft_regex_memory(self->regexes[kind][i]);
    }
    return PyLong_FromSize_t(size);
}

static PyObject *Pattern_groupindex(Pattern *self, void *Py_UNUSED(closure)) { return PyDictProxy_New(self->group_indexes); }

static PyObject *Pattern_repr(Pattern *self) { return PyUnicode_FromFormat("weft.re.compile(%.200R, %d)", self->pattern, self->flags); }

static PyObject *Pattern_reduce(Pattern *self, PyObject *Py_UNUSED(nothing)) {
    return Py_BuildValue("N(Oi)", import_from("weft.re", "compile"), self->pattern, self->flags);
}

static Py_hash_t Pattern_hash(Pattern *self) { return PyObject_Hash(self->pattern); }

static PyObject *Pattern_compare(Pattern *self, PyObject *object, int operation) {
    if (!Py_IS_TYPE(object, pattern_type) || (operation != Py_EQ && operation != Py_NE)) return Py_NewRef(Py_NotImplemented);
    Pattern *other = (Pattern *)object;
    if (self->flags != other->flags || self->is_text != other->is_text) return PyBool_FromLong(operation == Py_NE);
    return PyObject_RichCompare(self->pattern, other->pattern, operation);
}

#define IN_RANGE "($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"
#define REPLACING "($self, /, repl, string, count=0)\n--\n\n"

bool open_pattern(PyObject *module) {
    static PyMethodDef methods[] = {
        METHOD("search", Pattern_search, WITH_KEYWORDS, "search" IN_RANGE "Returns the first match, or None."),
        METHOD("match", Pattern_match, WITH_KEYWORDS, "match" IN_RANGE "Returns a match at the start, or None."),
        METHOD("fullmatch", Pattern_fullmatch, WITH_KEYWORDS, "fullmatch" IN_RANGE "Returns a match of all the string, or None."),
        METHOD("finditer", Pattern_finditer, WITH_KEYWORDS, "finditer" IN_RANGE "Yields each match."),
        METHOD("findall", Pattern_findall, WITH_KEYWORDS, "findall" IN_RANGE "Lists each match's text, or its groups if there are any."),
        METHOD("split", Pattern_split, WITH_KEYWORDS, "split($self, /, string, maxsplit=0)\n--\n\nLists the pieces around matches, with the groups between."),
        METHOD("sub", Pattern_sub, WITH_KEYWORDS, "sub" REPLACING "Replaces matches by a template, or by what a function returns."),
        METHOD("subn", Pattern_subn, WITH_KEYWORDS, "subn" REPLACING "As sub, with the number of matches."),
        METHOD("__reduce__", Pattern_reduce, METH_NOARGS, NULL),
        METHOD("__sizeof__", Pattern_sizeof, METH_NOARGS, NULL),
        COPIED_AS_ITSELF,
        GENERIC,
        {0},
    };
    static PyGetSetDef getters[] = {GETTER("groupindex", Pattern_groupindex, "The number of each named group."), {0}};
    static PyMemberDef members[] = {
        {"pattern", T_OBJECT_EX, offsetof(Pattern, pattern), READONLY, NULL},
        {"flags", T_INT, offsetof(Pattern, flags), READONLY, NULL},
        {"groups", T_PYSSIZET, offsetof(Pattern, groups), READONLY, NULL},
        {"__weaklistoffset__", T_PYSSIZET, offsetof(Pattern, weak_references), READONLY, NULL},
        {0},
    };
    static PyMethodDef functions[] = {METHOD("new_pattern", new_pattern, METH_VARARGS, NULL), {0}};
    PyType_Slot slots[] = {
        {Py_tp_doc, "A compiled pattern. Threads may share it."},
        SLOT(tp_dealloc, Pattern_dealloc),
        SLOT(tp_repr, Pattern_repr),
        SLOT(tp_hash, Pattern_hash),
        SLOT(tp_richcompare, Pattern_compare),
        {Py_tp_methods, methods},
        {Py_tp_getset, getters},
        {Py_tp_members, members},
        {0},
    };
    PyType_Spec spec = {"weft.re.Pattern", sizeof(Pattern), 0, MADE_HERE, slots};
    return (pattern_type = define_type(module, &spec)) && PyModule_AddFunctions(module, functions) == 0;
}
