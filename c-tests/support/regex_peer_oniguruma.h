// Oniguruma as a peer, with every group capturing, as editors have it.

#ifndef REGEX_PEER_ONIGURUMA_H
#define REGEX_PEER_ONIGURUMA_H

#include "regex_peer.h"

#include <oniguruma.h>

// Why the last pattern was refused.
static int oniguruma_refusal;

// `patience` is how often a search may backtrack.
static inline void start_oniguruma(unsigned long patience) {
    OnigEncoding encodings[] = {ONIG_ENCODING_UTF8, ONIG_ENCODING_ASCII};
    onig_initialize(encodings, 2);
    onig_set_retry_limit_in_search(patience);
    onig_set_match_stack_limit_size(1 << 20);
}

static inline OnigRegex compile_with_oniguruma(weft_slice pattern, uint32_t flags, OnigSyntaxType *syntax) {
    OnigOptionType options = ONIG_OPTION_CAPTURE_GROUP;
    options |= flags & WEFT_REGEX_ICASE ? ONIG_OPTION_IGNORECASE : 0;
    options |= flags & WEFT_REGEX_DOTALL ? ONIG_OPTION_MULTILINE : 0;
    options |= flags & WEFT_REGEX_EXTENDED ? ONIG_OPTION_EXTEND : 0;
    options |= flags & WEFT_REGEX_ASCII ? ONIG_OPTION_POSIX_IS_ASCII : 0;
    OnigEncoding encoding = flags & WEFT_REGEX_BYTES ? ONIG_ENCODING_ASCII : ONIG_ENCODING_UTF8;
    const OnigUChar *text = (const OnigUChar *)pattern.ptr;
    OnigRegex compiled;
    OnigErrorInfo error;
    oniguruma_refusal = onig_new(&compiled, text, text + pattern.len, options, encoding, syntax, &error);
    return oniguruma_refusal == ONIG_NORMAL ? compiled : NULL;
}

static inline void *oniguruma_peer_compile(weft_slice pattern, uint32_t flags) {
    return compile_with_oniguruma(pattern, flags, ONIG_SYNTAX_ONIGURUMA);
}

static inline size_t oniguruma_peer_group_count(void *compiled) {
    return 1 + (size_t)onig_number_of_captures((OnigRegex)compiled);
}

static inline weft_status oniguruma_peer_find(void *opaque, weft_slice subject, size_t from, uint32_t flags, weft_span *spans) {
    OnigRegex compiled = (OnigRegex)opaque;
    const OnigUChar *start = (const OnigUChar *)subject.ptr, *end = start + subject.len;
    OnigOptionType options = (flags & WEFT_REGEX_NOT_BOL ? ONIG_OPTION_NOTBOL : 0) | (flags & WEFT_REGEX_NOT_EOL ? ONIG_OPTION_NOTEOL : 0);
    OnigRegion region;
    onig_region_init(&region);
    int found = flags & WEFT_REGEX_ANCHORED ? onig_match(compiled, start, end, start + from, &region, options)
                                            : onig_search(compiled, start, end, start + from, end, &region, options);
    for (int i = 0; found >= 0 && i < region.num_regs; i++) {
        spans[i].start = (size_t)region.beg[i];
        spans[i].end = (size_t)region.end[i];
        // It may fail to undo a group in a counted repeat, and then has no answer to compare with.
        if (region.beg[i] > region.end[i]) found = ONIG_ABORT;
    }
    onig_region_free(&region, 0);
    return found >= 0 ? WEFT_OK : found == ONIG_MISMATCH ? WEFT_NONE : WEFT_ERR_LIMIT;
}

static inline void oniguruma_peer_release(void *compiled) { onig_free((OnigRegex)compiled); }

static const regex_peer oniguruma_peer = {"Oniguruma", oniguruma_peer_compile, oniguruma_peer_group_count,
                                          oniguruma_peer_find, oniguruma_peer_release};

#endif
