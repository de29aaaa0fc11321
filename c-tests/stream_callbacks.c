// Streams over callbacks that block, fail, lie, call back in and free what is in use.

#include "stream_source.h"

#include <errno.h>

static void short_and_blocked_writes_lose_nothing(void) {
    for (size_t chunk = 1; chunk < 20; chunk++) {
        channel sink = {.chunk = chunk, .stalls = chunk % 2};
        weft_stream *stream = channel_stream(&sink, "jis", 0);
        weft_status status;
        PATIENTLY(status, weft_stream_write_text(stream, LITERAL("a日")));
        CHECK_OK(status);
        PATIENTLY(status, weft_stream_format(stream, LITERAL("%s"), WEFT_ARGS("本")));
        CHECK_OK(status);
        PATIENTLY(status, weft_stream_write(stream, LITERAL("raw")));
        CHECK_OK(status);
        PATIENTLY(status, weft_stream_write_text(stream, LITERAL("語")));
        CHECK_OK(status);
        PATIENTLY(status, weft_stream_close(stream)) CHECK_INT(sink.releases, 0);
        CHECK_OK(status);
        CHECK_TEXT(channel_written(&sink), "a\x1b$BF|K\\\x1b(Braw\x1b$B8l\x1b(B");
        weft_stream_free(stream);
        CHECK(sink.flushes == 1 && sink.releases == 1);
    }
}

static void a_line_can_be_written_back(void) {
    channel both = {.rest = LITERAL("\xe9\nb\n"), .chunk = 100};
    weft_stream *stream = channel_stream(&both, "latin1", 0);
    weft_slice line;
    while (weft_stream_read_line(stream, 0, &line) == WEFT_OK) {
        CHECK_OK(weft_stream_write_text(stream, line));
        CHECK_OK(weft_stream_format(stream, LITERAL(">%s"), WEFT_ARGS(line)));
        CHECK_OK(weft_stream_flush(stream));
        CHECK_OK(weft_stream_write(stream, line));
    }
    CHECK_TEXT(channel_written(&both), "\xe9\n>\xe9\né\nb\n>b\nb\n");
    weft_stream_free(stream);
    CHECK(both.flushes == 3 && both.releases == 1);
}

// What the scripted callbacks do next.
static struct {
    weft_status status;
    size_t len;
    int error_number, calls, releases;
    weft_stream *stream;
    void (*meddle)(void);
} script;

static weft_status act(size_t *len) {
    script.calls++;
    if (script.meddle) script.meddle();
    if (script.error_number) errno = script.error_number;
    *len = script.len;
    return script.status;
}

static weft_status scripted_read(void *user, void *buffer, size_t capacity, size_t *len) {
    (void)user, (void)capacity;
    *(char *)buffer = '\n';
    return act(len);
}

static weft_status scripted_write(void *user, weft_slice bytes, size_t *len) {
    (void)user, (void)bytes;
    return act(len);
}

static weft_status scripted_flush(void *user) {
    (void)user;
    return script.status;
}

// Its failing call must not replace the message that is on its way out.
static void scripted_release(void *user) {
    (void)user;
    script.releases++;
    CHECK_STATUS(weft_set_limit(99, 0), WEFT_ERR_ARGUMENT);
}

static const weft_stream_callbacks scripted = {sizeof scripted, scripted_read, scripted_write, scripted_flush, scripted_release};

static weft_stream *start(weft_status status, size_t len, void (*meddle)(void)) {
    memset(&script, 0, sizeof script);
    script.status = status, script.len = len, script.meddle = meddle;
    CHECK_OK(weft_stream_from_callbacks(&scripted, NULL, NULL, 0, &script.stream));
    return script.stream;
}

static void failures(void) {
    weft_slice got;
    weft_stream *stream = start(WEFT_ERR_IO, 1, NULL);
    script.error_number = ECONNRESET;
    CHECK_FAILS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_CALLBACK, "read callback gave status -12 (WEFT_ERR_IO)");
    CHECK(strstr(weft_last_error(), strerror(ECONNRESET)));
    script.error_number = ENOSPC;
    CHECK_FAILS(weft_stream_write(stream, LITERAL("a")), WEFT_ERR_CALLBACK, strerror(ENOSPC));
    // Reading may go on, while the write error sticks.
    script.status = WEFT_OK;
    CHECK_LINE(stream, 0, "\n");
    CHECK_FAILS(weft_stream_write_text(stream, LITERAL("a")), WEFT_ERR_CALLBACK, "an earlier failure");
    CHECK_FAILS(weft_stream_flush(stream), WEFT_ERR_CALLBACK, strerror(ENOSPC));
    CHECK_FAILS(weft_stream_close(stream), WEFT_ERR_CALLBACK, strerror(ENOSPC));
    CHECK_FAILS(weft_stream_write(stream, LITERAL("a")), WEFT_ERR_ARGUMENT, "closed");
    weft_stream_free(stream);
    CHECK(script.calls == 3 && script.releases == 1);

    stream = start(77, 1, NULL);
    CHECK_FAILS(weft_stream_close(stream), WEFT_ERR_CALLBACK, "flush callback gave status 77");
    weft_stream_free(stream);

    stream = start(WEFT_OK, SIZE_MAX, NULL);
    CHECK_FAILS(weft_stream_read_char(stream, &got), WEFT_ERR_CALLBACK, "claims");
    CHECK_FAILS(weft_stream_write(stream, LITERAL("a")), WEFT_ERR_CALLBACK, "claims");
    weft_stream_free(stream);

    // The end is asked for once a call, as a terminal gives it once.
    stream = start(WEFT_OK, 0, NULL);
    CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_NONE);
    CHECK_INT(script.calls, 1);
    CHECK_FAILS(weft_stream_write(stream, LITERAL("a")), WEFT_ERR_CALLBACK, "claims 0 of 1");
    weft_stream_free(stream);
}

