// sub and subn. The result is put together as bytes: for a str, UTF-8 that may hold surrogates.

#include "re.h"

typedef struct {
    char *bytes;
    size_t len, room;
    char few[512];
} output;

// A group's number, or -1 and the bytes that `holder` keeps alive.
typedef struct {
    Py_ssize_t group;
    weft_slice bytes;
    PyObject *holder;
} template_part;

typedef struct {
    // NULL for a template.
    PyObject *function;
    template_part *parts, few[8];
    size_t count;
    // How many of a match's spans it needs.
    size_t width;
} replacer;

static bool grow_output(output *out, size_t more) {
    size_t room = 2 * out->room + more;
    bool is_few = out->bytes == out->few;
    char *bytes = out->room < (PY_SSIZE_T_MAX - more) / 2 ? PyMem_Realloc(is_few ? NULL : out->bytes, room) : NULL;
    if (!bytes) return PyErr_NoMemory();
    if (is_few) memcpy(bytes, out->few, out->len);
    out->bytes = bytes;
    out->room = room;
    return true;
}

static inline bool put_bytes(output *out, weft_slice bytes) {
    if (bytes.len > out->room - out->len && !grow_output(out, bytes.len)) return false;
    memcpy(out->bytes + out->len, bytes.ptr, bytes.len);
    out->len += bytes.len;
    return true;
}

// Gives the bytes of a str or a bytes-like object, and returns what keeps them alive.
static PyObject *encode_piece(PyObject *piece, bool is_text, weft_slice *bytes) {
    if (is_text ? !PyUnicode_Check(piece) : !PyObject_CheckBuffer(piece)) {
        return raise_wrong_type(is_text ? "the replacement must be a str" : "the replacement must be a bytes-like object", piece);
    }
    if (is_text && utf8_of(piece, bytes)) return Py_NewRef(piece);
    PyErr_Clear();
    PyObject *holder = is_text ? PyUnicode_AsEncodedString(piece, "utf-8", "surrogatepass") : PyBytes_FromObject(piece);
    if (holder) *bytes = weft_bytes(PyBytes_AsString(holder), (size_t)Py_SIZE(holder));
    return holder;
}

// Takes over the piece.
static bool put_object(output *out, PyObject *piece, bool is_text) {
    weft_slice bytes;
    PyObject *holder = piece ? encode_piece(piece, is_text, &bytes) : NULL;
    bool is_put = holder && put_bytes(out, bytes);
    Py_XDECREF(holder);
    Py_XDECREF(piece);
    return is_put;
}

static inline bool put_span(output *out, subject *text, weft_span span) {
    if (span.start == span.end) return true;
    if (text->stand_in) return put_object(out, text_of_span(text, span), true);
    return put_bytes(out, weft_bytes(text->searched.ptr + span.start, span.end - span.start));
}

// The parts of a replacement: a tuple of texts and group numbers.
static PyObject *template_of(Pattern *pattern, PyObject *replacement) {
    if (replacement == pattern->replacement) return Py_NewRef(pattern->template);
    PyObject *parse = import_from("weft._templates", "parse_template");
    PyObject *template = parse ? PyObject_CallFunctionObjArgs(parse, (PyObject *)pattern, replacement, NULL) : NULL;
    Py_XDECREF(parse);
    if (template && (PyUnicode_CheckExact(replacement) || PyBytes_CheckExact(replacement))) {
        Py_XDECREF(pattern->replacement);
        Py_XDECREF(pattern->template);
        pattern->replacement = Py_NewRef(replacement);
        pattern->template = Py_NewRef(template);
    }
    return template;
}

static bool add_part(replacer *with, const Pattern *pattern, PyObject *piece, bool may_be_group) {
    template_part part = {.group = -1};
    if (may_be_group && PyLong_CheckExact(piece)) {
        part.group = PyLong_AsSsize_t(piece);
        if ((size_t)part.group > (size_t)pattern->groups) return PyErr_Format(PyExc_IndexError, "no such group");
        if ((size_t)part.group >= with->width) with->width = (size_t)part.group + 1;
    } else if (!(part.holder = encode_piece(piece, pattern->is_text, &part.bytes))) {
        return false;
    }
    with->parts[with->count++] = part;
    return true;
}

