// The package, and the command ::weft::binary.

#include "extension.h"

int find_subcommand(Tcl_Interp *interp, Tcl_Obj *word, const char *const names[], int flags, int *index) {
    if (Tcl_GetIndexFromObj(NULL, word, names, "subcommand", flags, index) == TCL_OK) return TCL_OK;
    Tcl_Obj *message = Tcl_NewStringObj(flags & TCL_EXACT ? "unknown" : "unknown or ambiguous", -1);
    Tcl_AppendStringsToObj(message, " subcommand \"", Tcl_GetString(word), "\": must be ", NULL);
    for (const char *const *name = names; *name; name++) {
        Tcl_AppendStringsToObj(message, name[1] ? "" : "or ", *name, name[1] ? ", " : "", NULL);
    }
    Tcl_SetObjResult(interp, message);
    Tcl_SetErrorCode(interp, "TCL", "LOOKUP", "SUBCOMMAND", Tcl_GetString(word), NULL);
    return TCL_ERROR;
}

// One command, since a real ensemble would cost a second dispatch on every call.
static int binary_command(ClientData self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    static const char *const names[] = {"decode", "encode", "format", "scan", NULL};
    static subcommand *const subcommands[] = {binary_decode, binary_encode, binary_format, binary_scan};
    int index;
    if (objc < 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "subcommand ?arg ...?");
        return TCL_ERROR;
    }
    if (find_subcommand(interp, objv[1], names, 0, &index) != TCL_OK) return TCL_ERROR;
    return subcommands[index](self, interp, objc, objv);
}

static void free_extension(ClientData data, Tcl_Interp *interp) {
    extension *self = data;
    (void)interp;
    for (size_t i = 0; i < RECENT_FORMATS; i++) release_format(self->recent[i]);
    weft_values_free(self->spare_values);
    free(self);
}

DLLEXPORT int Weft_Init(Tcl_Interp *interp) {
    if (!Tcl_InitStubs(interp, "8.6", 0)) return TCL_ERROR;
    extension *self = calloc(1, sizeof *self);
    if (!self) return fail_for_memory(interp);
    self->int_type = Tcl_GetObjType("int");
    self->double_type = Tcl_GetObjType("double");
    self->byte_array_type = Tcl_GetObjType("bytearray");
    // Not with the command, which a trace may delete while it runs.
    Tcl_CallWhenDeleted(interp, free_extension, self);
    Tcl_CreateObjCommand(interp, "::weft::binary", binary_command, self, NULL);
    if (Tcl_Export(interp, Tcl_FindNamespace(interp, "::weft", NULL, 0), "binary", 0) != TCL_OK) return TCL_ERROR;
    return Tcl_PkgProvide(interp, "weft", WEFT_VERSION);
}

DLLEXPORT int Weft_SafeInit(Tcl_Interp *interp) { return Weft_Init(interp); }
