// Hex, base64 and uuencode against tclsh, on seeded random bytes and on damaged text. Each case goes
// to tclsh as a command with weft's outcome, and tclsh reports those that it disagrees with.
// Needs: native

#include "check.h"

#include <signal.h>
#include <sys/wait.h>

static const char prelude[] =
    "set cases 0; set wrong 0\n"
    "proc B {digits} {binary format H* $digits}\n"
    "proc agrees {ours args} {\n"
    "  if {![catch {binary {*}$args} theirs]} {binary scan $theirs H* theirs\n"
    "  } elseif {[regexp {position (\\d+)$} $theirs -> at]} {set theirs @$at\n"
    "  } else {set theirs [lindex $::errorCode end]}\n"
    "  incr ::cases\n"
    "  if {$ours ne $theirs && [incr ::wrong] < 10} {puts \"$args: weft $ours, tclsh $theirs\"}\n"
    "}\n";

static const struct {
    const char *name;
    weft_status (*encode)(weft_slice, size_t, weft_slice, uint32_t, weft_string **);
    weft_status (*decode)(weft_slice, uint32_t, weft_binary **);
} formats[] = {
    {"hex", NULL, weft_hex_decode},
    {"base64", weft_base64_encode, weft_base64_decode},
    {"uuencode", weft_uuencode, weft_uudecode},
};

static FILE *tcl;
static size_t cases;

static void send(const char *before, weft_slice bytes, const char *after) {
    fputs(before, tcl);
    for (size_t i = 0; i < bytes.len; i++) fprintf(tcl, "%02x", (unsigned char)bytes.ptr[i]);
    fputs(after, tcl);
}

static void send_outcome(weft_status status, weft_slice result) {
    cases++;
    if (status == WEFT_OK) send("agrees {", result, "}");
    else if (status == WEFT_ERR_ENCODING) fprintf(tcl, "agrees @%zu", weft_last_error_offset());
    else fprintf(tcl, "agrees %s", status == WEFT_ERR_TRUNCATED ? "SHORT" : status == WEFT_ERR_RANGE ? "LINE_LENGTH" :
                                   status == WEFT_ERR_VALUE ? "WRAPCHAR" : weft_status_name(status));
}

static weft_string *encode_some(size_t format) {
    static const char *const line_ends[] = {"\n", "\n", "\n", "\r\n", "", "\t", "|", "\n>"};
    char data[200];
    weft_slice bytes = weft_bytes(data, random_below(random_below(2) ? 10 : sizeof data));
    weft_slice line_end = weft_text(line_ends[random_below(COUNT(line_ends))]);
    size_t line_len = random_below(3) ? random_below(90) : 0;
    weft_string *text;
    for (size_t i = 0; i < bytes.len; i++) data[i] = random_below(8) ? (char)random_bits() : 0;
    weft_status status = format ? formats[format].encode(bytes, line_len, line_end, 0, &text) : weft_hex_encode(bytes, 0, &text);
    send_outcome(status, weft_string_view(text));
    fprintf(tcl, " encode %s", formats[format].name);
    if (format && line_len) fprintf(tcl, " -maxlen %zu", line_len);
    if (format) send(" -wrapchar [B {", line_end, "}]");
    send(" [B {", bytes, "}]\n");
    return text;
}

static void decode_damaged(size_t format, weft_slice whole) {
    static const char strays[] = "====\n\n\r\t\v  ``!#AMaz09+/-~\x80\xff";
    char text[1024];
    size_t len = whole.len;
    memcpy(text, whole.ptr, len);
    for (size_t edits = random_below(5); edits > 0; edits--) {
        size_t at = random_below(2) ? random_below(len + 1) : len - random_below(len < 5 ? len + 1 : 5);
        if (random_below(4) == 0) {
            len = at;
        } else {
            memmove(text + at + 1, text + at, len++ - at);
            text[at] = strays[random_below(sizeof strays)];
        }
    }
    uint32_t flags = random_below(2) ? WEFT_ARMOR_STRICT : 0;
    weft_binary *bytes;
    weft_status status = formats[format].decode(weft_bytes(text, len), flags, &bytes);
    send_outcome(status, weft_binary_view(bytes));
    fprintf(tcl, " decode %s %s", formats[format].name, flags ? "-strict" : "");
    send(" [B {", weft_bytes(text, len), "}]\n");
    weft_binary_free(bytes);
}

int main(void) {
    // Earlier releases differ in what they refuse.
    if (system("echo 'exit [expr {![package vsatisfies [info patchlevel] 8.6.11-8.7]}]' | tclsh") != 0) {
        skip("tclsh 8.6.11 or a later 8.6 is not installed");
    }
    signal(SIGPIPE, SIG_IGN);
    tcl = popen("tclsh", "w");
    if (!CHECK(tcl)) return finish();
    fputs(prelude, tcl);
    for (size_t round = 0; round < rounds(6000); round++) {
        weft_string *text = encode_some(round % COUNT(formats));
        for (int i = 0; i < 3; i++) decode_damaged(round % COUNT(formats), weft_string_view(text));
        weft_string_free(text);
    }
    fprintf(tcl, "exit [expr {$wrong == 0 && $cases == %zu ? 42 : 1}]\n", cases);
    int ending = pclose(tcl);
    CHECK(WIFEXITED(ending) && WEXITSTATUS(ending) == 42);
    return finish();
}
