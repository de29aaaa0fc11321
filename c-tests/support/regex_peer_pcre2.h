// PCRE2 as a peer. Without WEFT_REGEX_PCRE it is set as near to the default dialect as it goes.

#ifndef REGEX_PEER_PCRE2_H
#define REGEX_PEER_PCRE2_H

#include "regex_peer.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#define PCRE2_STATIC
#include <pcre2.h>

// How many steps a search may take, and why the last pattern was refused.
static uint32_t pcre2_patience = 2000;
static int pcre2_refusal;

static inline pcre2_code *compile_with_pcre2(weft_slice pattern, uint32_t flags, uint32_t options) {
    options |= flags & WEFT_REGEX_PCRE ? 0 : PCRE2_DOLLAR_ENDONLY | PCRE2_DUPNAMES;
    options |= flags & WEFT_REGEX_BYTES ? 0 : PCRE2_UTF | PCRE2_UCP;
    options |= flags & WEFT_REGEX_ICASE ? PCRE2_CASELESS : 0;
    options |= flags & WEFT_REGEX_MULTILINE ? PCRE2_MULTILINE : 0;
    options |= flags & WEFT_REGEX_DOTALL ? PCRE2_DOTALL : 0;
    options |= flags & WEFT_REGEX_EXTENDED ? PCRE2_EXTENDED : 0;
    pcre2_compile_context *context = flags & WEFT_REGEX_ASCII ? pcre2_compile_context_create(NULL) : NULL;
    if (context) {
        uint32_t escapes = PCRE2_EXTRA_ASCII_BSD | PCRE2_EXTRA_ASCII_BSS | PCRE2_EXTRA_ASCII_BSW;
        pcre2_set_compile_extra_options(context, escapes | PCRE2_EXTRA_ASCII_POSIX | PCRE2_EXTRA_ASCII_DIGIT);
    }
    size_t offset;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)pattern.ptr, pattern.len, options, &pcre2_refusal, &offset, context);
    pcre2_compile_context_free(context);
    return code;
}

typedef struct {
    pcre2_code *code;
    pcre2_match_data *data;
    pcre2_match_context *limits;
} pcre2_pattern;

static inline void *pcre2_peer_compile(weft_slice pattern, uint32_t flags) {
    // Its optimisations have had bugs of their own, and the plain matcher is the reference.
    pcre2_code *code = compile_with_pcre2(pattern, flags, PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE | PCRE2_NO_DOTSTAR_ANCHOR);
    if (!code) return NULL;
    pcre2_pattern *compiled = (pcre2_pattern *)malloc(sizeof *compiled);
    compiled->code = code;
    compiled->data = pcre2_match_data_create_from_pattern(code, NULL);
    compiled->limits = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(compiled->limits, pcre2_patience);
    pcre2_set_heap_limit(compiled->limits, 64 << 10);
    return compiled;
}

static inline size_t pcre2_peer_group_count(void *compiled) {
    return pcre2_get_ovector_count(((pcre2_pattern *)compiled)->data);
}

static inline weft_status pcre2_peer_find(void *opaque, weft_slice subject, size_t from, uint32_t flags, weft_span *spans) {
    pcre2_pattern *compiled = (pcre2_pattern *)opaque;
    uint32_t options = flags & WEFT_REGEX_ANCHORED ? PCRE2_ANCHORED : 0;
    options |= flags & WEFT_REGEX_NOT_BOL ? PCRE2_NOTBOL : 0;
    options |= flags & WEFT_REGEX_NOT_EOL ? PCRE2_NOTEOL : 0;
    int found = pcre2_match(compiled->code, (PCRE2_SPTR)subject.ptr, subject.len, from, options, compiled->data, compiled->limits);
    if (found < 0) return found == PCRE2_ERROR_NOMATCH ? WEFT_NONE : WEFT_ERR_LIMIT;
    memcpy(spans, pcre2_get_ovector_pointer(compiled->data), pcre2_peer_group_count(opaque) * sizeof *spans);
    return WEFT_OK;
}

static inline void pcre2_peer_release(void *opaque) {
    pcre2_pattern *compiled = (pcre2_pattern *)opaque;
    pcre2_code_free(compiled->code);
    pcre2_match_data_free(compiled->data);
    pcre2_match_context_free(compiled->limits);
    free(compiled);
}

static const regex_peer pcre2_peer = {"PCRE2", pcre2_peer_compile, pcre2_peer_group_count, pcre2_peer_find, pcre2_peer_release};

#endif
