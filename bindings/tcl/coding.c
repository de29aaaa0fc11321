// binary encode and binary decode: reads their options, and words weft's errors as Tcl does.

#include "extension.h"

enum { BASE64, HEX, UUENCODE };
static const char *const coding_names[] = {"base64", "hex", "uuencode", NULL};

typedef struct {
    int coding;
    size_t line_len;
    // NULL for a newline.
    Tcl_Obj *line_end;
} wrapping;

static int find_coding(Tcl_Interp *interp, int objc, Tcl_Obj *const objv[], int *coding) {
    if (objc >= 3) return find_subcommand(interp, objv[2], coding_names, TCL_EXACT, coding);
    Tcl_WrongNumArgs(interp, 2, objv, "subcommand ?arg ...?");
    return TCL_ERROR;
}

static bool is_only_bytes(const extension *self, const Tcl_Obj *value) {
    return value->typePtr == self->byte_array_type && !value->bytes;
}

static int fail_to_encode(Tcl_Interp *interp, weft_status status) {
    if (status != WEFT_ERR_RANGE && status != WEFT_ERR_VALUE) return fail_as_weft_did(interp, status);
    Tcl_SetErrorCode(interp, "TCL", "BINARY", "ENCODE", status == WEFT_ERR_RANGE ? "LINE_LENGTH" : "WRAPCHAR", NULL);
    return fail(interp, status == WEFT_ERR_RANGE ? "line length out of range" : "invalid wrapchar; will defeat decoding");
}

static weft_status encode(const wrapping *how, weft_slice data, weft_slice line_end, weft_string **text) {
    if (how->coding == HEX) return weft_hex_encode(data, 0, text);
    return (how->coding == BASE64 ? weft_base64_encode : weft_uuencode)(data, how->line_len, line_end, 0, text);
}

// Tcl's line end may be any bytes and weft's is text, so it goes there and back as Latin-1.
static weft_status encode_with_any_line_end(const wrapping *how, weft_slice data, weft_slice line_end, weft_binary **bytes) {
    weft_string *as_text, *text = NULL;
    weft_status status = weft_string_decode(line_end, "latin1", 0, &as_text);
    if (status == WEFT_OK) status = encode(how, data, weft_string_view(as_text), &text);
    if (status == WEFT_OK) status = weft_string_encode(text, "latin1", 0, bytes);
    weft_string_free(as_text);
    weft_string_free(text);
    return status;
}

static int return_encoded(const extension *self, Tcl_Interp *interp, const wrapping *how, weft_slice data) {
    bool ends_in_bytes = how->line_end && how->coding == BASE64 && is_only_bytes(self, how->line_end);
    weft_slice line_end = !how->line_end ? weft_text("\n") : ends_in_bytes ? bytes_of(how->line_end) : text_of(how->line_end);
    weft_string *text = NULL;
    weft_binary *bytes = NULL;
    weft_status status = encode(how, data, line_end, &text);
    if (status == WEFT_ERR_ENCODING) status = encode_with_any_line_end(how, data, line_end, &bytes);
    weft_slice result = text ? weft_string_view(text) : weft_binary_view(bytes);
    int code = TCL_OK;
    if (status != WEFT_OK) {
        code = fail_to_encode(interp, status);
    } else if (how->line_end && how->coding == BASE64 && !ends_in_bytes && result.len < INT_MAX) {
        // Only here does the built-in keep the line end's characters, and not its bytes.
        Tcl_SetObjResult(interp, Tcl_NewStringObj(result.ptr, (int)result.len));
    } else {
        code = return_bytes(interp, result);
    }
    weft_string_free(text);
    if (bytes) weft_binary_free(bytes);
    return code;
}

static int read_option(const extension *self, Tcl_Interp *interp, Tcl_Obj *name, Tcl_Obj *value, wrapping *how) {
    static const char *const names[] = {"-maxlen", "-wrapchar", NULL};
    int is_line_end, line_len;
    if (Tcl_GetIndexFromObj(interp, name, names, "option", TCL_EXACT, &is_line_end) != TCL_OK) return TCL_ERROR;
    if (is_line_end) {
        how->line_end = value;
    } else {
        if (Tcl_GetIntFromObj(interp, value, &line_len) != TCL_OK) return TCL_ERROR;
        // To weft, 0 is uuencode's usual length.
        if (line_len < 0 || (line_len == 0 && how->coding == UUENCODE)) return fail_to_encode(interp, WEFT_ERR_RANGE);
        how->line_len = (size_t)line_len;
    }
    // An option is judged where it stands, even if a later one replaces it.
    return how->coding == UUENCODE ? return_encoded(self, interp, how, weft_bytes(NULL, 0)) : TCL_OK;
}

int binary_encode(extension *self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    wrapping how = {0};
    if (find_coding(interp, objc, objv, &how.coding) != TCL_OK) return TCL_ERROR;
    if (how.coding == HEX ? objc != 4 : objc % 2 != 0) {
        Tcl_WrongNumArgs(interp, 3, objv, how.coding == HEX ? "data" : "?-maxlen len? ?-wrapchar char? data");
        return TCL_ERROR;
    }
    for (int i = 3; i < objc - 1; i += 2) {
        if (read_option(self, interp, objv[i], objv[i + 1], &how) != TCL_OK) return TCL_ERROR;
    }
    return return_encoded(self, interp, &how, bytes_of(objv[objc - 1]));
}

static int fail_to_decode(Tcl_Interp *interp, weft_status status, int coding, weft_slice text, bool is_bytes) {
    static const char *const units[] = {"base64 character", "hexadecimal digit", "uuencode character"};
    if (status != WEFT_ERR_ENCODING && status != WEFT_ERR_TRUNCATED) return fail_as_weft_did(interp, status);
    Tcl_SetErrorCode(interp, "TCL", "BINARY", "DECODE", status == WEFT_ERR_ENCODING ? "INVALID" : "SHORT", NULL);
    if (status == WEFT_ERR_TRUNCATED) return fail(interp, "short uuencode data");
    int offset = (int)weft_last_error_offset();
    Tcl_UniChar character = (unsigned char)text.ptr[offset];
    if (!is_bytes) Tcl_UtfToUniChar(text.ptr + offset, &character);
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("invalid %s \"%c\" at position %d", units[coding], character, offset));
    return TCL_ERROR;
}

int binary_decode(extension *self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    static const char *const options[] = {"-strict", NULL};
    static weft_status (*const decoders[])(weft_slice, uint32_t, weft_binary **) = {
        weft_base64_decode, weft_hex_decode, weft_uudecode,
    };
    int coding, option;
    if (find_coding(interp, objc, objv, &coding) != TCL_OK) return TCL_ERROR;
    if (objc != 4 && objc != 5) {
        Tcl_WrongNumArgs(interp, 3, objv, "?options? data");
        return TCL_ERROR;
    }
    if (objc == 5 && Tcl_GetIndexFromObj(interp, objv[3], options, "option", TCL_EXACT, &option) != TCL_OK) return TCL_ERROR;
    bool is_bytes = is_only_bytes(self, objv[objc - 1]);
    weft_slice text = is_bytes ? bytes_of(objv[objc - 1]) : text_of(objv[objc - 1]);
    weft_binary *bytes;
    weft_status status = decoders[coding](text, objc == 5 ? WEFT_ARMOR_STRICT : 0, &bytes);
    if (status != WEFT_OK) return fail_to_decode(interp, status, coding, text, is_bytes);
    int code = return_bytes(interp, weft_binary_view(bytes));
    weft_binary_free(bytes);
    return code;
}
