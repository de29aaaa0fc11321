// Pointers: their moves, reading at them, and what makes one stale or foreign.

#include "binaries.h"

static void offsets_count_from_either_end(void) {
    weft_binary *binary = sketch("..abcd");
    weft_pointer *pointer;
    trim_at(binary, 2);
    static const struct { int64_t offset, index; } cases[] = {
        {0, 2}, {4, 6}, {9, 11}, {-1, 5}, {-4, 2}, {INT64_MAX - 2, INT64_MAX},
        {-5, -1}, {-7, -1}, {INT64_MIN, -1}, {INT64_MAX - 1, -1},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        bool exists = cases[i].index >= 0;
        CHECK_STATUS(weft_pointer_new(binary, cases[i].offset, &pointer), exists ? WEFT_OK : WEFT_ERR_RANGE);
        CHECK(exists ? weft_pointer_index(pointer) == (uint64_t)cases[i].index : pointer == NULL);
        weft_pointer_free(pointer);
    }
    weft_binary_free(binary);
}

static void a_clone_moves_on_its_own(void) {
    weft_pointer *pointer = pointer_in("a**b", 1), *clone;
    int order;
    int64_t bytes;
    CHECK_OK(weft_pointer_skip_object(pointer));
    CHECK_OK(weft_pointer_clone(pointer, &clone));
    CHECK(weft_pointer_compare(pointer, clone, &order) == WEFT_OK && order == 0);
    CHECK_OK(weft_pointer_skip_object(clone));
    CHECK(weft_pointer_compare(pointer, clone, &order) == WEFT_OK && order == -1);
    CHECK(weft_pointer_compare(clone, pointer, &order) == WEFT_OK && order == 1);
    CHECK(weft_pointer_distance(pointer, clone, &bytes) == WEFT_OK && bytes == 0);
    weft_pointer_free(pointer);
    CHECK_OK(weft_pointer_advance(clone, 1));
    weft_pointer_free(clone);
}

static void reading_waits_for_its_bytes(void) {
    weft_binary *binary = sketch("abc");
    weft_pointer *pointer = pointer_at(binary, 1);
    weft_slice bytes;
    size_t remaining;
    CHECK_STATUS(weft_pointer_read(pointer, 3, &bytes), WEFT_NEED_MORE);
    CHECK_TEXT(bytes, "");
    CHECK_STATUS(weft_pointer_peek(pointer, SIZE_MAX - 1, &bytes), WEFT_NEED_MORE);
    append_sketch(binary, "def");
    CHECK_OK(weft_pointer_peek(pointer, 3, &bytes));
    CHECK_OK(weft_pointer_read(pointer, 3, &bytes));
    CHECK_TEXT(bytes, "bcd");
    CHECK(bytes.ptr == weft_binary_view(binary).ptr + 1);
    CHECK(weft_pointer_remaining(pointer, &remaining) == WEFT_OK && remaining == 2);

    CHECK_OK(weft_binary_freeze(binary));
    CHECK_FAILS(weft_pointer_read(pointer, 3, &bytes), WEFT_ERR_TRUNCATED, "3 bytes are needed, and 2 come before the frozen");
    CHECK_OK(weft_binary_unfreeze(binary));
    append_sketch(binary, "*ghi");
    CHECK_FAILS(weft_pointer_read(pointer, 3, &bytes), WEFT_ERR_TRUNCATED, "2 come before an object");
    CHECK_OK(weft_pointer_read(pointer, WEFT_ALL, &bytes));
    CHECK_TEXT(bytes, "ef");
    CHECK_OK(weft_pointer_read(pointer, WEFT_ALL, &bytes));
    CHECK_TEXT(bytes, "");
    CHECK_INT(weft_pointer_index(pointer), 6);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
}

