// Streams over paths, FILEs, pipes and the standard streams, in a folder of the test's own.
// Needs: glibc

#include "stream_source.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

static weft_stream *open_stream(const char *path, const char *mode, const char *codec) {
    weft_stream *stream;
    CHECK_OK(weft_stream_open(path, mode, codec, 0, &stream));
    return stream;
}

static weft_stream *over(FILE *file, const char *codec) {
    weft_stream *stream;
    CHECK_OK(weft_stream_from_file(file, codec, 0, &stream));
    return stream;
}

static weft_slice contents(const char *path) {
    static char bytes[1 << 18];
    FILE *file = fopen(path, "rb");
    size_t len = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    return weft_bytes(bytes, len);
}

static void save(const char *mode, const char *codec, weft_slice text) {
    weft_stream *stream = open_stream("foo.txt", mode, codec);
    CHECK_OK(weft_stream_write_text(stream, text));
    weft_stream_free(stream);
}

static void paths(void) {
    // Gura's `open('foo.txt', 'w').printf(…)`.
    weft_stream *stream = open_stream("foo.txt", "wx", NULL);
    CHECK_OK(weft_stream_format(stream, LITERAL("x = %d, y = %d\n"), WEFT_ARGS(3, 4)));
    CHECK_OK(weft_stream_flush(stream));
    CHECK_TEXT(contents("foo.txt"), "x = 3, y = 4\n");
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);

    save("wb", "utf-16", LITERAL("a\r\n"));
    save("a", "utf-16", LITERAL("é"));
    CHECK_TEXT(contents("foo.txt"), "\xff\xfe" "a\0\r\0\n\0\xe9\0");
    save("w", "utf-16be", LITERAL("\xef\xbb\xbf" "a\r\n"));
    save("ab", "utf-16", LITERAL("é"));
    stream = open_stream("foo.txt", "rb", NULL);
    CHECK_LINE(stream, WEFT_STREAM_CHOP, "a");
    CHECK_LINE(stream, WEFT_STREAM_CHOP, "é");
    weft_stream_free(stream);
    save("w", "jis", LITERAL("日"));
    CHECK_TEXT(contents("foo.txt"), "\x1b$BF|\x1b(B");

    // Writes smaller and larger than the buffer keep their order.
    static char noise[200000];
    for (size_t i = 0; i < sizeof noise; i++) noise[i] = (char)random_bits();
    stream = open_stream("foo.txt", "w", NULL);
    for (size_t at = 0, len; at < sizeof noise; at += len) {
        len = random_below(20) ? random_below(3000) : 40000;
        if (len > sizeof noise - at) len = sizeof noise - at;
        CHECK_OK(weft_stream_write(stream, weft_bytes(noise + at, len)));
    }
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);
    CHECK_SLICE(contents("foo.txt"), weft_bytes(noise, sizeof noise));
}

static void refused_paths(void) {
    weft_stream *stream;
    char long_path[2000] = "";
    CHECK_FAILS(weft_stream_open("no/such%s", "r", NULL, 0, &stream), WEFT_ERR_IO, "no/such%s: cannot open: No such file");
    CHECK_FAILS(weft_stream_open(".", "r", NULL, 0, &stream), WEFT_ERR_IO, ".: cannot open: Is a directory");
    CHECK_FAILS(weft_stream_open(".", "w", NULL, 0, &stream), WEFT_ERR_IO, "Is a directory");
    while (strlen(long_path) < 1900) strcat(long_path, "é/");
    CHECK_FAILS(weft_stream_open(strcat(long_path, "end"), "r", NULL, 0, &stream), WEFT_ERR_IO, "é/end: cannot open: No such");

    // None of these may empty the file.
    save("w", "latin1", LITERAL("é"));
    CHECK_FAILS(weft_stream_open("foo.txt", "wx", NULL, 0, &stream), WEFT_ERR_IO, "File exists");
    CHECK_FAILS(weft_stream_open("foo.txt", "w+", NULL, 0, &stream), WEFT_ERR_ARGUMENT, "unknown mode 'w+'");
    CHECK_FAILS(weft_stream_open("foo.txt", "w", "klingon", 0, &stream), WEFT_ERR_ARGUMENT, "klingon");
    CHECK_FAILS(weft_stream_open("foo.txt", "w", NULL, 2, &stream), WEFT_ERR_ARGUMENT, "flags");
    CHECK_FAILS(weft_stream_open("foo.txt", "w", NULL, 0, NULL), WEFT_ERR_ARGUMENT, "out");
    CHECK_FAILS(weft_stream_open("foo.txt", NULL, NULL, 0, &stream), WEFT_ERR_ARGUMENT, "mode");
    CHECK_FAILS(weft_stream_open(NULL, "r", NULL, 0, &stream), WEFT_ERR_ARGUMENT, "path");
    CHECK_FAILS(weft_stream_from_file(NULL, NULL, 0, &stream), WEFT_ERR_ARGUMENT, "file");
    CHECK_FAILS(weft_stream_standard(3, NULL, 0, &stream), WEFT_ERR_ARGUMENT, "3");

    weft_slice line;
    stream = open_stream("foo.txt", "r", NULL);
    CHECK_FAILS(weft_stream_read_line(stream, 0, &line), WEFT_ERR_ENCODING, "foo.txt: line 1: incomplete UTF-8");
    weft_stream_free(stream);
}

