// weft.hpp: a thread that is cancelled within a lambda finishes the call, and goes afterwards.
// Needs: glibc

#include "check.hpp"

#include <pthread.h>

static std::string written;

static void cancel_self() {
    pthread_cancel(pthread_self());
    pthread_testcancel();
}

static void in_a_replacer() {
    auto replacer = [](const weft::Match &) { return cancel_self(), "b"; };
    written = weft::Regex("a").substitute("aa", replacer).view();
}

static void in_a_stream() {
    weft::Callbacks sink;
    sink.write = [](std::string_view data) { return cancel_self(), written += data, data.size(); };
    sink.flush = cancel_self;
    weft::Stream::from_callbacks(sink).write("bb");
}

static void in_a_destructor() {
    weft::Binary().append_object(std::shared_ptr<void>(nullptr, [](void *) { cancel_self(), written = "bb"; }));
}

static void *run(void *work) {
    try {
        (*static_cast<void (**)()>(work))();
    } catch (...) {
        written = "unwound";
        throw;
    }
    pthread_testcancel();
    return nullptr;
}

int main() {
    for (void (*work)() : {in_a_replacer, in_a_stream, in_a_destructor}) {
        pthread_t thread;
        void *result = nullptr;
        written.clear();
        CHECK(pthread_create(&thread, nullptr, run, &work) == 0 && pthread_join(thread, &result) == 0);
        CHECK(result == PTHREAD_CANCELED);
        CHECK_VIEW(written, "bb");
    }
    return finish();
}
