// Another regex engine behind weft's own terms, and comparing a search with it. It is C and C++.

#ifndef REGEX_PEER_H
#define REGEX_PEER_H

#include <weft.h>

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    // NULL if it refuses the pattern. The flags are weft's, the dialect among them.
    void *(*compile)(weft_slice pattern, uint32_t flags);
    size_t (*group_count)(void *compiled);
    // Fills in every group. WEFT_ERR_LIMIT says that it gave up.
    weft_status (*find)(void *compiled, weft_slice subject, size_t from, uint32_t flags, weft_span *spans);
    void (*release)(void *compiled);
} regex_peer;

typedef struct {
    weft_slice subject;
    size_t from;
    uint32_t flags;
    // How many groups to compare.
    size_t count;
    // Each has room for every group.
    weft_span *expected, *actual;
    weft_status expected_status, actual_status;
} regex_trial;

// Searches with both. They agree, too, if the peer gives up.
static inline bool trial_agrees(regex_trial *trial, const weft_regex *regex, const regex_peer *peer, void *compiled) {
    trial->expected_status = peer->find(compiled, trial->subject, trial->from, trial->flags, trial->expected);
    if (trial->expected_status == WEFT_ERR_LIMIT) return true;
    trial->actual_status = weft_regex_find(regex, trial->subject, trial->from, trial->flags, trial->actual, trial->count);
    if (trial->actual_status != trial->expected_status) return false;
    return trial->actual_status != WEFT_OK || memcmp(trial->actual, trial->expected, trial->count * sizeof(weft_span)) == 0;
}

static inline void show_quoted(weft_slice text) {
    enum { LONGEST = 400 };
    fputc('"', stderr);
    for (size_t i = 0; i < text.len && i < LONGEST; i++) {
        unsigned char byte = (unsigned char)text.ptr[i];
        fprintf(stderr, byte >= ' ' && byte != 0x7f ? "%c" : "<%02x>", byte);
    }
    fputs(text.len > LONGEST ? "...\"" : "\"", stderr);
}

static inline void show_outcome(const char *name, weft_status status, const weft_span *spans, size_t count) {
    fprintf(stderr, "    %s: %s", name, weft_status_name(status));
    for (size_t i = 0; status == WEFT_OK && i < count; i++) {
        if (spans[i].start != SIZE_MAX) fprintf(stderr, " %zu:%zu-%zu", i, spans[i].start, spans[i].end);
    }
    fprintf(stderr, " %s\n", status < 0 ? weft_last_error() : "");
}

static inline void show_trial(const regex_trial *trial, const regex_peer *peer, weft_slice pattern, uint32_t flags) {
    fputs("    ", stderr);
    show_quoted(pattern);
    fprintf(stderr, " with flags %u on ", (unsigned)(flags | trial->flags));
    show_quoted(trial->subject);
    fprintf(stderr, " from %zu\n", trial->from);
    show_outcome(peer->name, trial->expected_status, trial->expected, trial->count);
    show_outcome("weft", trial->actual_status, trial->actual, trial->count);
}

#endif
