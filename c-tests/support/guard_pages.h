// Memory between two pages that fault when touched. It shows what valgrind cannot: a stray access
// by an AVX-512 kernel.

#ifndef GUARD_PAGES_H
#define GUARD_PAGES_H

#include "check.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <sys/mman.h>
#endif

typedef struct {
    char *start, *end;
} guarded;

// At least `len` bytes, which stay mapped until the process ends.
static inline guarded map_guarded(size_t len) {
#ifdef _WIN32
    size_t page = 4096, room = (len + page - 1) / page * page;
    char *block = (char *)VirtualAlloc(NULL, room + 2 * page, MEM_RESERVE, PAGE_NOACCESS);
    if (!CHECK(block && VirtualAlloc(block + page, room, MEM_COMMIT, PAGE_READWRITE))) exit(1);
#else
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (len + page - 1) / page * page;
    char *block = (char *)mmap(NULL, room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (!CHECK(block != MAP_FAILED && mprotect(block + page, room, PROT_READ | PROT_WRITE) == 0)) exit(1);
#endif
    guarded memory = {block + page, block + page + room};
    return memory;
}

#endif
