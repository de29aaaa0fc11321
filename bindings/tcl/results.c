// Results and errors that several subcommands give. Where the built-in has a message, so do we.

#include "extension.h"

int fail(Tcl_Interp *interp, const char *message) {
    Tcl_SetObjResult(interp, Tcl_NewStringObj(message, -1));
    return TCL_ERROR;
}

int fail_as_weft_did(Tcl_Interp *interp, weft_status status) {
    Tcl_SetErrorCode(interp, "WEFT", weft_status_name(status), NULL);
    return fail(interp, weft_last_error());
}

int fail_for_memory(Tcl_Interp *interp) {
    Tcl_SetErrorCode(interp, "TCL", "MEMORY", NULL);
    return fail(interp, "out of memory");
}

int fail_for_arguments(Tcl_Interp *interp) { return fail(interp, "not enough arguments for all format specifiers"); }

int fail_at_bad_field(Tcl_Interp *interp, const compiled_format *format) {
    const char *field = format->spec + format->bad_offset;
    if (*field == '@') return fail(interp, "missing count for \"@\" field specifier");
    // The built-in names whatever follows the last good field, even a space.
    if (format->bad_offset > 0 && field[-1] == ' ') field--;
    Tcl_UniChar character = 0;
    char shown[8] = "";
    Tcl_UtfToUniChar(field, &character);
    shown[Tcl_UniCharToUtf(character, shown)] = '\0';
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("bad field specifier \"%s\"", shown));
    return TCL_ERROR;
}

int return_bytes(Tcl_Interp *interp, weft_slice bytes) {
    if (bytes.len > INT_MAX) {
        Tcl_SetErrorCode(interp, "TCL", "MEMORY", NULL);
        return fail(interp, "max size for a Tcl value exceeded");
    }
    Tcl_SetByteArrayObj(own_result(interp), (const unsigned char *)bytes.ptr, (int)bytes.len);
    return TCL_OK;
}
