// Codecs keep their tables without a lock or the heap, and conversion into a buffer allocates nothing.

#include "check.h"
#include "heap.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static char text[3000], bytes[20000], back[60000];

static bool reads_back(const char *codec, const char *word) {
    char code[32], again[32];
    size_t len;
    return weft_slice_encode(weft_text(word), codec, 0, code, sizeof code, &len) == WEFT_OK &&
           weft_slice_decode(weft_bytes(code, len), codec, 0, again, sizeof again, &len) == WEFT_OK &&
           same_slice(weft_bytes(again, len), weft_text(word));
}

static bool all_read_back(void) { return reads_back("euc-jp", "丨日") && reads_back("big5-hkscs", "啲中") && reads_back("gbk", "中文"); }

static void *use_codecs(void *result) {
    *(bool *)result = all_read_back();
    return NULL;
}

// Forks again and again while a thread first uses the codecs. A child that hangs is ended by its alarm.
static int fork_during_first_use(void) {
    pthread_t thread;
    bool held = false;
    int status, failures = pthread_create(&thread, NULL, use_codecs, &held);
    for (int i = 0; i < 8; i++) {
        if (fork() != 0) continue;
        alarm(20);
        _exit(!all_read_back());
    }
    for (int i = 0; i < 8; i++) failures += wait(&status) < 0 || status != 0;
    return failures || pthread_join(thread, NULL) || !held;
}

static void nothing_is_allocated(void) {
    const char *codec;
    size_t len;
    while (strlen(text) < 2900) strcat(text, "plain é слово 日本語 丨啲 ệ 😀\n");
    heap_watch();
    for (size_t index = 0; (codec = weft_codec_name(index)); index++) {
        CHECK_OK(weft_slice_encode(weft_text(text), codec, WEFT_CODEC_REPLACE, bytes, sizeof bytes, &len));
        CHECK_OK(weft_slice_decode(weft_bytes(bytes, len), codec, 0, back, sizeof back, &len));
    }
    CHECK_OK(weft_slice_encode_hex(weft_text(text), 0, bytes, sizeof bytes, &len));
    CHECK_OK(weft_slice_decode_hex(weft_bytes(bytes, len), 0, back, sizeof back, &len));
    CHECK_OK(weft_slice_encode_base64(weft_text(text), 75, LITERAL("\n"), 0, bytes, sizeof bytes, &len));
    CHECK_OK(weft_slice_decode_base64(weft_bytes(bytes, len), 0, back, sizeof back, &len));
    CHECK_INT(heap.allocations, 0);
}

static void a_warm_converter_allocates_nothing(void) {
    weft_converter *converter;
    weft_slice out;
    CHECK_OK(weft_converter_new("latin1", "utf-16", 0, &converter));
    for (int round = 0; round < 3; round++) {
        heap_watch();
        CHECK_OK(weft_converter_feed(converter, weft_text(text), 0, &out));
    }
    CHECK_INT(heap.allocations, 0);
    weft_converter_free(converter);
}

int main(void) {
    for (int round = 0, status; round < 3; round++) {
        if (fork() == 0) _exit(fork_during_first_use());
        CHECK(wait(&status) > 0 && status == 0);
    }
    nothing_is_allocated();
    a_warm_converter_allocates_nothing();
    return finish();
}