static void a_skip_steps_over_a_payload_that_is_still_arriving(void) {
    weft_binary *binary = sketch("hd12");
    weft_pointer *pointer = pointer_at(binary, 2);
    weft_slice bytes;
    size_t remaining;
    CHECK_OK(weft_pointer_skip(pointer, 6));
    CHECK(weft_pointer_remaining(pointer, &remaining) == WEFT_OK && remaining == 0);
    CHECK_STATUS(weft_pointer_advance(pointer, 1), WEFT_NONE);
    CHECK_STATUS(weft_pointer_next_mark(pointer), WEFT_NONE);
    CHECK_STATUS(weft_pointer_next_object(pointer), WEFT_NONE);
    CHECK_INT(weft_pointer_index(pointer), 8);
    CHECK_STATUS(weft_pointer_peek(pointer, 0, &bytes), WEFT_NEED_MORE);
    CHECK_OK(weft_binary_trim(binary, pointer));
    CHECK_TEXT(draw(binary), "");
    append_sketch(binary, "3^4*");
    CHECK_OK(weft_binary_trim(binary, pointer));
    CHECK_TEXT(draw(binary), "");
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_FAILS(weft_pointer_peek(pointer, 0, &bytes), WEFT_ERR_TRUNCATED, "past the end");
    CHECK_OK(weft_binary_unfreeze(binary));
    append_sketch(binary, "56next");
    CHECK_OK(weft_pointer_read(pointer, 4, &bytes));
    CHECK_TEXT(bytes, "next");
    weft_pointer_free(pointer);
    weft_binary_free(binary);
}

static void positions_do_not_overflow(void) {
    weft_binary *binary = sketch("abc"), *part;
    weft_pointer *near = pointer_at(binary, 0), *far = pointer_at(binary, 1);
    int64_t bytes;
    CHECK_FAILS(weft_pointer_skip(far, INT64_MAX), WEFT_ERR_RANGE, "past the last possible");
    CHECK_FAILS(weft_pointer_skip(far, INT64_MIN), WEFT_ERR_RANGE, "before the start");
    CHECK_FAILS(weft_pointer_skip(far, -2), WEFT_ERR_RANGE, "-2 bytes from index 1");
    CHECK_STATUS(weft_pointer_seek(far, UINT64_MAX), WEFT_ERR_RANGE);
    CHECK_INT(weft_pointer_index(far), 1);
    CHECK_OK(weft_pointer_seek(far, INT64_MAX));
    CHECK_STATUS(weft_pointer_skip(far, 1), WEFT_ERR_RANGE);
    CHECK_STATUS(weft_pointer_advance(far, UINT64_MAX), WEFT_NONE);
    CHECK_STATUS(weft_pointer_find(far, LITERAL("ab")), WEFT_NONE);
    CHECK(weft_pointer_distance(near, far, &bytes) == WEFT_OK && bytes == INT64_MAX);
    CHECK(weft_pointer_distance(far, near, &bytes) == WEFT_OK && bytes == -INT64_MAX);
    CHECK_STATUS(weft_pointer_sub(near, far, &part), WEFT_NEED_MORE);
    CHECK_OK(weft_pointer_skip(far, -INT64_MAX));
    CHECK_INT(weft_pointer_index(far), 0);
    weft_pointer_free(near);
    weft_pointer_free(far);
    weft_binary_free(binary);
}

// Every call on `pointer` gives `status`, alone and together with `good`.
static void check_unusable(weft_pointer *pointer, weft_pointer *good, weft_status status, const char *words) {
    weft_pointer *clone;
    weft_binary *part;
    weft_slice bytes;
    size_t remaining;
    int64_t distance;
    int order;
    void *object;
    CHECK_FAILS(weft_pointer_clone(pointer, &clone), status, words);
    CHECK_FAILS(weft_pointer_advance(pointer, 9), status, words);
    CHECK_FAILS(weft_pointer_skip(pointer, 9), status, words);
    CHECK_FAILS(weft_pointer_find(pointer, LITERAL("d")), status, words);
    CHECK_FAILS(weft_pointer_remaining(pointer, &remaining), status, words);
    CHECK_FAILS(weft_pointer_read(pointer, 0, &bytes), status, words);
    CHECK_FAILS(weft_pointer_peek(pointer, 1, &bytes), status, words);
    CHECK_FAILS(weft_pointer_at_mark(pointer), status, words);
    CHECK_FAILS(weft_pointer_next_mark(pointer), status, words);
    CHECK_FAILS(weft_pointer_at_object(pointer, WEFT_OBJECT_ANY, NULL), status, words);
    CHECK_FAILS(weft_pointer_next_object(pointer), status, words);
    CHECK_FAILS(weft_pointer_skip_object(pointer), status, words);
    CHECK_FAILS(weft_pointer_retrieve_object(pointer, WEFT_OBJECT_ANY, &object), status, words);
    CHECK_FAILS(weft_pointer_compare(pointer, good, &order), status, words);
    CHECK_FAILS(weft_pointer_distance(good, pointer, &distance), status, words);
    CHECK_FAILS(weft_pointer_sub(pointer, good, &part), status, words);
    CHECK_FAILS(weft_pointer_sub(good, pointer, &part), status, words);
}

