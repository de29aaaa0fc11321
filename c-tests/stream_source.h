// For the stream tests: callbacks that hand out and take bytes as a slow socket would.

#ifndef STREAM_SOURCE_H
#define STREAM_SOURCE_H

#include "check.h"

typedef struct {
    weft_slice rest;
    // The most that one call gives or takes.
    size_t chunk;
    // Every other call would block.
    bool stalls, stalled;
    char written[256];
    size_t written_len;
    int flushes, releases;
} channel;

static inline bool stall(channel *self) { return self->stalls && (self->stalled = !self->stalled); }

static inline weft_status channel_read(void *user, void *buffer, size_t capacity, size_t *len) {
    channel *self = user;
    if (stall(self)) return WEFT_NEED_MORE;
    *len = self->rest.len < self->chunk ? self->rest.len : self->chunk;
    if (*len > capacity) *len = capacity;
    if (*len == 0) return WEFT_NONE;
    memcpy(buffer, self->rest.ptr, *len);
    self->rest = weft_bytes(self->rest.ptr + *len, self->rest.len - *len);
    return WEFT_OK;
}

static inline weft_status channel_write(void *user, weft_slice bytes, size_t *len) {
    channel *self = user;
    if (stall(self)) return WEFT_NEED_MORE;
    if (*len > self->chunk) *len = self->chunk;
    if (*len > sizeof self->written - self->written_len) return WEFT_ERR_IO;
    memcpy(self->written + self->written_len, bytes.ptr, *len);
    self->written_len += *len;
    return WEFT_OK;
}

static inline weft_status channel_flush(void *user) {
    ((channel *)user)->flushes++;
    return WEFT_OK;
}

static inline void channel_release(void *user) { ((channel *)user)->releases++; }

static inline weft_slice channel_written(const channel *self) { return weft_bytes(self->written, self->written_len); }

static inline weft_stream *channel_stream(channel *self, const char *codec, uint32_t flags) {
    weft_stream_callbacks callbacks = {sizeof callbacks, channel_read, channel_write, channel_flush, channel_release};
    weft_stream *stream;
    CHECK_OK(weft_stream_from_callbacks(&callbacks, self, codec, flags, &stream));
    return stream;
}

// Repeats a call for as long as it would block, and leaves its last status in `status`.
#define PATIENTLY(status, call) while (((status) = (call)) == WEFT_NEED_MORE)

#define CHECK_LINE(stream, flags, literal) check_line(stream, flags, LITERAL(literal), __FILE__, __LINE__)
#define CHECK_READ(stream, count, literal) check_read(stream, count, LITERAL(literal), __FILE__, __LINE__)

static inline bool check_line(weft_stream *stream, uint32_t flags, weft_slice expected, const char *file, int at) {
    weft_slice line;
    return check_status(weft_stream_read_line(stream, flags, &line), WEFT_OK, NULL, "reading a line", file, at) &&
           check_slice(line, expected, "the line", file, at);
}

static inline bool check_read(weft_stream *stream, size_t count, weft_slice expected, const char *file, int at) {
    weft_slice bytes;
    return check_status(weft_stream_read(stream, count, 0, &bytes), WEFT_OK, NULL, "reading bytes", file, at) &&
           check_slice(bytes, expected, "the bytes", file, at);
}

#endif
