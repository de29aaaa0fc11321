// Seeking in each kind of stream, against a model that is only an index into the bytes.

#include "stream_source.h"

static char path[64];

static void save(weft_slice bytes) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(bytes.ptr, 1, bytes.len, file) == bytes.len && fclose(file) == 0);
}

#define CHECK_SEEK(stream, offset, whence, expected) \
    do { \
        uint64_t position; \
        CHECK_OK(weft_stream_seek(stream, offset, whence, &position)); \
        CHECK_INT(position, expected); \
    } while (0)

// Frees the stream.
static void wander(weft_stream *stream, weft_slice text) {
    int64_t at = 0, len = (int64_t)text.len;
    for (size_t round = 0; round < rounds(2000); round++) {
        int64_t origins[] = {0, at, len}, target = (int64_t)random_below(text.len + 200) - 100;
        uint32_t whence = (uint32_t)random_below(3);
        if (target < 0) {
            CHECK_FAILS(weft_stream_seek(stream, target - origins[whence], whence, NULL), WEFT_ERR_RANGE, "position");
        } else {
            CHECK_SEEK(stream, target - origins[whence], whence, at = target);
            CHECK_INT(weft_stream_offset(stream), at);
        }
        for (size_t reads = random_below(4); reads > 0; reads--) {
            weft_slice got;
            bool is_line = random_below(2);
            weft_status status = is_line ? weft_stream_read_line(stream, 0, &got) : weft_stream_read(stream, 7, 0, &got);
            if (!CHECK_INT(status, at < len ? WEFT_OK : WEFT_NONE) || at >= len) break;
            int64_t count = is_line ? strchr(text.ptr + at, '\n') + 1 - (text.ptr + at) : len - at < 7 ? len - at : 7;
            CHECK_SLICE(got, weft_bytes(text.ptr + at, (size_t)count));
            at += count;
        }
        CHECK_SEEK(stream, 0, WEFT_SEEK_CURRENT, at);
    }
    CHECK_FAILS(weft_stream_seek(stream, 0, 3, NULL), WEFT_ERR_ARGUMENT, "unknown place 3");
    CHECK_STATUS(weft_stream_seek(stream, INT64_MIN, WEFT_SEEK_CURRENT, NULL), WEFT_ERR_RANGE);
    CHECK_OK(weft_stream_close(stream));
    CHECK_FAILS(weft_stream_seek(stream, 0, WEFT_SEEK_START, NULL), WEFT_ERR_ARGUMENT, "closed");
    weft_stream_free(stream);
}

static void readers(void) {
    static char bytes[9001];
    for (size_t i = 0; i < 9000; i++) bytes[i] = i == 8999 || !random_below(30) ? '\n' : (char)('a' + random_below(26));
    weft_slice text = weft_text(bytes);
    weft_stream *stream;
    weft_string *string;
    weft_binary *binary;
    save(text);
    CHECK_OK(weft_stream_open(path, "r", NULL, 0, &stream));
    wander(stream, text);
    FILE *file = fopen(path, "rb");
    CHECK_OK(weft_stream_from_file(file, NULL, 0, &stream));
    wander(stream, text);
    fclose(file);
    CHECK_OK(weft_string_new(text, &string));
    CHECK_OK(weft_string_reader(string, 0, &stream));
    weft_string_free(string);
    wander(stream, text);
    CHECK_OK(weft_binary_new(text, &binary));
    CHECK_OK(weft_binary_reader(binary, NULL, 0, &stream));
    wander(stream, text);

    CHECK_OK(weft_binary_reader(binary, NULL, 0, &stream));
    CHECK_OK(weft_binary_clear(binary));
    CHECK_OK(weft_binary_append(binary, LITERAL("new")));
    CHECK_FAILS(weft_stream_seek(stream, 5, WEFT_SEEK_START, NULL), WEFT_ERR_RANGE, "trimmed");
    CHECK_SEEK(stream, -2, WEFT_SEEK_END, 9001);
    CHECK_READ(stream, 2, "ew");
    weft_stream_free(stream);

    CHECK_OK(weft_binary_writer(binary, NULL, 0, &stream));
    CHECK_FAILS(weft_stream_seek(stream, 0, WEFT_SEEK_START, NULL), WEFT_ERR_IO, "cannot seek");
    CHECK_OK(weft_stream_write(stream, LITERAL("still open")));
    weft_stream_free(stream);
    weft_binary_free(binary);
}

static void text(void) {
    weft_stream *stream;
    save(LITERAL("\xff\xfe" "a\0\r\0\n\0b\0\n\0"));
    CHECK_OK(weft_stream_open(path, "r", NULL, 0, &stream));
    CHECK_LINE(stream, WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR, "a");
    CHECK_SEEK(stream, 0, WEFT_SEEK_CURRENT, 8);
    CHECK_SEEK(stream, 0, WEFT_SEEK_START, 0);
    CHECK_LINE(stream, 0, "a\r\n");
    CHECK_SEEK(stream, -4, WEFT_SEEK_END, 8);
    CHECK_LINE(stream, 0, "b\n");
    weft_stream_free(stream);
}

static void writers(void) {
    weft_stream *stream;
    CHECK_OK(weft_stream_open(path, "w", NULL, 0, &stream));
    CHECK_OK(weft_stream_write(stream, LITERAL("?? body")));
    CHECK_SEEK(stream, 0, WEFT_SEEK_CURRENT, 7);
    // Past 4 GiB, where a 32-bit offset would wrap. Nothing is written there.
    CHECK_SEEK(stream, INT64_C(5) << 30, WEFT_SEEK_CURRENT, (INT64_C(5) << 30) + 7);
    CHECK_SEEK(stream, 0, WEFT_SEEK_START, 0);
    CHECK_OK(weft_stream_write(stream, LITERAL("04")));
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);

    FILE *file = fopen(path, "r+b");
    CHECK_OK(weft_stream_from_file(file, NULL, 0, &stream));
    CHECK_READ(stream, 3, "04 ");
    CHECK_OK(weft_stream_write(stream, LITERAL("B")));
    CHECK_READ(stream, 1, "o");
    CHECK_OK(weft_stream_write(stream, LITERAL("D")));
    CHECK_SEEK(stream, -6, WEFT_SEEK_CURRENT, 0);
    CHECK_READ(stream, WEFT_ALL, "04 BoDy");
    weft_stream_free(stream);
    fclose(file);
}

int main(void) {
    unique_name(path, sizeof path, "seek");
    readers();
    text();
    writers();
    CHECK(remove(path) == 0);
    return finish();
}
