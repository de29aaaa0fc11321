// What strings and the encodings of bytes as text allocate, and what they refuse to.

#include "cramped.h"
#include "heap.h"
#include "string_check.h"

#define MIB ((size_t)1 << 20)

static weft_string *repeated(weft_slice text, size_t count) {
    weft_string *string;
    CHECK_OK(weft_string_repeat(string_of(text), count, &string));
    return string;
}

#define ALLOCATES_ONCE(call) \
    do { \
        weft_string *made; \
        heap_watch(); \
        CHECK_OK(call); \
        CHECK_INT(heap.allocations, 1); \
        weft_string_free(made); \
    } while (0)

static void a_new_string_is_one_allocation(void) {
    weft_string *text = repeated(LITERAL("Ёжик & fog\n"), 1000);
    weft_slice view = weft_string_view(text);
    ALLOCATES_ONCE(weft_string_new(view, &made));
    ALLOCATES_ONCE(weft_string_upper(text, &made));
    ALLOCATES_ONCE(weft_string_lower(text, &made));
    ALLOCATES_ONCE(weft_string_concat(text, view, &made));
    ALLOCATES_ONCE(weft_string_repeat(text, 7, &made));
    ALLOCATES_ONCE(weft_string_join(LITERAL(", "), WEFT_ARGS(view, -1.5e-300, view), &made));
    ALLOCATES_ONCE(weft_string_replace(text, LITERAL("fog"), LITERAL("туман"), WEFT_ALL, 0, &made));
    ALLOCATES_ONCE(weft_string_align(text, 50000, LITERAL("·"), 0, &made));
    ALLOCATES_ONCE(weft_string_escape_html(text, &made));
    ALLOCATES_ONCE(weft_string_encode_uri(text, 0, &made));
    ALLOCATES_ONCE(weft_base64_encode(view, 76, LITERAL("\r\n"), 0, &made));
    weft_string_free(text);
}

static void selecting_and_iterating_allocate_only_a_small_index(weft_slice unit, bool is_ascii) {
    weft_string *text = repeated(unit, 20000);
    weft_iter *iters[5];
    weft_slice part;
    size_t index;
    CHECK_OK(weft_string_each(text, 0, WEFT_ALL, 0, &iters[0]));
    CHECK_OK(weft_string_lines(text, WEFT_STRING_CHOP, &iters[1]));
    CHECK_OK(weft_string_split(text, LITERAL("A\n"), WEFT_ALL, WEFT_STRING_ICASE, &iters[2]));
    CHECK_OK(weft_string_split(text, LITERAL("a\n"), WEFT_ALL, 0, &iters[3]));
    CHECK_OK(weft_string_fold(text, 3, WEFT_STRING_BY_WIDTH, &iters[4]));
    heap_watch();
    for (size_t i = 0; i < COUNT(iters); i++) {
        size_t items = 0;
        while (weft_iter_next(iters[i], &part) == WEFT_OK) items++;
        CHECK(items > 5000);
    }
    CHECK_OK(weft_string_strip(text, 0, &part));
    CHECK_OK(weft_string_find(text, LITERAL("a\n"), 0, 0, &index));
    CHECK_OK(weft_string_find(text, LITERAL("a\n"), WEFT_ALL, WEFT_STRING_REVERSE, &index));
    CHECK_INT(heap.allocations, 0);
    for (ptrdiff_t i = 1; i < 20000; i++) CHECK_OK(weft_string_at(text, -i, &part));
    CHECK_TEXT(weft_string_right(text, 2), "a\n");
    CHECK_INT(heap.allocations, !is_ascii);
    // The allocator rounds a block up a little.
    CHECK((size_t)heap.peak_bytes <= weft_string_view(text).len / 16 + 16);
    for (size_t i = 0; i < COUNT(iters); i++) weft_iter_free(iters[i]);
    weft_string_free(text);
}