static void stale_foreign_and_null_pointers_are_refused(void) {
    weft_binary *binary = sketch("ab*cd"), *part;
    weft_pointer *stale = pointer_at(binary, 1), *good = pointer_at(binary, 2), *foreign = pointer_in("abcd", 2);
    int64_t distance;
    int order;
    CHECK_OK(weft_binary_trim(binary, good));
    check_unusable(stale, good, WEFT_ERR_RANGE, "index 1 was trimmed: the binary starts at 2");
    CHECK_INT(weft_pointer_index(stale), 1);
    CHECK_OK(weft_binary_trim(binary, stale));
    CHECK_TEXT(draw(binary), "*cd");
    CHECK_STATUS(weft_pointer_skip(good, -1), WEFT_ERR_RANGE);
    CHECK_STATUS(weft_pointer_seek(good, 1), WEFT_ERR_RANGE);

    CHECK_OK(weft_pointer_seek(stale, 2));
    CHECK_OK(weft_pointer_skip_object(good));
    CHECK_OK(weft_binary_trim(binary, good));
    check_unusable(stale, good, WEFT_ERR_RANGE, "before an object that was trimmed");
    CHECK_OK(weft_pointer_seek(stale, 2));
    CHECK(weft_pointer_compare(stale, good, &order) == WEFT_OK && order == 0);

    CHECK_FAILS(weft_pointer_compare(good, foreign, &order), WEFT_ERR_ARGUMENT, "another binary");
    CHECK_FAILS(weft_pointer_distance(good, foreign, &distance), WEFT_ERR_ARGUMENT, "another binary");
    CHECK_FAILS(weft_pointer_sub(good, foreign, &part), WEFT_ERR_ARGUMENT, "another binary");

    check_unusable(NULL, good, WEFT_ERR_ARGUMENT, "pointer is NULL");
    CHECK_FAILS(weft_pointer_seek(NULL, 0), WEFT_ERR_ARGUMENT, "pointer is NULL");
    CHECK_FAILS(weft_pointer_new(binary, 0, NULL), WEFT_ERR_ARGUMENT, "out is NULL");
    CHECK_FAILS(weft_pointer_read(good, 1, NULL), WEFT_ERR_ARGUMENT, "bytes is NULL");
    CHECK_FAILS(weft_pointer_find(good, weft_bytes(NULL, 1)), WEFT_ERR_ARGUMENT, "needle is NULL");
    CHECK(weft_pointer_index(NULL) == 0 && !weft_pointer_is_frozen(NULL));
    CHECK_INT(weft_pointer_index(good), 2);
    weft_pointer_free(stale);
    weft_pointer_free(good);
    weft_pointer_free(foreign);
    TAKE_SKETCH(binary, "cd");
}

// Needles short and long, in data that repeats itself, so that false starts and partial matches abound.
static void find_agrees_with_a_naive_search(void) {
    for (size_t round = 0; round < rounds(20000); round++) {
        char data[400], needle[200];
        size_t len = random_below(sizeof data), needle_len = 1 + random_below(round % 2 ? 6 : sizeof needle);
        size_t rarity = 2 + random_below(round % 2 ? 8 : 100);
        for (size_t i = 0; i < len; i++) data[i] = random_below(rarity) ? 'a' : "bbc"[random_below(3)];
        for (size_t i = 0, from = random_below(len + 1); i < needle_len; i++) {
            needle[i] = from + i < len && random_below(4 * needle_len) ? data[from + i] : "abc"[random_below(3)];
        }
        size_t expected = 0;
        while (memcmp(data + expected, needle, len - expected < needle_len ? len - expected : needle_len)) expected++;

        weft_binary *binary = binary_of(weft_bytes(data, len));
        weft_pointer *pointer = pointer_at(binary, 0);
        CHECK_STATUS(weft_pointer_find(pointer, weft_bytes(needle, needle_len)),
                     expected + needle_len <= len ? WEFT_OK : WEFT_NONE);
        CHECK_INT(weft_pointer_index(pointer), expected);
        weft_pointer_free(pointer);
        weft_binary_free(binary);
    }
}

int main(void) {
    offsets_count_from_either_end();
    a_clone_moves_on_its_own();
    reading_waits_for_its_bytes();
    a_skip_steps_over_a_payload_that_is_still_arriving();
    positions_do_not_overflow();
    stale_foreign_and_null_pointers_are_refused();
    find_agrees_with_a_naive_search();
    return finish();
}
