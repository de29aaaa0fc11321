// Lists a ZIP archive: zipls [-m PATTERN] [-c CODEC] [-s SAVE_SAMPLE_AS | FILE]
// With no FILE, it packs a small archive and lists that.

#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include <weft.h>

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { END_SIZE = 22, END64_SIZE = 56, LOCATOR_SIZE = 20, LONGEST = 0xffff, UTF8_NAME = 0x800 };

// An entry of the directory. Bit fields count from the low bit, as the order is little-endian.
#define ENTRY_SPEC \
    "< 'PK' 0x0102 _:u32 _:u11 is_utf8:u1 _:u20 _:u5 minute:u6 hour:u5 day:u5 month:u4 year:u7 _:u64 size:u32 " \
    "n:u16 e:u16 c:u16 _:bytes[12] name:bytes[n] extra:bytes[e] comment:bytes[c]"
enum { IS_UTF8, MINUTE, HOUR, DAY, MONTH, YEAR, SIZE, NAME = 10, EXTRA };

static const char *path = "the sample";
static FILE *file;
static weft_values *values;

static _Noreturn void fail(const char *cause) {
    fprintf(stderr, "zipls: %s: %s\n", path, cause);
    exit(1);
}

static void must(weft_status status) {
    if (status < 0) fail(weft_last_error());
}

static weft_layout *layout(const char *spec) {
    weft_layout *compiled;
    must(weft_layout_new(weft_text(spec), WEFT_DIALECT_WIRE, &compiled));
    return compiled;
}

// The result holds until the next read.
static weft_slice read_at(uint64_t offset, size_t len) {
    static char buffer[END_SIZE + LONGEST];
    if (fseeko(file, (off_t)offset, SEEK_SET) != 0) fail(strerror(errno));
    if (fread(buffer, 1, len, file) != len) fail(ferror(file) ? strerror(errno) : "the archive is cut short");
    return weft_bytes(buffer, len);
}

// The result holds until the next unpack. A program in a hurry would keep its compiled layouts.
static const weft_value *unpack(const char *spec, weft_slice data) {
    weft_layout *compiled = layout(spec);
    must(weft_layout_unpack(compiled, data, values, NULL));
    weft_layout_free(compiled);
    return weft_values_data(values);
}

static bool has_signature(weft_slice data, const char *signature) { return memcmp(data.ptr, signature, 4) == 0; }

// The end record is the first whose comment runs to the end of the file, or to padding. If other
// data follows, only its own offsets tell it from that of an archive stored inside a cut one.
static uint64_t find_end_record(void) {
    if (fseeko(file, 0, SEEK_END) != 0) fail(strerror(errno));
    uint64_t size = (uint64_t)ftello(file), start = size > END_SIZE + LONGEST ? size - END_SIZE - LONGEST : 0;
    weft_slice tail = read_at(start, (size_t)(size - start));
    size_t unpadded = tail.len;
    uint64_t before_other_data = UINT64_MAX;
    while (unpadded > 0 && tail.ptr[unpadded - 1] == 0) unpadded--;
    for (size_t at = 0; at + END_SIZE <= tail.len; at++) {
        weft_slice record = weft_bytes(tail.ptr + at, END_SIZE);
        if (!has_signature(record, "PK\5\6")) continue;
        const weft_value *field = unpack("< _:bytes[12] size:u32 offset:u32 comment_len:u16", record);
        uint64_t end = at + END_SIZE + field[2].data.u;
        if (end > tail.len) continue;
        if (end >= unpadded) return start + at;
        if (field[0].data.u + field[1].data.u == start + at) before_other_data = start + at;
    }
    if (before_other_data != UINT64_MAX) return before_other_data;
    fail("not a ZIP archive, or cut short: it has no end record");
}

// Counts back from the end, since data before the archive makes its stored offsets wrong.
static void find_directory(uint64_t *start, uint64_t *end) {
    *end = find_end_record();
    uint64_t size = unpack("< _:bytes[12] size:u32", read_at(*end, END_SIZE))->data.u;
    if (*end >= END64_SIZE + LOCATOR_SIZE && has_signature(read_at(*end - LOCATOR_SIZE, 4), "PK\6\7")) {
        *end -= END64_SIZE + LOCATOR_SIZE;
        if (!has_signature(read_at(*end, 4), "PK\6\6")) fail("the ZIP64 end record is damaged");
        size = unpack("< _:bytes[40] size:u64", read_at(*end, END64_SIZE))->data.u;
    }
    if (size > *end) fail("the archive is cut short: the start of its directory is missing");
    *start = *end - size;
}

// A size past 32 bits is in the entry's extra field number 1.
static uint64_t large_size(weft_slice extra) {
    for (size_t at = 0; at + 12 <= extra.len;) {
        const weft_value *field = unpack("< id:u16 len:u16 size:u64", weft_bytes(extra.ptr + at, 12));
        if (field[0].data.u == 1) return field[2].data.u;
        at += 4 + field[1].data.u;
    }
    return UINT32_MAX;
}

static weft_status escape_control(void *user, const weft_match *match, weft_binary *out) {
    weft_slice control;
    (void)user;
    must(weft_match_group(match, 0, &control));
    // In UTF-8, a control character's last byte is its code.
    return weft_binary_format(out, weft_text("\\x%02x"), WEFT_ARGS(control.ptr[control.len - 1]));
}

