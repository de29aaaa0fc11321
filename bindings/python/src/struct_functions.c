// weft.struct's functions, and their cache of formats.

#include "struct.h"

// Each text has a pair of entries, chosen by its hash. The first is the later one.
typedef struct {
    PyObject *text;
    Py_hash_t hash;
    struct_format *format;
} cached_format;

static cached_format format_cache[128][2];
// Most calls come from a loop, with the very object that the last one had.
static cached_format *latest_format = format_cache[0];

static bool is_cached_as(const cached_format *entry, PyObject *text, Py_hash_t hash) {
    if (entry->text == text) return true;
    return entry->text && entry->hash == hash && Py_TYPE(entry->text) == Py_TYPE(text) &&
           PyObject_RichCompareBool(entry->text, text, Py_EQ) > 0;
}

static struct_format *find_format(PyObject *text) {
    // A subclass could run any code as it is hashed, compared or freed.
    if (!PyUnicode_CheckExact(text) && !PyBytes_CheckExact(text)) return new_format(text);
    Py_hash_t hash = PyObject_Hash(text);
    cached_format *pair = format_cache[(size_t)hash % COUNT_OF(format_cache)];
    for (int i = 0; i < 2; i++) {
        if (is_cached_as(&pair[i], text, hash)) return hold_format((latest_format = &pair[i])->format);
    }
    struct_format *format = new_format(text);
    if (!format) return NULL;
    Py_XDECREF(pair[1].text);
    drop_format(pair[1].format);
    pair[1] = pair[0];
    pair[0] = (cached_format){Py_NewRef(text), hash, hold_format(format)};
    return format;
}

static inline PyObject *with_first_as_format(struct_operation *operation, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    if (count == 0) return PyErr_Format(PyExc_TypeError, "missing format argument");
    struct_format *format = latest_format->text == args[0] ? hold_format(latest_format->format) : find_format(args[0]);
    if (!format) return NULL;
    PyObject *result = operation(format, args + 1, count - 1, keywords);
    drop_format(format);
    return result;
}

static PyObject *module_pack(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    return with_first_as_format(struct_pack, args, count, NULL);
}

static PyObject *module_pack_into(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    return with_first_as_format(struct_pack_into, args, count, NULL);
}

static PyObject *module_unpack(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    return with_first_as_format(struct_unpack, args, count, NULL);
}

static PyObject *module_unpack_from(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
    return with_first_as_format(struct_unpack_from, args, count, keywords);
}

static PyObject *module_iter_unpack(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    return with_first_as_format(struct_iter_unpack, args, count, NULL);
}

static PyObject *module_calcsize(PyObject *Py_UNUSED(module), PyObject *text) {
    struct_format *format = find_format(text);
    PyObject *size = format ? PyLong_FromSsize_t(format->size) : NULL;
    drop_format(format);
    return size;
}

bool open_struct_functions(PyObject *module) {
    static PyMethodDef functions[] = {
        METHOD("pack", module_pack, METH_FASTCALL, "pack(format, /, *values)\n--\n\nReturns the values as bytes."),
        METHOD("pack_into", module_pack_into, METH_FASTCALL, "pack_into(format, buffer, offset, /, *values)\n--\n\nWrites the values at an offset."),
        METHOD("unpack", module_unpack, METH_FASTCALL, "unpack(format, buffer, /)\n--\n\nReturns the values of exactly one record."),
        METHOD("unpack_from", module_unpack_from, WITH_KEYWORDS, "unpack_from(format, /, buffer, offset=0)\n--\n\nReturns the values at an offset."),
        METHOD("iter_unpack", module_iter_unpack, METH_FASTCALL, "iter_unpack(format, buffer, /)\n--\n\nYields the values of each record."),
        METHOD("calcsize", module_calcsize, METH_O, "calcsize(format, /)\n--\n\nReturns the bytes in a record."),
        {0},
    };
    // What an earlier interpreter of this process left here died with it.
    memset(format_cache, 0, sizeof format_cache);
    return PyModule_AddFunctions(module, functions) == 0;
}