static void close_replacer(replacer *with) {
    while (with->count > 0) Py_XDECREF(with->parts[--with->count].holder);
    if (with->parts != with->few) PyMem_Free(with->parts);
}

// Whether or not it succeeds, close_replacer must follow.
static bool open_replacer(replacer *with, Pattern *pattern, PyObject *replacement) {
    with->function = PyCallable_Check(replacement) ? replacement : NULL;
    with->parts = with->few;
    with->count = 0;
    with->width = with->function ? (size_t)pattern->groups + 1 : 1;
    if (with->function) return true;
    if (!add_part(with, pattern, replacement, false)) return false;
    if (!memchr(with->few->bytes.ptr, '\\', with->few->bytes.len)) return true;
    close_replacer(with);
    PyObject *template = template_of(pattern, replacement);
    Py_ssize_t count = template ? PyTuple_Size(template) : -1;
    if (count > (Py_ssize_t)COUNT_OF(with->few) && !(with->parts = PyMem_New(template_part, (size_t)count))) PyErr_NoMemory();
    bool is_good = count >= 0 && with->parts;
    for (Py_ssize_t i = 0; is_good && i < count; i++) is_good = add_part(with, pattern, PyTuple_GetItem(template, i), true);
    Py_XDECREF(template);
    return is_good;
}

static bool put_replacement(output *out, const replacer *with, Pattern *pattern, subject *text, const weft_span *spans) {
    for (const template_part *part = with->parts; part < with->parts + with->count; part++) {
        if (!(part->group < 0 ? put_bytes(out, part->bytes) : put_span(out, text, spans[part->group]))) return false;
    }
    if (!with->function) return true;
    PyObject *match = new_match(pattern, text, spans);
    PyObject *piece = match ? PyObject_CallFunctionObjArgs(with->function, match, NULL) : NULL;
    Py_XDECREF(match);
    if (piece != Py_None) return put_object(out, piece, text->is_text);
    Py_DECREF(piece);
    return true;
}

static PyObject *replace_matches(const replacer *with, Pattern *pattern, subject *text, const span_table *table) {
    if (table->count == 0) return PyBytes_CheckExact(text->string) ? Py_NewRef(text->string) : text_of_span(text, (weft_span){0, text->searched.len});
    output out;
    out.bytes = out.few;
    out.len = 0;
    out.room = sizeof out.few;
    bool is_good = text->searched.len <= out.room || grow_output(&out, text->searched.len);
    size_t end = 0;
    for (size_t i = 0; is_good && i < table->count; i++) {
        const weft_span *spans = table->spans + i * table->width;
        is_good = may_go_on(i) && put_span(&out, text, (weft_span){end, spans->start}) && put_replacement(&out, with, pattern, text, spans);
        end = spans->end;
    }
    PyObject *result = NULL;
    if (is_good && put_span(&out, text, (weft_span){end, text->searched.len})) {
        result = text->is_text ? PyUnicode_DecodeUTF8(out.bytes, (Py_ssize_t)out.len, "surrogatepass") : new_bytes(weft_bytes(out.bytes, out.len));
    }
    if (out.bytes != out.few) PyMem_Free(out.bytes);
    return result;
}

static PyObject *substitute(Pattern *self, const char *method, PyObject *const *args, Py_ssize_t count, PyObject *keywords, size_t *replaced) {
    const signature expected = {method, 2, {"repl", "string", "count"}};
    PyObject *bound[4] = {0}, *result = NULL;
    Py_ssize_t most = 0;
    if (!bind_parameters(&expected, args, count, keywords, bound) || !optional_size(bound[2], &most)) return NULL;
    replacer with;
    subject text;
    if (open_replacer(&with, self, bound[0]) && open_subject(&text, self, bound[1], NULL, NULL)) {
        span_table table;
        if (find_matches(&table, self, &text, most_matches(most), with.width)) result = replace_matches(&with, self, &text, &table);
        *replaced = table.count;
        close_table(&table);
        close_subject(&text);
    }
    close_replacer(&with);
    return result;
}

PyObject *Pattern_sub(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    size_t replaced;
    return substitute(self, "sub", args, count, keywords, &replaced);
}

PyObject *Pattern_subn(Pattern *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    size_t replaced = 0;
    PyObject *result = substitute(self, "subn", args, count, keywords, &replaced);
    return result ? Py_BuildValue("Nn", result, (Py_ssize_t)replaced) : NULL;
}
