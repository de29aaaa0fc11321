// Memory between two pages that fault when touched. It shows what valgrind cannot: a stray access
// by an AVX-512 kernel.

#ifndef GUARD_PAGES_H
#define GUARD_PAGES_H

#include "check.h"

#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    char *start, *end;
} guarded;

// At least `len` bytes, which stay mapped until the process ends.
static inline guarded map_guarded(size_t len) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (len + page - 1) / page * page;
    char *block = (char *)mmap(NULL, room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (!CHECK(block != MAP_FAILED && mprotect(block + page, room, PROT_READ | PROT_WRITE) == 0)) exit(1);
    guarded memory = {block + page, block + page + room};
    return memory;
}

#endif
