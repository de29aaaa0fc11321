// The poll callback: whose it is, what it may do, and that streams and dumps stop for it.

#include "stream_source.h"

#include <pthread.h>

static char letters[1 << 20];
static const weft_slice long_line = {letters, sizeof letters};
static weft_binary *large;

static weft_status dump_large(void) {
    weft_string *dump;
    weft_status status = weft_binary_dump(large, 0, &dump);
    CHECK((status == WEFT_OK) == (dump != NULL));
    weft_string_free(dump);
    return status;
}

static weft_status stop(void *calls) {
    ++*(int *)calls;
    return WEFT_NONE;
}

static void *dump_unpolled(void *unused) {
    CHECK_OK(dump_large());
    return unused;
}

static void it_stops_long_calls_of_its_own_thread(void) {
    int calls = 0;
    pthread_t thread;
    weft_binary *small;
    weft_string *dump;
    weft_set_poll(stop, &calls);
    CHECK(!weft_binary_new(LITERAL("abc"), &small) && !weft_binary_dump(small, 0, &dump));
    CHECK(pthread_create(&thread, NULL, dump_unpolled, NULL) == 0 && pthread_join(thread, NULL) == 0);
    CHECK_INT(calls, 0);
    CHECK_FAILS(dump_large(), WEFT_ERR_STOPPED, "poll callback");
    CHECK_INT(calls, 1);
    weft_set_poll(NULL, NULL);
    CHECK_OK(dump_large());
    weft_string_free(dump);
    weft_binary_free(small);
}

static void it_can_be_read_back(void) {
    weft_poll poll;
    void *user;
    weft_set_poll(stop, letters);
    weft_get_poll(NULL, NULL);
    weft_get_poll(&poll, &user);
    CHECK(poll == stop && user == letters);
    weft_set_poll(NULL, letters);
    weft_get_poll(&poll, &user);
    CHECK(poll == NULL && user == NULL);
}

static weft_status call_weft(void *calls) {
    if (++*(int *)calls > 1) return WEFT_OK;
    CHECK_OK(dump_large());
    CHECK_INT(*(int *)calls, 1);
    CHECK_STATUS(weft_binary_append(large, LITERAL("x")), WEFT_ERR_BUSY);
    return WEFT_OK;
}

static void it_may_call_weft_and_let_the_call_go_on(void) {
    int calls = 0;
    weft_set_poll(call_weft, &calls);
    CHECK_OK(dump_large());
    CHECK(calls > 0);
    weft_set_poll(NULL, NULL);
}

static void a_stopped_read_loses_nothing(void) {
    for (int by_line = 0; by_line < 2; by_line++) {
        channel source = {.rest = long_line, .chunk = 5000};
        weft_stream *stream = channel_stream(&source, NULL, 0);
        weft_slice read;
        int calls = 0;
        weft_set_poll(stop, &calls);
        CHECK_STATUS(by_line ? weft_stream_read_line(stream, 0, &read) : weft_stream_read(stream, WEFT_ALL, 0, &read), WEFT_ERR_STOPPED);
        CHECK(source.rest.len > 0 && weft_stream_offset(stream) == 0);
        weft_set_poll(NULL, NULL);
        CHECK_OK(weft_stream_read_line(stream, 0, &read));
        CHECK(same_slice(read, long_line));
        weft_stream_free(stream);
    }
}

static weft_status read_for_ever(void *user, void *buffer, size_t capacity, size_t *len) {
    (void)user;
    memset(buffer, 'a', *len = capacity);
    return WEFT_OK;
}

static void skipping_an_endless_line_stops(void) {
    weft_stream_callbacks callbacks = {.size = sizeof callbacks, .read = read_for_ever};
    weft_stream *stream;
    weft_slice line;
    int calls = 0;
    CHECK_OK(weft_set_thread_limit(WEFT_LIMIT_LINE_LENGTH, 100));
    CHECK_OK(weft_stream_from_callbacks(&callbacks, NULL, NULL, 0, &stream));
    CHECK_STATUS(weft_stream_read_line(stream, 0, &line), WEFT_ERR_LIMIT);
    weft_set_poll(stop, &calls);
    CHECK_STATUS(weft_stream_read_line(stream, 0, &line), WEFT_ERR_STOPPED);
    weft_set_poll(NULL, NULL);
    weft_stream_free(stream);
}

int main(void) {
    for (size_t at = 0; at < sizeof letters; at++) letters[at] = (char)('a' + at % 26);
    CHECK_OK(weft_binary_new(weft_bytes(letters, 200000), &large));
    it_stops_long_calls_of_its_own_thread();
    it_can_be_read_back();
    it_may_call_weft_and_let_the_call_go_on();
    a_stopped_read_loses_nothing();
    skipping_an_endless_line_stops();
    weft_binary_free(large);
    return finish();
}
