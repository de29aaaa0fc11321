// Lists the chunks of a PNG file while it arrives on standard input, holding none of its pixels.
//
//     frames [BYTES_A_READ] < picture.png

#define _POSIX_C_SOURCE 200809L

#include <weft.h>

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { IHDR_LEN = 13, LARGEST_READ = 65536 };

// The chunk being read.
typedef struct {
    uint32_t len, width, height;
    char type[5];
} chunk;

static weft_binary *input;
static weft_pointer *place;
static size_t read_size = LARGEST_READ;

static void fail(const char *reason, uint64_t offset) {
    fprintf(stderr, "frames: %s, at offset %llu\n", reason, (unsigned long long)offset);
    exit(1);
}

static void must(weft_status status) {
    if (status == WEFT_OK) return;
    fprintf(stderr, "frames: %s\n", weft_last_error());
    exit(1);
}

static weft_record *new_record(const char *spec, const weft_member *members, size_t count) {
    weft_layout *layout;
    weft_record *record;
    must(weft_layout_new(weft_text(spec), WEFT_DIALECT_WIRE, &layout));
    must(weft_record_new(layout, members, count, sizeof(chunk), &record));
    weft_layout_free(layout);
    return record;
}

// Reads until the record's bytes have come, or else fails with `fault`.
static void await(const weft_record *record, chunk *out, const char *fault, uint64_t offset) {
    static char packet[LARGEST_READ];
    weft_status status;
    while ((status = weft_pointer_unpack_record(place, record, out)) == WEFT_NEED_MORE) {
        fflush(stdout);
        ssize_t len = read(STDIN_FILENO, packet, read_size);
        if (len < 0 && errno == EINTR) continue;
        if (len < 0) fail(strerror(errno), offset);
        must(weft_binary_trim(input, place));
        must(len > 0 ? weft_binary_append(input, weft_bytes(packet, (size_t)len)) : weft_binary_freeze(input));
    }
    if (status != WEFT_OK) fail(fault, offset);
}

int main(int argc, char **argv) {
    char *end = "";
    long wanted = argc > 1 ? strtol(argv[1], &end, 10) : LARGEST_READ;
    if (argc > 2 || *end || wanted < 1) {
        fprintf(stderr, "usage: frames [BYTES_A_READ] < picture.png\n");
        return 2;
    }
    if (wanted < LARGEST_READ) read_size = (size_t)wanted;
    must(weft_binary_new(weft_text(""), &input));
    must(weft_pointer_new(input, 0, &place));
    const weft_member members[] = {WEFT_MEMBER(chunk, len), {offsetof(chunk, type), 4}, WEFT_MEMBER(chunk, width), WEFT_MEMBER(chunk, height)};
    weft_record *signature = new_record("0x89 'PNG' 0x0d0a1a0a", NULL, 0), *header = new_record("len:u32 type:bytes[4]", members, 2);
    weft_record *image_header = new_record("width:u32 height:u32 _:bytes[5]", members + 2, 2), *crc = new_record("_:u32", NULL, 0);

    const char *cut = "the file is cut short";
    chunk png = {0};
    uint64_t offset = 0;
    await(signature, &png, "not a PNG file", 0);
    while (strcmp(png.type, "IEND") != 0) {
        offset = weft_pointer_index(place);
        await(header, &png, cut, offset);
        if (strspn(png.type, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz") != 4) fail("a chunk's type is not four letters", offset);
        bool is_image_header = strcmp(png.type, "IHDR") == 0;
        if (is_image_header && png.len != IHDR_LEN) fail("IHDR has the wrong length", offset);
        if (is_image_header) await(image_header, &png, cut, offset);
        // The pointer goes ahead of the data, which is trimmed as it comes.
        else must(weft_pointer_skip(place, png.len));
        await(crc, &png, cut, offset);
        must(weft_printf("%10d %s %10d", offset, png.type, png.len));
        must(is_image_header ? weft_printf(" %dx%d\n", png.width, png.height) : weft_printf("\n"));
    }

    weft_record_free(signature);
    weft_record_free(header);
    weft_record_free(image_header);
    weft_record_free(crc);
    weft_pointer_free(place);
    weft_binary_free(input);
    if (fflush(stdout) != 0 || ferror(stdout)) fail("cannot write the list", offset);
    return 0;
}
