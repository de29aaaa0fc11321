// binary format: turns Tcl's values into weft's, and has weft pack them.

#include "extension.h"

enum { VALUES_ON_STACK = 64, BYTES_ON_STACK = 1024 };

// Makes the checks that the built-in makes before it reads any value, and counts the values: one
// for each argument, and one for each item of a list.
static int check_shape(Tcl_Interp *interp, const compiled_format *format, Tcl_Obj *const args[], size_t given,
                       size_t *arg_count, size_t *item_count) {
    for (const weft_field *field = format->fields; field < format->fields + format->field_count; field++) {
        if (field->kind == WEFT_NIL) {
            if (field->letter == 'x' && field->count == WEFT_ALL) {
                return fail(interp, "cannot use \"*\" in format string with \"x\"");
            }
            continue;
        }
        if (*arg_count == given) return fail_for_arguments(interp);
        Tcl_Obj *arg = args[(*arg_count)++];
        if (!field->is_list) continue;
        int len;
        if (Tcl_ListObjLength(interp, arg, &len) != TCL_OK) return TCL_ERROR;
        size_t count = field->count == WEFT_ALL ? (size_t)len : field->count;
        if (count > (size_t)len) return fail(interp, "number of elements in list does not match count");
        *item_count += count;
    }
    return format->has_bad_field ? fail_at_bad_field(interp, format) : TCL_OK;
}

static inline int read_number(const extension *self, Tcl_Interp *interp, Tcl_Obj *number, uint32_t kind, weft_value *value) {
    if (kind == WEFT_FLOAT) {
        value->kind = WEFT_FLOAT;
        // Tcl parses a NaN and then refuses it, but the built-in packs it.
        if (number->typePtr != self->double_type && Tcl_GetDoubleFromObj(NULL, number, &value->data.f) == TCL_OK) return TCL_OK;
        if (number->typePtr != self->double_type) return Tcl_GetDoubleFromObj(interp, number, &value->data.f);
        value->data.f = number->internalRep.doubleValue;
        return TCL_OK;
    }
    Tcl_WideInt integer = 0;
    if (number->typePtr == self->int_type) integer = number->internalRep.longValue;
    else if (Tcl_GetWideIntFromObj(interp, number, &integer) != TCL_OK) return TCL_ERROR;
    value->kind = WEFT_INT;
    value->data.i = integer;
    return TCL_OK;
}

// Fills `value`, and for a list takes its items from `*room`. Bytes are left empty for now.
static int read_argument(const extension *self, Tcl_Interp *interp, const weft_field *field, Tcl_Obj *arg,
                         weft_value *value, weft_value **room) {
    if (field->kind == WEFT_BYTES || field->kind == WEFT_TEXT) {
        *value = weft_value_bytes(field->kind == WEFT_TEXT ? text_of(arg) : weft_bytes(NULL, 0));
        return TCL_OK;
    }
    if (!field->is_list) return read_number(self, interp, arg, field->kind, value);
    int len;
    Tcl_Obj **elements;
    if (Tcl_ListObjGetElements(interp, arg, &len, &elements) != TCL_OK) return TCL_ERROR;
    size_t count = field->count == WEFT_ALL ? (size_t)len : field->count;
    weft_value *items = *room;
    *room += count;
    *value = weft_value_list(items, count);
    for (size_t i = 0; i < count; i++) {
        if (read_number(self, interp, elements[i], field->kind, &items[i]) != TCL_OK) return TCL_ERROR;
    }
    return TCL_OK;
}

// Words weft's refusal to pack. Once Tcl has read the numbers, only digits can be wrong.
static int fail_to_pack(Tcl_Interp *interp, weft_status status, const compiled_format *format, const weft_value *values) {
    for (size_t i = 0; status == WEFT_ERR_VALUE && i < format->field_count; i++) {
        const weft_field *field = &format->fields[i];
        if (field->offset == weft_last_error_offset() && field->kind == WEFT_TEXT) {
            const char *base = field->letter == 'b' || field->letter == 'B' ? "binary" : "hexadecimal";
            Tcl_ResetResult(interp);
            Tcl_AppendResult(interp, "expected ", base, " string but got \"", values->data.s.ptr, "\" instead", NULL);
            return TCL_ERROR;
        }
        values += field->value_count;
    }
    return fail_as_weft_did(interp, status);
}