static void reenter(void) {
    weft_slice got;
    CHECK_STATUS(weft_stream_read_line(script.stream, 0, &got), WEFT_ERR_BUSY);
    CHECK_STATUS(weft_stream_write(script.stream, LITERAL("a")), WEFT_ERR_BUSY);
    CHECK_STATUS(weft_stream_close(script.stream), WEFT_ERR_BUSY);
}

static weft_layout *layout;
static weft_values *values;

static void free_everything(void) {
    weft_stream_free(script.stream);
    weft_layout_free(layout);
    weft_values_free(values);
    script.stream = NULL, layout = NULL, values = NULL;
    CHECK_INT(script.releases, 0);
}

static void meddling(void) {
    weft_stream *stream = start(WEFT_OK, 1, reenter);
    CHECK_LINE(stream, 0, "\n");
    CHECK_OK(weft_stream_write(stream, LITERAL("ab")));
    weft_stream_free(stream);
    CHECK_INT(script.calls, 3);

    CHECK_OK(weft_layout_new(LITERAL("H"), WEFT_DIALECT_GURA, &layout));
    CHECK_OK(weft_values_new(&values));
    stream = start(WEFT_OK, 1, free_everything);
    CHECK_OK(weft_stream_unpack(stream, layout, values));
    CHECK_INT(script.releases, 1);

    CHECK_FAILS(weft_stream_write(start(WEFT_ERR_IO, 1, free_everything), LITERAL("a")), WEFT_ERR_CALLBACK, "write callback");
    CHECK_INT(script.releases, 1);
}

static weft_status reentering_flush(void *user) {
    reenter();
    return scripted_flush(user);
}

static void reentering_release(void *user) {
    reenter();
    scripted_release(user);
}

static void a_stream_is_busy_while_it_is_freed(void) {
    weft_stream_callbacks callbacks = {sizeof callbacks, scripted_read, scripted_write, reentering_flush, reentering_release};
    memset(&script, 0, sizeof script);
    CHECK_OK(weft_stream_from_callbacks(&callbacks, NULL, NULL, 0, &script.stream));
    weft_stream_free(script.stream);
    CHECK_INT(script.releases, 1);
}

static void bad_callbacks(void) {
    weft_stream_callbacks callbacks = scripted;
    weft_stream *stream;
    script.releases = 0;
    CHECK_FAILS(weft_stream_from_callbacks(NULL, NULL, NULL, 0, &stream), WEFT_ERR_ARGUMENT, "callbacks");
    CHECK_FAILS(weft_stream_from_callbacks(&callbacks, NULL, "klingon", 0, &stream), WEFT_ERR_ARGUMENT, "klingon");
    CHECK_FAILS(weft_stream_from_callbacks(&callbacks, NULL, NULL, 0, NULL), WEFT_ERR_ARGUMENT, "out");
    callbacks.size = 0;
    CHECK_FAILS(weft_stream_from_callbacks(&callbacks, NULL, NULL, 0, &stream), WEFT_ERR_ARGUMENT, "size");
    callbacks = (weft_stream_callbacks){.size = sizeof callbacks, .release = scripted_release};
    CHECK_FAILS(weft_stream_from_callbacks(&callbacks, NULL, NULL, 0, &stream), WEFT_ERR_ARGUMENT, "both NULL");
    CHECK_INT(script.releases, 0);

    callbacks = (weft_stream_callbacks){.size = sizeof callbacks, .read = scripted_read};
    CHECK_OK(weft_stream_from_callbacks(&callbacks, NULL, NULL, 0, &stream));
    CHECK_FAILS(weft_stream_flush(stream), WEFT_ERR_ARGUMENT, "not open for writing");
    weft_stream_free(stream);
}

int main(void) {
    short_and_blocked_writes_lose_nothing();
    a_line_can_be_written_back();
    failures();
    meddling();
    a_stream_is_busy_while_it_is_freed();
    bad_callbacks();
    return finish();
}
