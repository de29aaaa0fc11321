// Runs checks as a cramped host would: in 512 MiB of address space, on a 256 KiB stack.

#ifndef CRAMPED_H
#define CRAMPED_H

#include "check.h"

#include <pthread.h>
#include <sys/resource.h>

static inline void *cramped_thread(void *checks) {
    (*(void (**)(void))checks)();
    return NULL;
}

// The cap on memory stays for the rest of the process.
static inline void run_cramped(void (*checks)(void)) {
    struct rlimit cap = {512 << 20, 512 << 20};
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
    CHECK(pthread_create(&thread, &attributes, cramped_thread, &checks) == 0 && pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&attributes);
}

#endif
