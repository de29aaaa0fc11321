// A stream's memory follows its longest line, and its limits hold in a cramped process.

#include "cramped.h"
#include "heap.h"

// Gives `len` bytes of `pattern` over and over, and then `tail`.
typedef struct {
    weft_slice pattern;
    size_t len;
    const char *tail;
    size_t given;
} repeater;

static weft_status repeat(void *user, void *buffer, size_t capacity, size_t *len) {
    repeater *self = user;
    if (self->given == self->len) {
        *len = self->tail && *self->tail;
        if (*len) *(char *)buffer = *self->tail++;
        return WEFT_OK;
    }
    size_t at = self->given % self->pattern.len;
    *len = self->pattern.len - at < capacity ? self->pattern.len - at : capacity;
    if (*len > self->len - self->given) *len = self->len - self->given;
    memcpy(buffer, self->pattern.ptr + at, *len);
    self->given += *len;
    return WEFT_OK;
}

static weft_status discard(void *user, weft_slice bytes, size_t *len) {
    (void)user, (void)bytes, (void)len;
    return WEFT_OK;
}

static weft_stream *stream_of(repeater *source, const char *codec) {
    weft_stream_callbacks callbacks = {.size = sizeof callbacks, .read = repeat, .write = discard};
    weft_stream *stream;
    CHECK_OK(weft_stream_from_callbacks(&callbacks, source, codec, 0, &stream));
    return stream;
}

static void lines_allocate_nothing_once_warm(const char *codec) {
    static char text[300000];
    size_t len = 0, lines = 0;
    for (; len < sizeof text - 4000; lines++) {
        for (size_t words = random_below(200) ? random_below(9) : 300; words > 0; words--)
            len += (size_t)sprintf(text + len, "%s", random_below(2) ? "日本語" : "word ");
        text[len++] = '\n';
    }
    weft_string *string;
    weft_binary *encoded;
    CHECK_OK(weft_string_new(weft_bytes(text, len), &string));
    CHECK_OK(weft_string_encode(string, codec, 0, &encoded));
    repeater source = {.pattern = weft_binary_view(encoded), .len = 20 * weft_binary_len(encoded)};

    heap_watch();
    weft_stream *stream = stream_of(&source, codec);
    weft_slice line;
    size_t count = 0;
    while (weft_stream_read_line(stream, 0, &line) == WEFT_OK) {
        if (weft_stream_format(stream, LITERAL("%s"), WEFT_ARGS(line)) != WEFT_OK) break;
        if (++count == 2 * lines) heap.allocations = 0;
    }
    CHECK_INT(count, 20 * lines);
    CHECK_INT(heap.allocations, 0);
    CHECK(heap.peak_bytes < 200 << 10);
    weft_stream_free(stream);
    weft_binary_free(encoded);
    weft_string_free(string);
}

static void chunks_allocate_nothing_once_warm(void) {
    weft_converter *converter;
    weft_slice out;
    CHECK_OK(weft_converter_new("sjis", "utf-16", 0, &converter));
    for (int round = 0; round < 100; round++) {
        if (round == 1) heap_watch();
        CHECK_OK(weft_converter_feed(converter, LITERAL("abc\x93"), 0, &out));
        CHECK_OK(weft_converter_feed(converter, LITERAL("\xfa"), 0, &out));
    }
    CHECK_INT(heap.allocations, 0);
    weft_converter_free(converter);
}

static void limits(void) {
    static char letters[1 << 16];
    weft_slice pattern = weft_bytes(memset(letters, 'a', sizeof letters), sizeof letters), got;
    weft_string *string;

    // A table is first built here, on the small stack.
    CHECK_OK(weft_string_decode(LITERAL("\xd6\xd0"), "gbk", 0, &string));
    weft_binary *binary;
    CHECK_OK(weft_string_encode(string, "big5", 0, &binary));
    TAKE_BINARY(binary, LITERAL("\xa4\xa4"));
    weft_string_free(string);

    repeater source = {.pattern = pattern, .len = 5 << 20, .tail = "\n"};
    heap_watch();
    weft_stream *stream = stream_of(&source, NULL);
    CHECK(weft_stream_read_line(stream, 0, &got) == WEFT_OK && got.len == source.len + 1);
    CHECK(heap.peak_bytes < 11 << 20);
    weft_stream_free(stream);

    // A line longer than all of memory is refused, and then stepped over.
    source = (repeater){.pattern = pattern, .len = 700 << 20, .tail = "\nnext"};
    stream = stream_of(&source, NULL);
    CHECK_FAILS(weft_stream_read(stream, 9999999999, 0, &got), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE");
    CHECK_INT(source.given, 0);
    CHECK_FAILS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_LIMIT, "line 1: its length exceeds WEFT_LIMIT_LINE_LENGTH");
    CHECK(source.given < 129 << 20);
    CHECK_OK(weft_stream_read_line(stream, 0, &got));
    CHECK_TEXT(got, "next");
    CHECK_FAILS(weft_stream_format(stream, LITERAL("%99999999999d"), WEFT_ARGS(1)), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE");
    CHECK_STATUS(weft_stream_format(stream, LITERAL("%900000000d"), WEFT_ARGS(1)), WEFT_ERR_MEMORY);
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);

    source = (repeater){.pattern = pattern, .len = SIZE_MAX};
    stream = stream_of(&source, NULL);
    CHECK_STATUS(weft_stream_read_text(stream, &string), WEFT_ERR_MEMORY);
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 1 << 20));
    CHECK_FAILS(weft_stream_read_text(stream, &string), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE");
    CHECK_FAILS(weft_stream_read(stream, WEFT_ALL, 0, &got), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE");
    CHECK_OK(weft_stream_read(stream, 2, 0, &got));
    CHECK_TEXT(got, "aa");
    weft_stream_free(stream);
}

int main(void) {
    static const char *const codecs[] = {NULL, "utf-16le", "shift_jis", "iso-2022-jp"};
    for (size_t i = 0; i < COUNT(codecs); i++) lines_allocate_nothing_once_warm(codecs[i]);
    chunks_allocate_nothing_once_warm();
    run_cramped(limits);
    return finish();
}