static ssize_t no_space(void *cookie, const char *bytes, size_t len) {
    (void)cookie, (void)bytes, (void)len;
    errno = ENOSPC;
    return 0;
}

static void a_full_disk(void) {
    // The system takes four bytes of the write, and refuses the rest.
    struct rlimit before, tiny;
    weft_stream *stream = open_stream("foo.txt", "w", NULL);
    CHECK_OK(weft_stream_write(stream, LITERAL("too much")));
    getrlimit(RLIMIT_FSIZE, &before);
    tiny = (struct rlimit){4, before.rlim_max};
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &tiny);
    weft_status status = weft_stream_flush(stream);
    setrlimit(RLIMIT_FSIZE, &before);
    CHECK_FAILS(status, WEFT_ERR_IO, "foo.txt: cannot write: File too large");
    CHECK_FAILS(weft_stream_write(stream, LITERAL("more")), WEFT_ERR_IO, "File too large");
    CHECK_FAILS(weft_stream_close(stream), WEFT_ERR_IO, "foo.txt: an earlier failure");
    weft_stream_free(stream);
    CHECK_TEXT(contents("foo.txt"), "too ");

    static const int buffering[] = {_IOFBF, _IOLBF, _IONBF, _IOFBF};
    for (size_t i = 0; i < COUNT(buffering); i++) {
        bool host_flushes = i == 3;
        FILE *file = fopencookie(NULL, "w", (cookie_io_functions_t){.write = no_space});
        setvbuf(file, NULL, buffering[i], 1024);
        stream = over(file, NULL);
        weft_stream_write(stream, LITERAL("a"));
        weft_stream_write(stream, LITERAL("line\n"));
        if (host_flushes) fflush(file);
        CHECK_FAILS(weft_stream_close(stream), WEFT_ERR_IO, host_flushes ? "earlier output" : "No space left");
        weft_stream_free(stream);
        fclose(file);
    }
}

static void a_file_is_shared_with_the_host(void) {
    char line[16];
    FILE *file = fopen("foo.txt", "w+");
    weft_stream *stream = over(file, NULL);
    fputs("one\n", file);
    CHECK_OK(weft_stream_write_text(stream, LITERAL("two\r\né")));
    fputs("three\nfour\n", file);
    CHECK_OK(weft_stream_flush(stream));
    CHECK_TEXT(contents("foo.txt"), "one\ntwo\r\néthree\nfour\n");

    weft_slice got;
    rewind(file);
    CHECK(fgets(line, sizeof line, file) && ungetc('>', file) == '>');
    CHECK_LINE(stream, WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR, ">two");
    CHECK_OK(weft_stream_read_char(stream, &got));
    CHECK_INT(getc(file), 't');
    CHECK_READ(stream, 5, "hree\n");
    CHECK_INT(ftell(file), 17);
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);
    CHECK(fgets(line, sizeof line, file) && strcmp(line, "four\n") == 0);
    fclose(file);

    file = fopen("foo.txt", "a");
    stream = over(file, "jis");
    CHECK_FAILS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_IO, "cannot read");
    CHECK_OK(weft_stream_write_text(stream, LITERAL("日")));
    fclose(file);
    weft_stream_free(stream);
}

static int pipe_input;

static void send_bytes(weft_slice bytes) { CHECK_INT(write(pipe_input, bytes.ptr, bytes.len), bytes.len); }