static void list(const weft_regex *filter, const char *codec) {
    weft_regex *controls;
    must(weft_regex_new(weft_text("\\p{Cc}"), 0, &controls));
    uint64_t start, end;
    find_directory(&start, &end);
    weft_layout *entry_layout = layout(ENTRY_SPEC);
    weft_values *entry;
    weft_stream *directory;
    must(weft_values_new(&entry));
    must(weft_stream_from_file(file, NULL, 0, &directory));
    must(weft_stream_seek(directory, (int64_t)start, WEFT_SEEK_START, NULL));
    while (weft_stream_offset(directory) < end) {
        weft_status status = weft_stream_unpack(directory, entry_layout, entry);
        if (status == WEFT_ERR_IO) must(status);
        if (status != WEFT_OK || weft_stream_offset(directory) > end) fail("the archive's directory is damaged");
        const weft_value *field = weft_values_data(entry);
        uint64_t size = field[SIZE].data.u == UINT32_MAX ? large_size(field[EXTRA].data.s) : field[SIZE].data.u;

        weft_string *name, *shown;
        must(weft_string_decode(field[NAME].data.s, field[IS_UTF8].data.u ? "utf-8" : codec, WEFT_CODEC_REPLACE, &name));
        weft_status found = filter ? weft_regex_find(filter, weft_string_view(name), 0, 0, NULL, 0) : WEFT_OK;
        must(found);
        if (found == WEFT_OK) {
            must(weft_regex_substitute_with(controls, weft_string_view(name), escape_control, NULL, WEFT_ALL, 0, &shown, NULL));
            must(weft_printf("%10u  %u-%02u-%02u %02u:%02u  %s\n", size, 1980 + field[YEAR].data.u, field[MONTH], field[DAY],
                             field[HOUR], field[MINUTE], shown));
            weft_string_free(shown);
        }
        weft_string_free(name);
    }
    weft_stream_free(directory);
    weft_values_free(entry);
    weft_layout_free(entry_layout);
    weft_regex_free(controls);
}

static uint32_t crc32(const char *text) {
    uint32_t crc = UINT32_MAX;
    for (; *text; text++) {
        crc ^= (unsigned char)*text;
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
}

static weft_binary *pack_sample(void) {
    static const char *const files[][2] = {{"hello.txt", "Hello!\n"}, {"docs/résumé.txt", "Weaver\n"}, {"日本語.txt", "こんにちは\n"}};
    enum { COUNT = 3, NOON = 12 << 11, NEW_YEAR = (2026 - 1980) << 9 | 1 << 5 | 1 };
    weft_layout *local = layout("< 'PK' 0x0304 0x1400 flags:u16 _:u16 time:u16 date:u16 crc:u32 n:u32 size:u32 m:u16 _:u16 text[m] bytes[n]");
    weft_layout *central = layout("< 'PK' 0x0102 0x14001400 flags:u16 _:u16 time:u16 date:u16 crc:u32 u32 u32 m:u16 _:bytes[12] offset:u32 text[m]");
    weft_layout *end = layout("< 'PK' 0x0506 _:u32 u16 u16 size:u32 offset:u32 _:u16");
    weft_binary *archive, *directory;
    must(weft_binary_new(weft_text(""), &archive));
    must(weft_binary_new(weft_text(""), &directory));
    for (int i = 0; i < COUNT; i++) {
        const char *name = files[i][0], *text = files[i][1];
        size_t len = strlen(text);
        // A length that is nil is worked out.
        weft_value nil = weft_value_nil();
        must(weft_binary_pack(directory, central, WEFT_ARGS(UTF8_NAME, NOON, NEW_YEAR, crc32(text), len, len, nil, weft_binary_len(archive), name)));
        must(weft_binary_pack(archive, local, WEFT_ARGS(UTF8_NAME, NOON, NEW_YEAR, crc32(text), nil, len, nil, name, text)));
    }
    must(weft_binary_pack(directory, end, WEFT_ARGS(COUNT, COUNT, weft_binary_len(directory), weft_binary_len(archive))));
    must(weft_binary_append(archive, weft_binary_view(directory)));
    weft_binary_free(directory);
    weft_layout_free(local);
    weft_layout_free(central);
    weft_layout_free(end);
    return archive;
}

int main(int argc, char **argv) {
    const char *pattern = NULL, *codec = "cp437", *save = NULL;
    for (int option; (option = getopt(argc, argv, "m:c:s:")) != -1;) {
        if (option == '?') return 1;
        *(option == 'm' ? &pattern : option == 'c' ? &codec : &save) = optarg;
    }
    if (argc - optind > 1) {
        fprintf(stderr, "usage: zipls [-m PATTERN] [-c CODEC] [-s SAVE_SAMPLE_AS | FILE]\n");
        return 1;
    }
    weft_regex *filter = NULL;
    if ((pattern && weft_regex_new(weft_text(pattern), 0, &filter) < 0) || weft_codec_lookup(codec, &codec) < 0) {
        fprintf(stderr, "zipls: %s\n", weft_last_error());
        return 1;
    }
    if (optind < argc) {
        if (!(file = fopen(path = argv[optind], "rb"))) fail(strerror(errno));
    } else {
        weft_binary *sample = pack_sample();
        file = save ? fopen(path = save, "w+bx") : tmpfile();
        if (!file || fwrite(weft_binary_view(sample).ptr, weft_binary_len(sample), 1, file) != 1) fail(strerror(errno));
        weft_binary_free(sample);
    }
    must(weft_values_new(&values));
    list(filter, codec);
    if (fflush(stdout) != 0) fail(strerror(errno));
    weft_values_free(values);
    weft_regex_free(filter);
    return fclose(file) != 0;
}
