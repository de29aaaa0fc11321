// The everyday letters and values, straight between bytes and objects. Passing them through weft's values
// as well costs more than all of CPython's struct does. Whatever is unusual or wrong is left to weft.

#include "struct.h"

#include <float.h>
#include <math.h>

// The stable ABI has no quicker way to Python's own.
static PyObject *small_integers[256];

bool open_struct_direct(void) {
    for (size_t i = 0; i < COUNT_OF(small_integers); i++) {
        if (!(small_integers[i] = PyLong_FromSize_t(i))) return false;
    }
    return true;
}

static inline uint16_t swap16(uint16_t bits) { return (uint16_t)(bits << 8 | bits >> 8); }
static inline uint32_t swap32(uint32_t bits) { return (uint32_t)swap16((uint16_t)bits) << 16 | swap16((uint16_t)(bits >> 16)); }
static inline uint64_t swap64(uint64_t bits) { return (uint64_t)swap32((uint32_t)bits) << 32 | swap32((uint32_t)(bits >> 32)); }

#define DEFINE_ACCESS(width) \
    static inline uint##width##_t load##width(const char *at, bool is_swapped) { \
        uint##width##_t bits; \
        memcpy(&bits, at, sizeof bits); \
        return is_swapped ? swap##width(bits) : bits; \
    } \
    static inline bool store##width(char *at, bool is_swapped, uint##width##_t bits) { \
        if (is_swapped) bits = swap##width(bits); \
        memcpy(at, &bits, sizeof bits); \
        return true; \
    }
DEFINE_ACCESS(16)
DEFINE_ACCESS(32)
DEFINE_ACCESS(64)

typedef union {
    float number;
    uint32_t bits;
} float_bits;

typedef union {
    double number;
    uint64_t bits;
} double_bits;

static inline PyObject *new_integer(int64_t number) {
    return (uint64_t)number < COUNT_OF(small_integers) ? Py_NewRef(small_integers[number]) : PyLong_FromLongLong(number);
}

static inline PyObject *new_unsigned(uint64_t number) { return number > INT64_MAX ? PyLong_FromUnsignedLongLong(number) : new_integer((int64_t)number); }

static inline PyObject *read_item(const struct_field *field, const char *at, bool is_swapped) {
    switch (field->form) {
    case FORM_U8: return new_integer((uint8_t)*at);
    case FORM_I8: return new_integer((int8_t)*at);
    case FORM_U16: return new_integer(load16(at, is_swapped));
    case FORM_I16: return new_integer((int16_t)load16(at, is_swapped));
    case FORM_U32: return new_integer(load32(at, is_swapped));
    case FORM_I32: return new_integer((int32_t)load32(at, is_swapped));
    case FORM_U64: return new_unsigned(load64(at, is_swapped));
    case FORM_I64: return new_integer((int64_t)load64(at, is_swapped));
    case FORM_FLOAT: return PyFloat_FromDouble((float_bits){.bits = load32(at, is_swapped)}.number);
    case FORM_DOUBLE: return PyFloat_FromDouble((double_bits){.bits = load64(at, is_swapped)}.number);
    case FORM_BOOL: return Py_NewRef(*at ? Py_True : Py_False);
    default: return PyBytes_FromStringAndSize(at, field->size);
    }
}

PyObject *unpack_directly(const struct_format *format, const char *start) {
    PyObject *tuple = PyTuple_New(format->value_count);
    if (!tuple) return NULL;
    Py_ssize_t index = 0;
    for (const struct_field *field = format->fields, *last = field + format->field_count; field < last; field++) {
        const char *at = start + field->offset;
        Py_ssize_t end = index + field->count;
        do {
            PyObject *item = read_item(field, at, format->is_swapped);
            if (!item || PyTuple_SetItem(tuple, index, item) < 0) {
                Py_DECREF(tuple);
                return NULL;
            }
            at += field->size;
        } while (++index < end);
    }
    return tuple;
}

static inline bool is_integer_within(PyObject *object, int64_t least, uint64_t most, weft_value *out) {
    if ((!PyLong_CheckExact(object) && !PyLong_Check(object)) || !to_integer(object, out)) return false;
    if (out->kind == WEFT_INT && out->data.i < 0) return out->data.i >= least;
    return out->kind != WEFT_NIL && out->data.u <= most;
}

static inline bool is_float_within(PyObject *object, double most, weft_value *out) {
    return (PyFloat_CheckExact(object) || PyLong_CheckExact(object)) && to_float(object, out) && fabs(out->data.f) <= most;
}

static inline bool write_item(const struct_field *field, PyObject *object, char *at, bool is_swapped) {
    weft_value value;
    const weft_value_data *data = &value.data;
    switch (field->form) {
    case FORM_U8: return is_integer_within(object, 0, UINT8_MAX, &value) && (*at = (char)data->u, true);
    case FORM_I8: return is_integer_within(object, INT8_MIN, INT8_MAX, &value) && (*at = (char)data->u, true);
    case FORM_U16: return is_integer_within(object, 0, UINT16_MAX, &value) && store16(at, is_swapped, (uint16_t)data->u);
    case FORM_I16: return is_integer_within(object, INT16_MIN, INT16_MAX, &value) && store16(at, is_swapped, (uint16_t)data->u);
    case FORM_U32: return is_integer_within(object, 0, UINT32_MAX, &value) && store32(at, is_swapped, (uint32_t)data->u);
    case FORM_I32: return is_integer_within(object, INT32_MIN, INT32_MAX, &value) && store32(at, is_swapped, (uint32_t)data->u);
    case FORM_U64: return is_integer_within(object, 0, UINT64_MAX, &value) && store64(at, is_swapped, data->u);
    case FORM_I64: return is_integer_within(object, INT64_MIN, INT64_MAX, &value) && store64(at, is_swapped, data->u);
    case FORM_FLOAT: return is_float_within(object, FLT_MAX, &value) && store32(at, is_swapped, (float_bits){(float)data->f}.bits);
    case FORM_DOUBLE: return is_float_within(object, DBL_MAX, &value) && store64(at, is_swapped, (double_bits){data->f}.bits);
    case FORM_BOOL:
        *at = object == Py_True;
        return object == Py_True || object == Py_False;
    default:
        if (!PyBytes_CheckExact(object) || (field->form == FORM_CHARACTER && Py_SIZE(object) != 1)) return false;
        Py_ssize_t len = Py_MIN(Py_SIZE(object), field->size);
        memcpy(at, PyBytes_AsString(object), (size_t)len);
        if (len < field->size) memset(at + len, 0, (size_t)(field->size - len));
        return true;
    }
}

bool pack_directly(const struct_format *format, PyObject *const *objects, char *start) {
    if (format->has_padding) memset(start, 0, (size_t)format->size);
    for (const struct_field *field = format->fields, *last = field + format->field_count; field < last; field++) {
        char *at = start + field->offset;
        PyObject *const *end = objects + field->count;
        do {
            if (!write_item(field, *objects, at, format->is_swapped)) {
                PyErr_Clear();
                return false;
            }
            at += field->size;
        } while (++objects < end);
    }
    return true;
}
