// Prints, in UTF-8, the lines that match a pattern, however their file was saved.
// The exit status is 0 if a line matched, 1 if none did, and 2 after any error.

#define _POSIX_C_SOURCE 200809L

#include <weft.h>

#include <unistd.h>

static const char *codec;
static bool numbers, matched, failed;

static void complain(const char *hint) {
    fprintf(stderr, "grep: %s%s\n", weft_last_error(), hint);
    failed = true;
}

// UTF-16 without a BOM and ISO-2022-JP can pass for UTF-8, and would silently match nothing.
// In UTF-16 every line end has a NUL beside it.
static const char *likely_codec(weft_slice line) {
    if (line.len > 0 && (line.ptr[0] == '\0' || line.ptr[line.len - 1] == '\0')) return "utf-16le or utf-16be";
    for (size_t i = 1; i < line.len; i++)
        if (line.ptr[i - 1] == '\x1b' && line.ptr[i] == '$') return "iso-2022-jp";
    return NULL;
}

// Returns false if the output failed.
static bool search(const weft_regex *regex, const char *path, bool names, weft_stream *out) {
    weft_stream *in;
    weft_status status = strcmp(path, "-") == 0 ? weft_stream_standard(WEFT_STREAM_STDIN, codec, 0, &in)
                                                : weft_stream_open(path, "r", codec, 0, &in);
    bool writable = true;
    for (unsigned long number = 1; status == WEFT_OK && writable; number++) {
        weft_slice line;
        status = weft_stream_read_line(in, WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR, &line);
        if (status != WEFT_OK) break;
        const char *likely = codec ? NULL : likely_codec(line);
        if (likely) {
            fprintf(stderr, "grep: %s: line %lu: not UTF-8 text; name its codec with -c, perhaps %s\n", path, number, likely);
            failed = true;
            break;
        }
        weft_status found = weft_regex_find(regex, line, 0, 0, NULL, 0);
        if (found < 0) status = found;
        if (found != WEFT_OK) continue;
        matched = true;
        // A write error sticks, so checking the last write is enough.
        if (names) weft_stream_format(out, weft_text("%s:"), WEFT_ARGS(weft_value_bytes(weft_text(path))));
        if (numbers) weft_stream_format(out, weft_text("%d:"), WEFT_ARGS(number));
        writable = weft_stream_format(out, weft_text("%s\n"), WEFT_ARGS(line)) == WEFT_OK;
    }
    if (status < 0) complain(status == WEFT_ERR_ENCODING && !codec ? " (with -c)" : "");
    if (status == WEFT_NEED_MORE) {
        fprintf(stderr, "grep: %s: reading would block\n", path);
        failed = true;
    }
    weft_stream_free(in);
    return writable;
}

static int usage(void) {
    fputs("usage: grep [-i] [-n] [-c CODEC] PATTERN [FILE...]\n", stderr);
    return 2;
}

int main(int argc, char **argv) {
    uint32_t flags = 0;
    for (int option; (option = getopt(argc, argv, "inc:")) != -1;) {
        if (option == 'i') flags |= WEFT_REGEX_ICASE;
        else if (option == 'n') numbers = true;
        else if (option == 'c') codec = optarg;
        else return usage();
    }
    if (optind == argc) return usage();

    weft_regex *regex;
    weft_stream *out = NULL;
    if (weft_regex_new(weft_text(argv[optind++]), flags, &regex) != WEFT_OK ||
        weft_stream_standard(WEFT_STREAM_STDOUT, NULL, 0, &out) != WEFT_OK) {
        complain("");
    } else {
        if (optind == argc) search(regex, "-", false, out);
        for (int i = optind; i < argc; i++)
            if (!search(regex, argv[i], argc - optind > 1, out)) break;
        if (weft_stream_close(out) != WEFT_OK) complain("");
    }
    weft_stream_free(out);
    weft_regex_free(regex);
    return failed ? 2 : !matched;
}
