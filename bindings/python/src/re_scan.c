// All the matches in a subject. weft's iterator finds them, as it keeps the whole series linear. But after
// an empty match it moves on, where re first tries for a longer one at the same place.

#include "re.h"

// About a millisecond's worth.
#define MATCHES_BETWEEN_POLLS 16384

bool open_scan(scan *matches, Pattern *pattern, const subject *text) {
    *matches = (scan){.regex = regex_for(pattern, text, ANY_MATCH), .searched = text->searched, .from = text->from, .may_be_empty = pattern->may_be_empty};
    if (!matches->regex || !pattern->may_prefer_empty) return matches->regex != NULL;
    return (matches->not_empty = regex_for(pattern, text, NOT_EMPTY)) != NULL;
}

static inline weft_status next_from_iterator(scan *matches, weft_span *groups, size_t count) {
    weft_status status = WEFT_OK;
    if (!matches->iter) status = weft_regex_find_all_from(matches->regex, matches->searched, matches->from, 0, &matches->iter);
    // An item is quicker than a match, but an empty one does not say where it is.
    if (status == WEFT_OK && count == 1 && !matches->may_be_empty) {
        weft_slice found;
        if ((status = weft_iter_next(matches->iter, &found)) != WEFT_OK) return status;
        size_t start = (size_t)(found.ptr - matches->searched.ptr);
        *groups = (weft_span){start, start + found.len};
        return WEFT_OK;
    }
    if (status == WEFT_OK && !matches->match) status = weft_match_new(&matches->match);
    if (status == WEFT_OK) status = weft_iter_next_match(matches->iter, matches->match);
    for (size_t i = 0; status == WEFT_OK && i < count; i++) {
        if (weft_match_span(matches->match, i, &groups[i]) != WEFT_OK) groups[i] = (weft_span){SIZE_MAX, SIZE_MAX};
    }
    return status;
}

weft_status next_match(scan *matches, weft_span *groups, size_t count) {
    if (matches->from > matches->searched.len) return WEFT_NONE;
    weft_status status = WEFT_NONE;
    if (matches->was_empty && matches->not_empty) {
        status = weft_regex_find(matches->not_empty, matches->searched, matches->from, WEFT_REGEX_ANCHORED, groups, count);
        if (status == WEFT_OK) {
            weft_iter_free(matches->iter);
            matches->iter = NULL;
        }
    }
    if (status == WEFT_NONE) status = next_from_iterator(matches, groups, count);
    if (status == WEFT_OK) {
        matches->from = groups->end;
        matches->was_empty = groups->start == groups->end;
    }
    return status;
}

void close_scan(scan *matches) {
    weft_iter_free(matches->iter);
    weft_match_free(matches->match);
    *matches = (scan){.from = SIZE_MAX};
}

static bool grow_table(span_table *table) {
    size_t room = 2 * table->room + table->width;
    bool is_few = table->spans == table->few;
    weft_span *spans = room <= SIZE_MAX / 4 / sizeof *spans ? realloc(is_few ? NULL : table->spans, room * sizeof *spans) : NULL;
    if (!spans) return false;
    if (is_few) memcpy(spans, table->few, table->count * table->width * sizeof *spans);
    table->spans = spans;
    table->room = room;
    return true;
}

// They are all found before any object is made, so that the GIL is given up only once.
bool find_matches(span_table *table, Pattern *pattern, const subject *text, size_t most, size_t width) {
    table->spans = table->few;
    table->room = COUNT_OF(table->few);
    table->count = 0;
    table->width = width;
    scan matches;
    if (!open_scan(&matches, pattern, text)) return false;
    watch guard;
    begin_watch(&guard, text->pos < text->endpos ? text->searched.len - text->from : 0);
    weft_status status = WEFT_OK;
    while (status == WEFT_OK && table->count < most) {
        size_t used = table->count * width;
        status = used + width <= table->room || grow_table(table) ? next_match(&matches, table->spans + used, width) : WEFT_ERR_MEMORY;
        if (status == WEFT_OK && ++table->count % MATCHES_BETWEEN_POLLS == 0) status = poll_python(&guard);
    }
    close_scan(&matches);
    return end_watch(&guard, status);
}

void close_table(span_table *table) {
    if (table->spans != table->few) free(table->spans);
}
