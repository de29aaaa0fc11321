// binary scan: has weft unpack the data, and turns its values into Tcl's.

#include "extension.h"

// Values unpacked from more data than this are freed, not kept for the next scan.
enum { MOST_DATA_KEPT = 1 << 16 };
// A list of more than LONG_LIST items has one object for each small integer.
enum { LONG_LIST = 64, LEAST_SMALL = -128, SMALL_COUNT = 384 };

static inline Tcl_Obj *new_number(const weft_value *value) {
    if (value->kind == WEFT_FLOAT) return Tcl_NewDoubleObj(value->data.f);
    if (value->kind == WEFT_INT || value->data.u <= INT64_MAX) return Tcl_NewWideIntObj(value->data.i);
    // Tcl reads the digits as a big integer when it needs one.
    char digits[24];
    weft_format_into(weft_text("%u"), value, 1, digits, sizeof digits, NULL);
    return Tcl_NewStringObj(digits, -1);
}

static void fill_sharing_small_integers(Tcl_Obj **elements, weft_list list) {
    Tcl_Obj *small[SMALL_COUNT] = {NULL};
    for (size_t i = 0; i < list.len; i++) {
        const weft_value *item = &list.items[i];
        bool is_small = item->kind == WEFT_INT ? item->data.u - LEAST_SMALL < SMALL_COUNT
                                               : item->kind == WEFT_UINT && item->data.u < SMALL_COUNT + LEAST_SMALL;
        Tcl_Obj **element = is_small ? &small[item->data.i - LEAST_SMALL] : &elements[i];
        if (!is_small || !*element) *element = new_number(item);
        elements[i] = *element;
    }
}

// NULL if there is no memory for it.
static Tcl_Obj *new_list(weft_list list) {
    Tcl_Obj *on_stack[LONG_LIST];
    if (list.len <= LONG_LIST) {
        for (size_t i = 0; i < list.len; i++) on_stack[i] = new_number(&list.items[i]);
        return list.len > 0 ? Tcl_NewListObj((int)list.len, on_stack) : Tcl_NewObj();
    }
    Tcl_Obj **elements = list.len < INT_MAX / sizeof *elements ? malloc(list.len * sizeof *elements) : NULL;
    if (!elements) return NULL;
    fill_sharing_small_integers(elements, list);
    Tcl_Obj *result = Tcl_NewListObj((int)list.len, elements);
    free(elements);
    return result;
}

static Tcl_Obj *new_object(const weft_value *value) {
    switch (value->kind) {
    case WEFT_BYTES:
        return Tcl_NewByteArrayObj((const unsigned char *)value->data.s.ptr, (int)value->data.s.len);
    case WEFT_TEXT:
        return value->data.s.len < INT_MAX ? Tcl_NewStringObj(value->data.s.ptr, (int)value->data.s.len) : NULL;
    case WEFT_LIST:
        return new_list(value->data.list);
    default:
        return new_number(value);
    }
}

// As the built-in does, this sets what it can before it reports a missing name or a bad field, and
// reports neither if the data ran out first.
static int set_variables(Tcl_Interp *interp, const compiled_format *format, const weft_values *unpacked,
                         Tcl_Obj *const names[], size_t name_count) {
    const weft_value *values = weft_values_data(unpacked);
    size_t value_count = weft_values_len(unpacked), set = 0, field = 0;
    for (; field < format->field_count; field++) {
        if (format->fields[field].kind == WEFT_NIL) continue;
        if (set == name_count) return fail_for_arguments(interp);
        if (set == value_count) break;
        Tcl_Obj *value = new_object(&values[set]);
        if (!value) return fail_for_memory(interp);
        if (!Tcl_ObjSetVar2(interp, names[set++], NULL, value, TCL_LEAVE_ERR_MSG)) return TCL_ERROR;
    }
    if (field == format->field_count && format->has_bad_field) return fail_at_bad_field(interp, format);
    Tcl_SetIntObj(own_result(interp), (int)set);
    return TCL_OK;
}

int binary_scan(extension *self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    if (objc < 4) {
        Tcl_WrongNumArgs(interp, 2, objv, "value formatString ?varName ...?");
        return TCL_ERROR;
    }
    // The format comes first, in case the data is the same object.
    compiled_format *format = acquire_format(self, interp, objv[3]);
    if (!format) return TCL_ERROR;
    weft_slice data = bytes_of(objv[2]);
    weft_values *values = self->spare_values;
    self->spare_values = NULL;
    weft_status status = values ? WEFT_OK : weft_values_new(&values);
    if (status == WEFT_OK) status = weft_layout_unpack(format->layout, data, values, NULL);
    // The values own their bytes, so traces may do what they like to the data.
    int code = status == WEFT_OK ? set_variables(interp, format, values, objv + 4, (size_t)objc - 4)
                                 : fail_as_weft_did(interp, status);
    if (self->spare_values || data.len > MOST_DATA_KEPT) weft_values_free(values);
    else self->spare_values = values;
    release_format(format);
    return code;
}
