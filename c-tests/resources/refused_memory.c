// Strings, formats, layouts, regexes, armor and streams while the allocator refuses, from each allocation in turn.

#include "check.h"

#include <errno.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);

// Volatile, because the compiler assumes that malloc reads and changes no variable of ours.
static volatile long allowed = -1;
static volatile bool has_refused;

static bool refuses(void) {
    if (allowed == 0) has_refused = true;
    if (allowed > 0) allowed = allowed - 1;
    return allowed == 0 && has_refused;
}

void *malloc(size_t size) { return refuses() ? NULL : __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return refuses() ? NULL : __libc_calloc(count, size); }
void *realloc(void *block, size_t size) { return refuses() ? NULL : __libc_realloc(block, size); }

int posix_memalign(void **block, size_t alignment, size_t size) {
    return !refuses() && (*block = __libc_memalign(alignment, size)) ? 0 : ENOMEM;
}

// `call` makes `result`. It must give a status until it has all the memory that it asks for.
#define SURVIVES(type, call) \
    for (long ration = 0;; ration++) { \
        type *result; \
        has_refused = false; \
        allowed = ration; \
        weft_status outcome = call; \
        allowed = -1; \
        CHECK(outcome == WEFT_OK ? result != NULL : outcome == WEFT_ERR_MEMORY && has_refused && !result); \
        type##_free(result); \
        if (has_refused) continue; \
        CHECK(ration > 0); \
        break; \
    }

static void strings(void) {
    weft_string *unit, *text;
    CHECK_OK(weft_string_new(LITERAL("ŉ ΟΔΌΣ. &eacute;&eacute; %41%42%43 "), &unit));
    CHECK_OK(weft_string_repeat(unit, 100, &text));
    SURVIVES(weft_string, weft_string_upper(text, &result));
    SURVIVES(weft_string, weft_string_lower(text, &result));
    SURVIVES(weft_string, weft_string_escape_html(text, &result));
    SURVIVES(weft_string, weft_string_unescape_html(text, &result));
    SURVIVES(weft_string, weft_string_encode_uri(text, 0, &result));
    SURVIVES(weft_string, weft_string_decode_uri(text, 0, &result));
    SURVIVES(weft_string, weft_string_replace(text, LITERAL("&eacute;"), LITERAL(""), WEFT_ALL, 0, &result));
    SURVIVES(weft_string, weft_string_replace(text, LITERAL("οδ"), LITERAL("x"), WEFT_ALL, WEFT_STRING_ICASE, &result));
    SURVIVES(weft_string, weft_string_join(LITERAL(", "), WEFT_ARGS(text, 1, 2.5), &result));
    SURVIVES(weft_string, weft_sprintf(&result, "%s%900d%.700f", text, 1, 0.1));
    SURVIVES(weft_iter, weft_string_each(text, 2000, 5, 0, &result));
    SURVIVES(weft_iter, weft_string_split(text, LITERAL("; "), WEFT_ALL, 0, &result));
    SURVIVES(weft_string, weft_base64_encode(weft_string_view(text), 76, LITERAL("\n"), 0, &result));
    SURVIVES(weft_binary, weft_base64_decode(weft_string_view(text), 0, &result));
    weft_string_free(text);
    weft_string_free(unit);
}

static void layouts(void) {
    static const weft_member members[] = {{0, 2}, {4, 4}};
    weft_layout *header;
    CHECK_OK(weft_layout_new(LITERAL(">H 2x I"), WEFT_DIALECT_GURA, &header));
    SURVIVES(weft_layout, weft_layout_new(LITERAL(">H 2x 9I"), WEFT_DIALECT_GURA, &result));
    SURVIVES(weft_layout, weft_layout_new(LITERAL("a3 c* H2 @4 X f"), WEFT_DIALECT_TCL, &result));
    SURVIVES(weft_record, weft_record_new(header, members, 2, 8, &result));
    SURVIVES(weft_binary, weft_layout_pack(header, WEFT_ARGS(1, 2), &result));
    weft_layout_free(header);
}

static void regexes(void) {
    static const uint32_t dialects[] = {0, WEFT_REGEX_PCRE | WEFT_REGEX_ICASE, WEFT_REGEX_ONIGURUMA | WEFT_REGEX_ICASE};
    weft_slice pattern = LITERAL("(?<a>[^\\p{Greek}\\dà-ÿ]+|ß|\\X){2,40}(?<=é|ab)\\k<a>(?(1)\\g<a>|(?>x*))");
    for (size_t i = 0; i < COUNT(dialects); i++) SURVIVES(weft_regex, weft_regex_new(pattern, dialects[i], &result));
    SURVIVES(weft_regex, weft_regex_new(LITERAL("([[:alpha:]é]|b)+\\1"), WEFT_REGEX_POSIX | WEFT_REGEX_ICASE, &result));

    // A search goes without tuning or the automaton, or else says that it cannot.
    weft_string *unit, *text;
    CHECK(!weft_string_new(LITERAL("née à "), &unit) && !weft_string_repeat(unit, 1000, &text));
    has_refused = true;
    for (long ration = 0; has_refused; ration++) {
        weft_regex *regex;
        CHECK_OK(weft_regex_new(LITERAL("(\\w* ?)*\\b\\B|à $"), 0, &regex));
        weft_span span;
        has_refused = false;
        allowed = ration;
        weft_status outcome = weft_regex_find(regex, weft_string_view(text), 0, 0, &span, 1);
        allowed = -1;
        CHECK(outcome == WEFT_OK ? span.start == 7997 : outcome == WEFT_ERR_MEMORY && has_refused);
        CHECK(weft_regex_find(regex, weft_string_view(text), 0, 0, &span, 1) == WEFT_OK && span.start == 7997);
        weft_regex_free(regex);
    }
    weft_string_free(text);
    weft_string_free(unit);
}

static void streams(void) {
    weft_stream *stream;
    char long_path[1000] = "";
    while (strlen(long_path) < 900) strcat(long_path, "/.");
    strcat(long_path, "/dev/null");
    SURVIVES(weft_stream, weft_stream_open(long_path, "r", NULL, 0, &result));
    SURVIVES(weft_stream, weft_stream_from_file(stdin, "utf-16", 0, &result));

    CHECK_OK(weft_stream_open("/dev/full", "w", NULL, 0, &stream));
    CHECK_OK(weft_stream_write(stream, LITERAL("x")));
    allowed = 0;
    weft_status status = weft_stream_close(stream);
    allowed = -1;
    CHECK_FAILS(status, WEFT_ERR_IO, "No space left");
    weft_stream_free(stream);
}

int main(void) {
    // The process's first call has things to set up.
    SURVIVES(weft_string, weft_string_new(LITERAL("first"), &result));
    streams();
    strings();
    layouts();
    regexes();
    return finish();
}
