// Lines and characters of every length from each kind of source, whose vector paths must stop at a
// bad byte wherever it lies. The expected lines are those that the file was made from.

#include "stream_source.h"

enum { LINES = 1500 };
static char text[LINES * 1300];
static size_t starts[LINES + 1], line_count;
static bool is_bad[LINES];

static void make_text(void) {
    static const char *const good[] = {"a", " ", "é", "я", "語", "\xed\x9f\xbf", "😊", "\xf4\x8f\xbf\xbf"};
    static const char *const bad[] = {"\x80", "\xc3", "\xc0\x80", "\xe8\xaa", "\xed\xa0\x80", "\xf0\x9f\x98", "\xf4\x90\x80\x80", "\xff"};
    char *end = text;
    for (line_count = 0; line_count < rounds(LINES - 100) + 100; line_count++) {
        size_t count = random_below(random_below(8) ? 70 : 300), kinds = 1 + random_below(COUNT(good));
        size_t bad_at = (is_bad[line_count] = !random_below(6)) ? random_below(count + 1) : SIZE_MAX;
        for (size_t i = 0; i <= count; i++) {
            end += sprintf(end, "%s%s", i == bad_at ? bad[random_below(COUNT(bad))] : "", i == count ? "\n" : good[random_below(kinds)]);
        }
        starts[line_count + 1] = (size_t)(end - text);
    }
}

// Frees the stream. `file`, if there is one, must stay at the next line.
static void read_all(weft_stream *stream, FILE *file) {
    weft_slice got;
    for (size_t i = 0; i < line_count; i++) {
        weft_slice line = weft_bytes(text + starts[i], starts[i + 1] - starts[i]);
        if (is_bad[i]) {
            char place[32];
            snprintf(place, sizeof place, "line %d:", (int)i + 1);
            CHECK_FAILS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_ENCODING, place);
        } else if (i % 5 == 4) {
            for (size_t at = 0; at < line.len && CHECK_OK(weft_stream_read_char(stream, &got)); at += got.len) {
                unsigned char lead = (unsigned char)line.ptr[at];
                CHECK_SLICE(got, weft_bytes(line.ptr + at, 1 + (size_t)(lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0)));
            }
        } else {
            CHECK_OK(weft_stream_read_line(stream, 0, &got));
            CHECK_SLICE(got, line);
        }
        CHECK_INT(weft_stream_offset(stream), starts[i + 1]);
        if (file && i % 7 == 6) CHECK_INT(ftell(file), starts[i + 1]);
    }
    CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_NONE);
    weft_stream_free(stream);
}

int main(void) {
    char path[64];
    weft_stream *stream;
    weft_binary *binary;
    make_text();
    FILE *file = fopen(unique_name(path, sizeof path, "lines"), "w+b");
    CHECK(fputs(text, file) >= 0 && fseek(file, 0, SEEK_SET) == 0);
    CHECK_OK(weft_stream_from_file(file, "utf-8", 0, &stream));
    read_all(stream, file);
    fclose(file);
    CHECK_OK(weft_stream_open(path, "r", "utf-8", 0, &stream));
    read_all(stream, NULL);
    CHECK_OK(weft_binary_new(weft_text(text), &binary));
    CHECK_OK(weft_binary_reader(binary, "utf-8", 0, &stream));
    weft_binary_free(binary);
    read_all(stream, NULL);
    CHECK(remove(path) == 0);
    return finish();
}
