// What the parts of the Tcl extension share.

#ifndef WEFT_TCL_EXTENSION_H
#define WEFT_TCL_EXTENSION_H

#include <tcl.h>
#include <weft.h>

#include <limits.h>
#include <stdlib.h>

// A compiled format. Tcl acts on the fields before a bad one, so a format with one compiles too.
typedef struct {
    // Held by Tcl objects, by the cache and by running commands, all on one thread.
    size_t references;
    // The fields before the first bad one.
    weft_layout *layout;
    bool has_bad_field;
    // Where that one starts in `spec`.
    size_t bad_offset;
    const char *spec;
    size_t spec_len, field_count;
    weft_field fields[];
} compiled_format;

enum { RECENT_FORMATS = 64 };

// What the extension keeps for one interpreter.
typedef struct {
    const Tcl_ObjType *int_type, *double_type, *byte_array_type;
    // By the hash of their text: for formats that a script builds anew, or also uses as other things.
    compiled_format *recent[RECENT_FORMATS];
    // NULL while a scan has it, since a variable's trace may scan too.
    weft_values *spare_values;
} extension;

// A subcommand. `objv` is the whole command, from the word `binary`.
typedef int subcommand(extension *self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]);
subcommand binary_format, binary_scan, binary_encode, binary_decode;

// Compiles `spec`, or finds it compiled. It returns a reference, or NULL with an error in `interp`.
compiled_format *acquire_format(extension *self, Tcl_Interp *interp, Tcl_Obj *spec);
void release_format(compiled_format *format);

// Finds `word` among `names`, or gives the error that an ensemble would.
int find_subcommand(Tcl_Interp *interp, Tcl_Obj *word, const char *const names[], int flags, int *index);

// Each leaves an error in `interp`, and returns TCL_ERROR.
int fail(Tcl_Interp *interp, const char *message);
int fail_as_weft_did(Tcl_Interp *interp, weft_status status);
int fail_for_memory(Tcl_Interp *interp);
int fail_for_arguments(Tcl_Interp *interp);
int fail_at_bad_field(Tcl_Interp *interp, const compiled_format *format);

// Makes a copy of `bytes` the result, if Tcl can hold so many.
int return_bytes(Tcl_Interp *interp, weft_slice bytes);

// The result, ready to be set in place: that saves making one object and freeing another.
static inline Tcl_Obj *own_result(Tcl_Interp *interp) {
    Tcl_Obj *result = Tcl_GetObjResult(interp);
    if (Tcl_IsShared(result)) Tcl_SetObjResult(interp, result = Tcl_NewObj());
    return result;
}

// It holds until `value` is used as another type.
static inline weft_slice bytes_of(Tcl_Obj *value) {
    int len;
    const unsigned char *bytes = Tcl_GetByteArrayFromObj(value, &len);
    return weft_bytes(bytes, (size_t)len);
}

// In Tcl's own form of UTF-8. It holds as long as `value` does.
static inline weft_slice text_of(Tcl_Obj *value) {
    int len;
    const char *text = Tcl_GetStringFromObj(value, &len);
    return weft_bytes(text, (size_t)len);
}

#endif
