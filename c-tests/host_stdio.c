// FILEs at their worst: sockets, full disks, old error flags and an old errno.
// Needs: glibc

#include "stream_source.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

static weft_stream *over(FILE *file) {
    weft_stream *stream;
    CHECK_OK(weft_stream_from_file(file, "utf-8", 0, &stream));
    return stream;
}

static FILE *open_socket(int *peer) {
    int ends[2];
    CHECK(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);
    *peer = ends[1];
    return fdopen(ends[0], "r+");
}

static weft_slice receive(int peer) {
    static char bytes[100];
    ssize_t len = read(peer, bytes, sizeof bytes);
    return weft_bytes(bytes, len < 0 ? 0 : (size_t)len);
}

// Stdio drops its buffer when the socket is full, whoever's call made it flush.
static void a_slow_peer(void) {
    enum { SAME_STREAM, OTHER_STREAM, HOST };
    for (int reader = SAME_STREAM; reader <= HOST; reader++) {
        int peer;
        FILE *file = open_socket(&peer);
        static char filler[4096];
        while (write(fileno(file), filler, sizeof filler) > 0) continue;
        weft_stream *stream = over(file), *other = over(file);
        weft_slice line;
        CHECK_OK(weft_stream_write(stream, LITERAL("request\n")));
        if (reader == HOST) {
            CHECK_INT(getc(file), EOF);
        } else {
            CHECK_FAILS(weft_stream_read_line(reader ? other : stream, 0, &line), WEFT_ERR_IO, "cannot write");
        }
        CHECK_STATUS(weft_stream_read_line(other, 0, &line), WEFT_NEED_MORE);
        CHECK(ferror(file));
        CHECK_FAILS(weft_stream_flush(stream), WEFT_ERR_IO, "cannot write");
        CHECK_FAILS(weft_stream_close(stream), WEFT_ERR_IO, "cannot write");
        weft_stream_free(stream);
        weft_stream_free(other);
        fclose(file);
        close(peer);
    }
}

static void a_dialogue(void) {
    int peer;
    FILE *file = open_socket(&peer);
    weft_stream *stream = over(file);
    weft_slice line;
    CHECK_INT(write(peer, "one\ntwo\n", 8), 8);
    CHECK_LINE(stream, 0, "one\n");
    CHECK_OK(weft_stream_write(stream, LITERAL("1\n")));
    CHECK_OK(weft_stream_flush(stream));
    CHECK_TEXT(receive(peer), "1\n");
    CHECK_FAILS(weft_stream_seek(stream, 0, WEFT_SEEK_START, NULL), WEFT_ERR_IO, "cannot seek: Illegal seek");
    CHECK_LINE(stream, 0, "two\n");
    CHECK_OK(weft_stream_write(stream, LITERAL("2\n")));
    CHECK_STATUS(weft_stream_read_line(stream, 0, &line), WEFT_NEED_MORE);
    CHECK_TEXT(receive(peer), "2\n");
    CHECK(!ferror(file));
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);
    fclose(file);
    close(peer);
}

static ssize_t two_lines(void *cookie, char *bytes, size_t len) {
    (void)cookie, (void)len;
    memcpy(bytes, "a\nb\n", 4);
    return 4;
}

// Takes all if the cookie points to true. Else it fails, and says why only if there is a cookie.
static ssize_t disk(void *has_room, const char *bytes, size_t len) {
    (void)bytes;
    if (has_room && *(bool *)has_room) return (ssize_t)len;
    if (has_room) errno = ENOSPC;
    return 0;
}

static ssize_t silent_failure(void *cookie, char *bytes, size_t len) {
    (void)cookie, (void)bytes, (void)len;
    return -1;
}

static void what_c_forbids(void) {
    FILE *file = fopencookie(&(bool){true}, "r+", (cookie_io_functions_t){.read = two_lines, .write = disk});
    weft_stream *stream = over(file);
    CHECK_LINE(stream, 0, "a\n");
    CHECK_FAILS(weft_stream_write(stream, LITERAL("x")), WEFT_ERR_IO, "C forbids");
    CHECK_LINE(stream, 0, "b\n");
    weft_stream_free(stream);
    fclose(file);
}

static void a_full_disk(int buffering, bool has_old_error, bool is_stdout) {
    bool has_room = false;
    FILE *file = fopencookie(&has_room, "w", (cookie_io_functions_t){.write = disk}), *real_stdout = stdout;
    setvbuf(file, NULL, buffering, 1024);
    if (has_old_error) CHECK(fputs("lost\n", file) == EOF || fflush(file) == EOF || ferror(file));
    weft_stream *stream = over(file);
    has_room = true;
    CHECK_OK(weft_stream_write(stream, LITERAL("whole\n")));
    fputs("part", file);
    has_room = false;
    if (is_stdout) {
        stdout = file;
        weft_status status = weft_printf("x\n");
        stdout = real_stdout;
        CHECK_FAILS(status, WEFT_ERR_IO, "standard output: No space left");
    } else {
        weft_status status = weft_stream_write(stream, LITERAL("x\n"));
        if (buffering != _IOFBF) CHECK_FAILS(status, WEFT_ERR_IO, "No space left");
        CHECK_FAILS(weft_stream_close(stream), WEFT_ERR_IO, "No space left");
    }
    CHECK(ferror(file));
    weft_stream_free(stream);
    fclose(file);
}

static void an_old_errno(int old) {
    FILE *file = fopencookie(NULL, "r+", (cookie_io_functions_t){.read = silent_failure, .write = disk});
    weft_stream *stream = over(file);
    weft_slice line;
    errno = old;
    CHECK_FAILS(weft_stream_read_line(stream, 0, &line), WEFT_ERR_IO, "without setting errno");
    CHECK_INT(errno, old);
    CHECK_STATUS(weft_stream_write(stream, LITERAL("x")), WEFT_ERR_IO);
    CHECK(!strstr(weft_last_error(), strerror(old)));
    weft_stream_free(stream);
    fclose(file);
}

static void to_standard_output(void) {
    FILE *real = stdout;
    char *written;
    size_t len;
    stdout = open_memstream(&written, &len);
    printf("1 ");
    CHECK_OK(weft_printf("%d ", 2));
    CHECK_STATUS(weft_printf("lost %d", "x"), WEFT_ERR_TYPE);
    printf("3");
    CHECK_OK(weft_format_stdout(LITERAL("%1000d"), WEFT_ARGS(4)));
    fclose(stdout);
    CHECK(len == 1005 && strncmp(written, "1 2 3  ", 7) == 0 && written[1004] == '4');
    free(written);

    stdout = fopen("/dev/full", "w");
    setvbuf(stdout, NULL, _IONBF, 0);
    CHECK_FAILS(weft_printf("x"), WEFT_ERR_IO, "No space left");
    fclose(stdout);
    stdout = real;
}

int main(void) {
    to_standard_output();
    a_slow_peer();
    a_dialogue();
    what_c_forbids();
    for (int has_old_error = 0; has_old_error < 2; has_old_error++) {
        for (int is_stdout = 0; is_stdout < 2; is_stdout++) {
            a_full_disk(_IOLBF, has_old_error, is_stdout);
            a_full_disk(_IONBF, has_old_error, is_stdout);
        }
        a_full_disk(_IOFBF, has_old_error, false);
    }
    an_old_errno(EINTR);
    an_old_errno(EAGAIN);
    return finish();
}