static void slices_allocate_nothing(void) {
    static char buffer[1 << 16];
    // More marks on a letter than the normaliser keeps on the stack, and a sigma that looks past them.
    weft_string *marks = repeated(LITERAL("\u0301\u0323"), 300), *string;
    CHECK_OK(weft_string_join(LITERAL("ΑΣ \ufdfa\u0301 Straße &eacute; %41 👩\u200d👧 कि\nᾯ"), WEFT_ARGS("", marks, marks), &string));
    weft_slice text = weft_string_view(string), head, tail = text;
    size_t len;
    double number;
    heap_watch();
    for (uint32_t form = WEFT_NFC; form <= WEFT_NFKD; form++) {
        for (size_t end = 0; end < 150; end++) CHECK_OK(weft_slice_normalize(weft_bytes(text.ptr + 12, end), form, buffer, sizeof buffer, &len));
        CHECK_OK(weft_slice_normalize(text, form, buffer, sizeof buffer, &len));
    }
    CHECK_OK(weft_slice_upper(text, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_lower(text, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_casefold(text, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_capitalize(text, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_replace(text, LITERAL("STRASSE"), text, WEFT_ALL, WEFT_STRING_ICASE, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_escape_html(text, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_unescape_html(text, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_encode_uri(text, 0, buffer, sizeof buffer, &len));
    CHECK_OK(weft_slice_decode_uri(text, 0, buffer, sizeof buffer, &len));
    for (uint32_t flags = 0; flags <= (WEFT_STRING_ICASE | WEFT_STRING_REVERSE); flags++) {
        CHECK_OK(weft_slice_split_once(text, weft_string_view(marks), flags, &head, &tail));
    }
    for (tail = text; weft_slice_next_cluster(&tail, &head) == WEFT_OK;) CHECK(weft_slice_width(head) <= 2);
    CHECK_OK(weft_parse_float(LITERAL("9007199254740993.00000000000000000001"), 0, &number, &len));
    CHECK_INT(heap.allocations, 0);
    weft_string_free(marks);
    weft_string_free(string);
}

// Each way to ask for about `mebibytes` of text, from one mebibyte.
static void multiplying_gives(weft_status status, const char *words, size_t mebibytes) {
    static weft_value values[1 << 12];
    weft_string *big = repeated(LITERAL("a"), MIB), *few = repeated(LITERAL("b"), mebibytes), *made;
    weft_slice view = weft_string_view(big);
    CHECK_FAILS(weft_string_repeat(big, mebibytes, &made), status, words);
    CHECK_FAILS(weft_string_align(few, mebibytes * MIB, LITERAL(""), 0, &made), status, words);
    CHECK_FAILS(weft_string_replace(few, LITERAL("b"), view, WEFT_ALL, 0, &made), status, words);
    CHECK_FAILS(weft_string_replace(few, LITERAL("B"), view, WEFT_ALL, WEFT_STRING_ICASE, &made), status, words);
    CHECK_FAILS(weft_string_replace(big, LITERAL(""), weft_string_view(few), WEFT_ALL, 0, &made), status, words);
    for (size_t i = 0; i < mebibytes; i++) values[i] = weft_value_int(1);
    CHECK_FAILS(weft_string_join(view, values, mebibytes, &made), status, words);
    for (size_t i = 0; i < mebibytes; i++) values[i] = weft_value_text(view);
    CHECK_FAILS(weft_string_join(LITERAL(""), values, mebibytes, &made), status, words);
    CHECK_FAILS(weft_base64_encode(weft_bytes(view.ptr, mebibytes * 3 / 4), 1, view, 0, &made), status, words);
    weft_string *line_end = repeated(LITERAL("\n"), MIB);
    CHECK_FAILS(weft_uuencode(weft_bytes(view.ptr, mebibytes * 3), 5, weft_string_view(line_end), 0, &made), status, words);
    CHECK(made == NULL);
    weft_string_free(line_end);
    weft_string_free(big);
    weft_string_free(few);
}

static void the_limit_spares_what_the_caller_holds(void) {
    const weft_string *text = S("0123456789");
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 4));
    GIVES(weft_string_repeat(text, 1, &made), "0123456789");
    GIVES(weft_string_concat(text, LITERAL("abcde"), &made), "0123456789abcde");
    GIVES(weft_string_replace(text, LITERAL("5"), LITERAL("<five>"), WEFT_ALL, 0, &made), "01234<five>6789");
    GIVES(weft_string_join(LITERAL("-"), WEFT_ARGS(text, "abcde", "fghij"), &made), "0123456789-abcde-fghij");
    GIVES(weft_string_align(text, 14, LITERAL(""), 0, &made), "  0123456789  ");
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 1 << 30));
}

static void indexing_works_with_no_memory_for_an_index(void) {
    weft_string *text = repeated(LITERAL("aé"), 16 * MIB);
    void *blocks[512];
    size_t taken = 0;
    while (taken < COUNT(blocks) && (blocks[taken] = malloc(MIB))) taken++;
    heap_watch();
    SELECTS(weft_string_at(text, -1, &part), "é");
    CHECK_INT(heap.allocations, 0);
    while (taken > 0) free(blocks[--taken]);
    SELECTS(weft_string_at(text, -2, &part), "a");
    CHECK_INT(heap.allocations, 1);
    weft_string_free(text);
}

static void huge_requests(void) {
    weft_string *made;
    multiplying_gives(WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE", 4096);
    multiplying_gives(WEFT_ERR_MEMORY, "out of memory", 900);
    CHECK_STATUS(weft_string_repeat(S("ab"), SIZE_MAX / 2 + 2, &made), WEFT_ERR_LIMIT);
    CHECK_STATUS(weft_string_align(S(""), WEFT_ALL, LITERAL("é"), 0, &made), WEFT_ERR_LIMIT);
    weft_string *quotes = repeated(LITERAL("\""), 80 * MIB);
    CHECK_STATUS(weft_string_escape_html(quotes, &made), WEFT_ERR_MEMORY);
    weft_string_free(quotes);
    indexing_works_with_no_memory_for_an_index();
}

int main(void) {
    slices_allocate_nothing();
    a_new_string_is_one_allocation();
    selecting_and_iterating_allocate_only_a_small_index(LITERAL("plain a\n"), true);
    selecting_and_iterating_allocate_only_a_small_index(LITERAL("nearly all of it is ASCII: é, a\n"), false);
    selecting_and_iterating_allocate_only_a_small_index(LITERAL("日本語のa\n"), false);
    the_limit_spares_what_the_caller_holds();
    run_cramped(huge_requests);
    return finish();
}
