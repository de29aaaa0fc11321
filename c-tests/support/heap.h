// Counts this thread's use of the heap, by standing in for glibc's allocator. Include it in one
// file of a program that runs under neither valgrind nor a sanitizer.

#ifndef HEAP_H
#define HEAP_H

#include <errno.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdlib.h>

#ifdef __cplusplus
#define HEAP_NOEXCEPT noexcept
extern "C" {
#else
#define HEAP_NOEXCEPT
#endif

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);
void __libc_free(void *);

// Volatile, because the compiler assumes that malloc changes no variable of ours.
static __thread volatile struct {
    bool watching;
    long allocations, bytes, peak_bytes;
} heap;

// Starts counting from zero.
static inline void heap_watch(void) {
    heap.allocations = heap.bytes = heap.peak_bytes = 0;
    heap.watching = true;
}

static inline void *heap_count(void *block, size_t replaced) {
    if (heap.watching && block) {
        heap.allocations = heap.allocations + 1;
        heap.bytes = heap.bytes + (long)malloc_usable_size(block) - (long)replaced;
        if (heap.bytes > heap.peak_bytes) heap.peak_bytes = heap.bytes;
    }
    return block;
}

void *malloc(size_t size) HEAP_NOEXCEPT { return heap_count(__libc_malloc(size), 0); }
void *calloc(size_t count, size_t size) HEAP_NOEXCEPT { return heap_count(__libc_calloc(count, size), 0); }

void *realloc(void *block, size_t size) HEAP_NOEXCEPT {
    size_t replaced = heap.watching ? malloc_usable_size(block) : 0;
    return heap_count(__libc_realloc(block, size), replaced);
}

int posix_memalign(void **block, size_t alignment, size_t size) HEAP_NOEXCEPT {
    return (*block = heap_count(__libc_memalign(alignment, size), 0)) ? 0 : ENOMEM;
}

void free(void *block) HEAP_NOEXCEPT {
    if (heap.watching) heap.bytes = heap.bytes - (long)malloc_usable_size(block);
    __libc_free(block);
}

#ifdef __cplusplus
}
#endif

#endif
