// A path is UTF-8 and a file's bytes are never translated, on every system.

#include "stream_source.h"

#ifdef _WIN32
#include <wchar.h>
#endif

int main(void) {
    char path[64], name[40], bytes[260] = "\r\n\n\x1a", saved[sizeof bytes + 1];
    for (size_t i = 4; i < sizeof bytes; i++) bytes[i] = (char)i;
    snprintf(path, sizeof path, "日本語 é😊 %s", unique_name(name, sizeof name, "path"));
    weft_stream *stream;
    for (size_t half = 0; half < 2; half++) {
        CHECK_OK(weft_stream_open(path, half ? "a" : "wx", NULL, 0, &stream));
        CHECK_OK(weft_stream_write(stream, weft_bytes(bytes + half * 130, 130)));
        CHECK_OK(weft_stream_close(stream));
        weft_stream_free(stream);
    }
    CHECK_FAILS(weft_stream_open(path, "wx", NULL, 0, &stream), WEFT_ERR_IO, "File exists");

    weft_slice got;
    CHECK_OK(weft_stream_open(path, "r", NULL, 0, &stream));
    CHECK_OK(weft_stream_read(stream, WEFT_ALL, 0, &got));
    CHECK_SLICE(got, weft_bytes(bytes, sizeof bytes));
    weft_stream_free(stream);

#ifdef _WIN32
    wchar_t wide[64] = L"日本語 é😊 ";
    mbstowcs(wide + wcslen(wide), name, sizeof name);
    CHECK_FAILS(weft_stream_open("caf\xe9", "r", NULL, 0, &stream), WEFT_ERR_ENCODING, "not UTF-8");
    CHECK(_wfreopen(wide, L"r", stdin));
#else
    CHECK(freopen(path, "r", stdin));
#endif
    CHECK_OK(weft_stream_standard(WEFT_STREAM_STDIN, NULL, 0, &stream));
    CHECK_OK(weft_stream_read(stream, WEFT_ALL, 0, &got));
    CHECK_SLICE(got, weft_bytes(bytes, sizeof bytes));
    weft_stream_free(stream);
    rewind(stdin);
    CHECK_SLICE(weft_bytes(saved, fread(saved, 1, sizeof saved, stdin)), weft_bytes(bytes, sizeof bytes));
    fclose(stdin);

#ifdef _WIN32
    CHECK(_wremove(wide) == 0);
#else
    CHECK(remove(path) == 0);
#endif
    return finish();
}
