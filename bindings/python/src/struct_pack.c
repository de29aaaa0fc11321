// struct's pack and pack_into. Some messages have the words that CPython's tests look for.

#include "struct.h"

#include <math.h>

static bool convert_item(arguments *args, struct_form form, PyObject *object, weft_value *out) {
    if (form <= FORM_I64) return PyIndex_Check(object) ? to_integer(object, out) : PyErr_Format(struct_error, "required argument is not an integer") != NULL;
    if (form <= FORM_DOUBLE) return to_float(object, out) || PyErr_Format(struct_error, "required argument is not a float");
    if (form == FORM_BOOL) {
        out->kind = WEFT_INT;
        return (out->data.i = PyObject_IsTrue(object)) >= 0;
    }
    return PyObject_CheckBuffer(object) ? to_bytes(args, object, out) : PyErr_Format(struct_error, "required argument is not a bytes-like object") != NULL;
}

static bool convert_items(const struct_format *format, PyObject *const *objects, arguments *args) {
    weft_value *out = args->values;
    for (const struct_field *field = format->fields; field < format->fields + format->field_count; field++) {
        for (Py_ssize_t i = 0; i < field->count; i++) {
            if (!convert_item(args, field->form, *objects++, out++)) return false;
        }
    }
    return true;
}

static bool refuse_integer(const struct_field *field) {
    bool is_signed = field->form % 2;
    unsigned long long most = UINT64_MAX >> (64 - 8 * field->size + is_signed);
    char quoted[] = {'\'', field->letter, '\'', 0};
    const char *name = Py_Version < 0x030c0000 && field->size == 2 ? (is_signed ? "short" : "ushort") : quoted;
    return PyErr_Format(struct_error, "%s format requires %lld <= number <= %llu", name, is_signed ? -(long long)most - 1 : 0, most);
}

// As in struct, a float that is too large is an OverflowError, but an int is not.
static bool refuse_float(const struct_field *field, PyObject *const *objects, const weft_value *values) {
    double limit = field->form == FORM_HALF ? 65520 : 0x1.ffffffp127;
    Py_ssize_t i = 0;
    while (i + 1 < field->count && !(isfinite(values[i].data.f) && fabs(values[i].data.f) >= limit)) i++;
    return raise_status(WEFT_ERR_RANGE, PyLong_Check(objects[i]) ? struct_error : PyExc_OverflowError);
}

static bool refuse_value(const struct_format *format, weft_status status, PyObject *const *objects, const weft_value *values) {
    Py_ssize_t first = 0;
    for (const struct_field *field = format->fields; field < format->fields + format->field_count; first += field++->count) {
        if (field->place != weft_last_error_offset()) continue;
        if (field->form <= FORM_I64) return refuse_integer(field);
        if (field->form <= FORM_DOUBLE) return refuse_float(field, objects + first, values + first);
    }
    return raise_status(status, struct_error);
}

// The caller has found the memory, so weft's limit has nothing to guard.
static weft_status pack_past_limit(const struct_format *format, const weft_value *values, char *out) {
    weft_set_thread_limit(WEFT_LIMIT_RESULT_SIZE, SIZE_MAX);
    weft_status status = weft_layout_pack_into(format->layout, values, (size_t)format->value_count, out, (size_t)format->size, NULL);
    weft_clear_thread_limits();
    return status;
}

static bool pack_by_weft(const struct_format *format, PyObject *const *objects, char *out, bool may_overlap) {
    arguments args;
    if (!open_arguments(&args, (size_t)format->value_count)) return false;
    if (may_overlap) args.most_views = 0;
    bool is_done = convert_items(format, objects, &args);
    if (is_done) {
        weft_status status = weft_layout_pack_into(format->layout, args.values, (size_t)format->value_count, out, (size_t)format->size, NULL);
        if (status == WEFT_ERR_LIMIT) status = pack_past_limit(format, args.values, out);
        is_done = status == WEFT_OK || refuse_value(format, status, objects, args.values);
    }
    close_arguments(&args);
    return is_done;
}

static PyObject *refuse_count(const struct_format *format, const char *function, Py_ssize_t count) {
    return PyErr_Format(struct_error, "%s expected %zd items for packing (got %zd)", function, format->value_count, count);
}

PyObject *struct_pack(struct_format *format, PyObject *const *args, Py_ssize_t count, PyObject *Py_UNUSED(keywords)) {
    if (count != format->value_count) return refuse_count(format, "pack", count);
    PyObject *packed = PyBytes_FromStringAndSize(NULL, format->size);
    if (!packed) return NULL;
    char *out = PyBytes_AsString(packed);
    if (!(format->is_direct && pack_directly(format, args, out)) && !pack_by_weft(format, args, out, false)) Py_CLEAR(packed);
    return packed;
}

// It writes all or nothing.
static inline bool pack_over(const struct_format *format, PyObject *const *objects, char *out) {
    char draft[1024];
    if (!format->is_direct || (size_t)format->size > sizeof draft || !pack_directly(format, objects, draft)) return pack_by_weft(format, objects, out, true);
    memcpy(out, draft, (size_t)format->size);
    return true;
}

PyObject *struct_pack_into(struct_format *format, PyObject *const *args, Py_ssize_t count, PyObject *Py_UNUSED(keywords)) {
    if (count < 2) return PyErr_Format(struct_error, "pack_into expected %s argument", count ? "offset" : "buffer");
    if (count - 2 != format->value_count) return refuse_count(format, "pack_into", count - 2);
    Py_buffer target;
    if (PyObject_GetBuffer(args[0], &target, PyBUF_WRITABLE) < 0) {
        PyErr_Clear();
        return raise_wrong_type("the buffer must be writable and contiguous", args[0]);
    }
    Py_ssize_t offset = PyLong_CheckExact(args[1]) ? PyLong_AsSsize_t(args[1]) : -1;
    if (offset == -1) {
        PyErr_Clear();
        offset = PyNumber_AsSsize_t(args[1], PyExc_IndexError);
    }
    bool is_done = (offset != -1 || !PyErr_Occurred()) && place_format(format, &offset, target.len, true) &&
                   pack_over(format, args + 2, (char *)target.buf + offset);
    PyBuffer_Release(&target);
    return is_done ? none() : NULL;
}