// The first signals only interrupt the read.
static void on_alarm(int signal_number) {
    static volatile sig_atomic_t count;
    (void)signal_number;
    if (++count % 3 == 0 && write(pipe_input, "l\0\n\0", 4) != 4) _exit(1);
    if (count % 3) setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 2000}}, NULL);
}

// The pipe stays open, so a read that waited for more would never return.
static void ignore_alarm(int signal) { (void)signal; }

static weft_status stop(void *unused) {
    (void)unused;
    return WEFT_ERR_STOPPED;
}

static void pipes(bool by_path) {
    CHECK(mkfifo("pipe", 0600) == 0);
    pipe_input = open("pipe", O_RDWR);
    FILE *file = fopen("pipe", "r");
    weft_stream *stream = by_path ? open_stream("pipe", "r", NULL) : over(file, NULL);
    weft_slice got;
    send_bytes(LITERAL("\xff\xfe\n\0"));
    CHECK_LINE(stream, 0, "\n");
    send_bytes(LITERAL("a\0\r\0"));
    CHECK_LINE(stream, WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR, "a");
    send_bytes(LITERAL("\n\0b\0xyz"));
    CHECK_OK(weft_stream_read_char(stream, &got));
    CHECK_TEXT(got, "b");
    CHECK_OK(weft_stream_read(stream, 100, WEFT_STREAM_PARTIAL, &got));
    CHECK_TEXT(got, "xyz");
    send_bytes(LITERAL("more"));
    CHECK_OK(weft_stream_read(stream, 100, WEFT_STREAM_PARTIAL, &got));
    CHECK_TEXT(got, "more");

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
    raise(SIGALRM);
    CHECK_LINE(stream, 0, "l\n");
    CHECK(!ferror(file));

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore_alarm}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 10000}, {0, 10000}}, NULL);
    weft_set_poll(stop, NULL);
    send_bytes(LITERAL("k\0"));
    CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_ERR_STOPPED);
    weft_set_poll(NULL, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
    send_bytes(LITERAL("\n\0"));
    CHECK_LINE(stream, 0, "k\n");
    CHECK(!ferror(file));

    if (!by_path) {
        fcntl(fileno(file), F_SETFL, O_NONBLOCK);
        send_bytes(LITERAL("c"));
        CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_NEED_MORE);
        send_bytes(LITERAL("\0\n\0"));
        CHECK_LINE(stream, 0, "c\n");
    }
    close(pipe_input);
    CHECK_STATUS(weft_stream_read_line(stream, 0, &got), WEFT_NONE);
    weft_stream_free(stream);
    fclose(file);
    unlink("pipe");
}

static void standard_output(uint32_t which, FILE *file) {
    weft_stream *stream;
    int saved = dup(fileno(file)), redirected = open("foo.txt", O_WRONLY | O_TRUNC);
    CHECK_OK(weft_stream_standard(which, "latin1", 0, &stream));
    dup2(redirected, fileno(file));
    fputs("a", file);
    weft_stream_write_text(stream, LITERAL("é"));
    fputs("\nb", file);
    weft_status status = weft_stream_close(stream);
    dup2(saved, fileno(file));
    CHECK_OK(status);
    CHECK_TEXT(contents("foo.txt"), "a\xe9\nb");
    weft_stream_free(stream);
    close(saved);
    close(redirected);
}

static void standard_streams(void) {
    weft_stream *stream;
    weft_slice line;
    standard_output(WEFT_STREAM_STDOUT, stdout);
    standard_output(WEFT_STREAM_STDERR, stderr);
    CHECK(freopen("foo.txt", "r", stdin));
    CHECK_OK(weft_stream_standard(WEFT_STREAM_STDIN, NULL, 0, &stream));
    CHECK_FAILS(weft_stream_read_line(stream, 0, &line), WEFT_ERR_ENCODING, "standard input: line 1");
    CHECK_INT(getchar(), 'b');
    weft_stream_free(stream);
}

int main(void) {
    char folder[] = "stream-files-XXXXXX";
    if (!CHECK(mkdtemp(folder) && chdir(folder) == 0)) return finish();
    paths();
    refused_paths();
    a_full_disk();
    a_file_is_shared_with_the_host();
    pipes(true);
    pipes(false);
    standard_streams();
    CHECK(unlink("foo.txt") == 0 && chdir("..") == 0 && rmdir(folder) == 0);
    return finish();
}
