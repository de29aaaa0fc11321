// Compiling formats, and keeping each on its Tcl_Obj.

#include "extension.h"

// A longer format is kept only on its object, and so goes when that does.
enum { LONGEST_RECENT = 128 };

void release_format(compiled_format *format) {
    if (format && --format->references == 0) {
        weft_layout_free(format->layout);
        free(format);
    }
}

static compiled_format *retain_format(compiled_format *format) {
    format->references++;
    return format;
}

static void free_representation(Tcl_Obj *spec) {
    release_format(spec->internalRep.twoPtrValue.ptr1);
    spec->typePtr = NULL;
}

static void copy_representation(Tcl_Obj *spec, Tcl_Obj *copy) {
    copy->internalRep.twoPtrValue.ptr1 = retain_format(spec->internalRep.twoPtrValue.ptr1);
    copy->typePtr = spec->typePtr;
}

// An object of this type always keeps its string.
static const Tcl_ObjType format_type = {"weft format", free_representation, copy_representation, NULL, NULL};

static compiled_format *compile(Tcl_Interp *interp, weft_slice spec) {
    weft_layout *layout;
    weft_status status = weft_layout_new(spec, WEFT_DIALECT_TCL, &layout);
    bool has_bad_field = status == WEFT_ERR_SYNTAX;
    size_t bad_offset = has_bad_field ? weft_last_error_offset() : 0;
    if (has_bad_field) status = weft_layout_new(weft_bytes(spec.ptr, bad_offset), WEFT_DIALECT_TCL, &layout);
    if (status != WEFT_OK) {
        fail_as_weft_did(interp, status);
        return NULL;
    }
    size_t field_count = weft_layout_field_count(layout);
    compiled_format *format = malloc(sizeof *format + field_count * sizeof(weft_field) + spec.len + 1);
    if (!format) {
        weft_layout_free(layout);
        fail_for_memory(interp);
        return NULL;
    }
    const char *copy = memcpy(format->fields + field_count, spec.ptr, spec.len + 1);
    *format = (compiled_format){1, layout, has_bad_field, bad_offset, copy, spec.len, field_count};
    for (size_t i = 0; i < field_count; i++) weft_layout_field(layout, i, &format->fields[i]);
    return format;
}

static compiled_format *recall_or_compile(extension *self, Tcl_Interp *interp, weft_slice spec) {
    if (spec.len > LONGEST_RECENT) return compile(interp, spec);
    size_t hash = 0;
    for (size_t i = 0; i < spec.len; i++) hash = hash * 37 + (unsigned char)spec.ptr[i];
    compiled_format **recent = &self->recent[hash % RECENT_FORMATS];
    if (!*recent || (*recent)->spec_len != spec.len || memcmp((*recent)->spec, spec.ptr, spec.len) != 0) {
        release_format(*recent);
        *recent = compile(interp, spec);
    }
    return *recent ? retain_format(*recent) : NULL;
}

compiled_format *acquire_format(extension *self, Tcl_Interp *interp, Tcl_Obj *spec) {
    if (spec->typePtr != &format_type) {
        compiled_format *format = recall_or_compile(self, interp, text_of(spec));
        if (!format) return NULL;
        if (spec->typePtr && spec->typePtr->freeIntRepProc) spec->typePtr->freeIntRepProc(spec);
        spec->internalRep.twoPtrValue.ptr1 = format;
        spec->typePtr = &format_type;
    }
    // The object may be an argument or a variable's name too, and lose its own reference.
    return retain_format(spec->internalRep.twoPtrValue.ptr1);
}
