// A thread that used weft exits after the host has closed the library. This program does not link
// weft, or closing it would do nothing.

#include <weft.h>

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), exit(1)))
#define LOADED(function) (__extension__(__typeof__(function) *) dlsym(library, #function))

static void *library;
static pthread_barrier_t meeting;

// Leaves behind what a thread can: an error's message, and the regex engines' state.
static void *use_weft(void *unused) {
    weft_regex *regex;
    weft_span groups[2];
    REQUIRE(LOADED(weft_regex_new)(weft_text("("), 0, &regex) == WEFT_ERR_SYNTAX);
    for (int backtracks = 0; backtracks < 2; backtracks++) {
        REQUIRE(LOADED(weft_regex_new)(weft_text(backtracks ? "(a|b)\\1" : "(a|b)+c"), 0, &regex) == WEFT_OK);
        REQUIRE(LOADED(weft_regex_find)(regex, weft_text("abbc"), 0, 0, groups, 2) == WEFT_OK);
        LOADED(weft_regex_free)(regex);
    }
    pthread_barrier_wait(&meeting);
    // Between the two meetings, the host closes the library.
    pthread_barrier_wait(&meeting);
    return unused;
}

int main(int argc, char **argv) {
    REQUIRE(argc == 2 && pthread_barrier_init(&meeting, NULL, 2) == 0);
    REQUIRE(!dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD));
    for (int round = 0; round < 3; round++) {
        pthread_t thread;
        REQUIRE(library = dlopen(argv[1], RTLD_NOW));
        REQUIRE(pthread_create(&thread, NULL, use_weft, NULL) == 0);
        pthread_barrier_wait(&meeting);
        REQUIRE(dlclose(library) == 0);
        // It stays mapped, since the thread may yet run its code.
        REQUIRE((library = dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD)) && dlclose(library) == 0);
        pthread_barrier_wait(&meeting);
        REQUIRE(pthread_join(thread, NULL) == 0);
    }
    return 0;
}
