// Lists the chunks of a PNG file while it arrives on standard input, holding none of its pixels.
//
//     frames [BYTES_A_READ] < picture.png

#define _POSIX_C_SOURCE 200809L

#include <weft.h>

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { CRC_LEN = 4, IHDR_LEN = 13, LARGEST_READ = 65536 };

typedef struct {
    enum { SIGNATURE, HEADER, IMAGE_HEADER, PAYLOAD, DONE } expects;
    weft_pointer *pointer;
    weft_layout *header, *image_header;
    weft_values *values;
    // The chunk being read.
    uint64_t offset, len, width, height;
    char type[5];
} parser;

static void fail(const char *reason, uint64_t offset) {
    fprintf(stderr, "frames: %s, at offset %llu\n", reason, (unsigned long long)offset);
    exit(1);
}

static void must(weft_status status) {
    if (status == WEFT_OK) return;
    fprintf(stderr, "frames: %s\n", weft_last_error());
    exit(1);
}

// Takes one step, or none if its bytes have not arrived.
static weft_status step(parser *png) {
    weft_status status;
    weft_slice bytes;
    const weft_value *field;
    switch (png->expects) {
    case SIGNATURE:
        if ((status = weft_pointer_read(png->pointer, 8, &bytes))) return status;
        if (memcmp(bytes.ptr, "\x89PNG\r\n\x1a\n", 8) != 0) fail("not a PNG file", 0);
        png->expects = HEADER;
        return WEFT_OK;
    case HEADER:
        png->offset = weft_pointer_index(png->pointer);
        if ((status = weft_pointer_unpack(png->pointer, png->header, png->values))) return status;
        field = weft_values_data(png->values);
        png->len = field[0].data.u;
        memcpy(png->type, field[1].data.s.ptr, 4);
        if (strspn(png->type, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz") != 4) {
            fail("a chunk's type is not four letters", png->offset);
        }
        if (strcmp(png->type, "IHDR") == 0) {
            if (png->len != IHDR_LEN) fail("IHDR has the wrong length", png->offset);
            png->expects = IMAGE_HEADER;
            return WEFT_OK;
        }
        png->expects = PAYLOAD;
        return weft_pointer_skip(png->pointer, (int64_t)png->len + CRC_LEN);
    case IMAGE_HEADER:
        if ((status = weft_pointer_unpack(png->pointer, png->image_header, png->values))) return status;
        field = weft_values_data(png->values);
        png->width = field[0].data.u;
        png->height = field[1].data.u;
        png->expects = PAYLOAD;
        return weft_pointer_skip(png->pointer, CRC_LEN);
    default:
        // The pointer has gone ahead: peeking at no bytes waits for the data to reach it.
        if ((status = weft_pointer_peek(png->pointer, 0, &bytes))) return status;
        png->expects = strcmp(png->type, "IEND") == 0 ? DONE : HEADER;
        return strcmp(png->type, "IHDR") == 0
                   ? weft_printf("%10d %s %10d %dx%d\n", png->offset, png->type, png->len, png->width, png->height)
                   : weft_printf("%10d %s %10d\n", png->offset, png->type, png->len);
    }
}

int main(int argc, char **argv) {
    static char packet[LARGEST_READ];
    char *end = "";
    long read_size = argc > 1 ? strtol(argv[1], &end, 10) : LARGEST_READ;
    if (argc > 2 || *end || read_size < 1) {
        fprintf(stderr, "usage: frames [BYTES_A_READ] < picture.png\n");
        return 2;
    }
    if (read_size > LARGEST_READ) read_size = LARGEST_READ;

    parser png = {.expects = SIGNATURE};
    weft_binary *input;
    must(weft_binary_new(weft_text(""), &input));
    must(weft_pointer_new(input, 0, &png.pointer));
    must(weft_layout_new(weft_text(">I {binary}4s"), WEFT_DIALECT_GURA, &png.header));
    must(weft_layout_new(weft_text(">2I 5x"), WEFT_DIALECT_GURA, &png.image_header));
    must(weft_values_new(&png.values));

    while (png.expects != DONE) {
        weft_status status = step(&png);
        if (status == WEFT_ERR_TRUNCATED) fail(png.expects == SIGNATURE ? "not a PNG file" : "the file is cut short", png.offset);
        if (status != WEFT_NEED_MORE) {
            must(status);
            continue;
        }
        fflush(stdout);
        ssize_t len = read(STDIN_FILENO, packet, (size_t)read_size);
        if (len < 0 && errno == EINTR) continue;
        if (len < 0) fail(strerror(errno), png.offset);
        must(weft_binary_trim(input, png.pointer));
        must(len > 0 ? weft_binary_append(input, weft_bytes(packet, (size_t)len)) : weft_binary_freeze(input));
    }

    weft_values_free(png.values);
    weft_layout_free(png.image_header);
    weft_layout_free(png.header);
    weft_pointer_free(png.pointer);
    weft_binary_free(input);
    if (fflush(stdout) != 0 || ferror(stdout)) fail("cannot write the list", png.offset);
    return 0;
}
