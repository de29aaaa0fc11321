// Compiles struct's formats.

#include "struct.h"

static bool refuse_format(weft_status status, weft_slice spec) {
    size_t at = weft_last_error_offset();
    if (memchr(spec.ptr, 0, spec.len)) return PyErr_Format(struct_error, "embedded null character");
    if (status == WEFT_ERR_SYNTAX && at < spec.len && (spec.ptr[at] < '0' || spec.ptr[at] > '9')) {
        return PyErr_Format(struct_error, "bad char in struct format: %s", weft_last_error());
    }
    return raise_status(status, struct_error);
}

static size_t item_size(const weft_field *field, bool is_native) {
    switch (field->letter) {
    case 'h': case 'H': case 'e': return 2;
    case 'i': case 'I': case 'f': return 4;
    case 'l': case 'L': return is_native ? sizeof(long) : 4;
    case 'q': case 'Q': case 'd': return 8;
    case 'n': case 'N': case 'P': return sizeof(size_t);
    case 's': case 'p': case 'x': return field->count;
    default: return 1;
    }
}

static struct_form form_of(const weft_field *field, size_t size) {
    int doublings = (size > 1) + (size > 2) + (size > 4);
    if (field->kind == WEFT_BYTES) return field->letter == 'c' ? FORM_CHARACTER : field->letter == 's' ? FORM_BYTES : FORM_PASCAL;
    if (field->kind == WEFT_FLOAT) return (struct_form)(FORM_HALF + doublings - 1);
    return field->letter == '?' ? FORM_BOOL : (struct_form)(FORM_U8 + 2 * doublings + (field->kind == WEFT_INT));
}

// weft has checked that the whole size fits.
static bool describe_format(struct_format *format, weft_slice spec) {
    char mark = spec.len ? spec.ptr[0] : '@';
    bool is_native = !strchr("=<>!", mark);
    format->is_swapped = PY_LITTLE_ENDIAN ? mark == '>' || mark == '!' : mark == '<';
    format->is_direct = true;
    size_t end = 0, filled = 0, whole;
    weft_field field;
    for (size_t i = 0, count = weft_layout_field_count(format->layout); i < count; i++) {
        weft_layout_field(format->layout, i, &field);
        size_t size = item_size(&field, is_native), values = field.value_count;
        bool is_aligned = is_native && field.kind != WEFT_BYTES && field.letter != 'x';
        size_t offset = end + (is_aligned ? -end % Py_MIN(size, _Alignof(uint64_t)) : 0);
        end = offset + (field.letter == 'x' ? size : size * values);
        filled += size * values;
        if (values > (size_t)(PY_SSIZE_T_MAX - format->value_count)) return PyErr_Format(struct_error, "the format has too many values");
        if (values == 0) continue;
        struct_form form = form_of(&field, size);
        format->fields[format->field_count++] = (struct_field){form, field.letter, (Py_ssize_t)offset, (Py_ssize_t)size, (Py_ssize_t)values, field.offset};
        format->value_count += (Py_ssize_t)values;
        format->is_direct &= form != FORM_HALF && form != FORM_PASCAL;
    }
    weft_layout_size(format->layout, &whole);
    format->size = (Py_ssize_t)whole;
    format->has_padding = filled != whole;
    format->is_direct &= end == whole;
    return (format->text = new_str(spec)) != NULL;
}

static struct_format *compile_format(weft_slice spec) {
    weft_layout *layout;
    weft_status status = weft_layout_new(spec, WEFT_DIALECT_PYTHON, &layout);
    if (status != WEFT_OK) {
        refuse_format(status, spec);
        return NULL;
    }
    struct_format *format = PyMem_Calloc(1, sizeof *format + weft_layout_field_count(layout) * sizeof(struct_field));
    if (!format) {
        weft_layout_free(layout);
        return (void *)PyErr_NoMemory();
    }
    format->layout = layout;
    if (describe_format(format, spec)) return hold_format(format);
    free_format(format);
    return NULL;
}

struct_format *new_format(PyObject *text) {
    if (!PyUnicode_Check(text) && !PyBytes_Check(text)) return raise_wrong_type("the format must be str or bytes", text);
    PyObject *ascii = PyBytes_Check(text) ? Py_NewRef(text) : PyUnicode_AsASCIIString(text);
    if (!ascii) return NULL;
    struct_format *format = compile_format(weft_bytes(PyBytes_AsString(ascii), (size_t)Py_SIZE(ascii)));
    Py_DECREF(ascii);
    return format;
}

void free_format(struct_format *format) {
    weft_layout_free(format->layout);
    Py_XDECREF(format->text);
    PyMem_Free(format);
}