// The built-in reports the first bad value, so bad digits before the `bad` field come ahead of it.
static int fail_at_number(Tcl_Interp *interp, const compiled_format *format, const weft_field *bad,
                          const weft_value *values, size_t count) {
    weft_layout *before;
    weft_status status = weft_layout_new(weft_bytes(format->spec, bad->offset), WEFT_DIALECT_TCL, &before);
    if (status == WEFT_OK) status = weft_layout_pack_into(before, values, count, NULL, 0, NULL);
    weft_layout_free(before);
    return status == WEFT_ERR_VALUE ? fail_to_pack(interp, status, format, values) : TCL_ERROR;
}

// `values` has room for `count` arguments, and then for the items of their lists.
static int read_arguments(const extension *self, Tcl_Interp *interp, const compiled_format *format,
                          Tcl_Obj *const args[], weft_value *values, size_t count) {
    const weft_field *end = format->fields + format->field_count;
    weft_value *room = values + count;
    size_t taken = 0;
    for (const weft_field *field = format->fields; field < end; field++) {
        if (field->kind == WEFT_NIL) continue;
        if (read_argument(self, interp, field, args[taken], &values[taken], &room) != TCL_OK) {
            return fail_at_number(interp, format, field, values, taken);
        }
        taken++;
    }
    // Bytes come last: reading the same object as a number or a list would free them.
    taken = 0;
    for (const weft_field *field = format->fields; field < end; taken += field++->value_count) {
        if (field->kind == WEFT_BYTES) values[taken].data.s = bytes_of(args[taken]);
    }
    return TCL_OK;
}

static int pack(Tcl_Interp *interp, const compiled_format *format, const weft_value *values, size_t count, bool has_few_values) {
    char buffer[BYTES_ON_STACK];
    size_t len;
    weft_status status = WEFT_ERR_BUFFER;
    if (has_few_values) status = weft_layout_pack_into(format->layout, values, count, buffer, sizeof buffer, &len);
    if (status == WEFT_OK) return return_bytes(interp, weft_bytes(buffer, len));
    weft_binary *packed;
    if (status == WEFT_ERR_BUFFER) status = weft_layout_pack(format->layout, values, count, &packed);
    if (status != WEFT_OK) return fail_to_pack(interp, status, format, values);
    int code = return_bytes(interp, weft_binary_view(packed));
    weft_binary_free(packed);
    return code;
}

static int format_arguments(const extension *self, Tcl_Interp *interp, const compiled_format *format,
                            Tcl_Obj *const args[], size_t given) {
    size_t count = 0, item_count = 0;
    if (check_shape(interp, format, args, given, &count, &item_count) != TCL_OK) return TCL_ERROR;
    weft_value on_stack[VALUES_ON_STACK];
    bool has_few_values = count + item_count <= VALUES_ON_STACK;
    weft_value *values = has_few_values ? on_stack : malloc((count + item_count) * sizeof *values);
    if (!values) return fail_for_memory(interp);
    int code = read_arguments(self, interp, format, args, values, count);
    if (code == TCL_OK) code = pack(interp, format, values, count, has_few_values);
    if (!has_few_values) free(values);
    return code;
}

int binary_format(extension *self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    if (objc < 3) {
        Tcl_WrongNumArgs(interp, 2, objv, "formatString ?arg ...?");
        return TCL_ERROR;
    }
    compiled_format *format = acquire_format(self, interp, objv[2]);
    if (!format) return TCL_ERROR;
    int code = format_arguments(self, interp, format, objv + 3, (size_t)objc - 3);
    release_format(format);
    return code;
}
