// A cancelled thread finishes its call, and goes at its next cancellation point outside weft.
// Needs: glibc

#include "stream_source.h"

#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

static int ends[2];
static char path[64];
static sem_t has_started;
static bool has_returned;

static void *cancelled_thread(void *work) {
    pthread_cancel(pthread_self());
    (*(void (**)(void))work)();
    has_returned = true;
    pthread_testcancel();
    return NULL;
}

// No CHECK here, as its count would race with the new thread's.
static void start(pthread_t *thread, void *(*body)(void *), void *argument) {
    if (pthread_create(thread, NULL, body, argument) != 0) abort();
}

static void check_goes_after_returning(pthread_t thread) {
    void *result;
    bool has_joined = pthread_join(thread, &result) == 0;
    CHECK(has_joined && result == PTHREAD_CANCELED && has_returned);
    has_returned = false;
}

// With the request pending from the start, any cancellation point in `work` would act on it.
static void run_cancelled(void (*work)(void)) {
    pthread_t thread;
    start(&thread, cancelled_thread, &work);
    check_goes_after_returning(thread);
}

static void use_paths(void) {
    weft_stream *stream;
    for (int i = 0; i < 2; i++) {
        CHECK_OK(weft_stream_open(path, "a", "utf-16", 0, &stream));
        CHECK_OK(weft_stream_write_text(stream, LITERAL("a\n")));
        if (i) CHECK_OK(weft_stream_close(stream));
        weft_stream_free(stream);
    }
    CHECK_OK(weft_stream_open(path, "r", NULL, 0, &stream));
    CHECK_LINE(stream, 0, "a\n");
    CHECK_OK(weft_stream_seek(stream, 0, WEFT_SEEK_START, NULL));
    weft_stream_free(stream);
    CHECK_STATUS(weft_stream_open(".", "r", NULL, 0, &stream), WEFT_ERR_IO);
}

static void print(void) {
    weft_stream *stream;
    for (int i = 0; i < 100; i++) CHECK_OK(weft_printf("%500d\n", i));
    CHECK_OK(weft_stream_standard(WEFT_STREAM_STDOUT, NULL, 0, &stream));
    CHECK_OK(weft_stream_write(stream, LITERAL("last\n")));
    CHECK_OK(weft_stream_seek(stream, 0, WEFT_SEEK_END, NULL));
    CHECK_OK(weft_stream_close(stream));
    weft_stream_free(stream);
}

static void point(void *user) { (void)user, pthread_testcancel(); }
static weft_status flush(void *user) { return point(user), WEFT_OK; }
static weft_status give(void *user, void *room, size_t capacity, size_t *len) { return (void)room, (void)capacity, (void)len, flush(user); }
static weft_status take(void *user, weft_slice bytes, size_t *len) { return (void)bytes, (void)len, flush(user); }
static weft_status replace(void *user, const weft_match *match, weft_binary *out) { return (void)match, (void)out, flush(user); }

static void call_back(void) {
    weft_stream_callbacks callbacks = {sizeof callbacks, give, take, flush, point};
    weft_stream *stream;
    weft_slice line;
    CHECK_OK(weft_stream_from_callbacks(&callbacks, NULL, NULL, 0, &stream));
    CHECK_STATUS(weft_stream_read_line(stream, 0, &line), WEFT_NONE);
    CHECK_OK(weft_stream_write(stream, LITERAL("a")));
    weft_stream_free(stream);

    weft_binary *binary;
    CHECK_OK(weft_binary_new(LITERAL(""), &binary));
    CHECK_OK(weft_binary_append_object(binary, NULL, 1, point));
    weft_binary_free(binary);

    // Long enough that the search builds all that it can.
    weft_regex *regex;
    weft_string *unit, *subject, *replaced;
    CHECK_OK(weft_string_new(LITERAL("some words ending in nothing much 12345 "), &unit));
    CHECK_OK(weft_string_repeat(unit, rounds(20000), &subject));
    CHECK_OK(weft_regex_new(LITERAL("(\\w+ing|\\d{3})\\s+\\pL"), 0, &regex));
    CHECK_OK(weft_regex_substitute_with(regex, weft_string_view(subject), replace, NULL, WEFT_ALL, 0, &replaced, NULL));
    weft_regex_free(regex);
    weft_string_free(replaced);
    weft_string_free(subject);
    weft_string_free(unit);
}

static void *wait_for_a_line(void *stream) {
    sem_post(&has_started);
    CHECK_LINE(stream, 0, "late\n");
    has_returned = true;
    pthread_testcancel();
    return NULL;
}

static void cancel_a_waiting_thread(void) {
    CHECK(pipe(ends) == 0 && sem_init(&has_started, 0, 0) == 0);
    FILE *file = fdopen(ends[0], "r");
    weft_stream *stream;
    pthread_t thread;
    CHECK_OK(weft_stream_from_file(file, "utf-8", 0, &stream));
    start(&thread, wait_for_a_line, stream);
    sem_wait(&has_started);
    usleep(10000);
    pthread_cancel(thread);
    bool has_sent = write(ends[1], "late\nnext\n", 10) == 10;
    check_goes_after_returning(thread);
    CHECK(has_sent && ftrylockfile(file) == 0);
    funlockfile(file);
    CHECK_LINE(stream, 0, "next\n");
    weft_stream_free(stream);
    fclose(file);
    close(ends[1]);
}

int main(void) {
    unique_name(path, sizeof path, "cancel");
    run_cancelled(use_paths);
    FILE *real_stdout = stdout;
    stdout = fopen(path, "w");
    run_cancelled(print);
    CHECK_INT(ftell(stdout), 100 * 501 + 5);
    fclose(stdout);
    stdout = real_stdout;
    run_cancelled(call_back);
    cancel_a_waiting_thread();
    CHECK(remove(path) == 0);
    return finish();
}
