// Binaries in a cramped process: too much is refused, and what was there stays.

#include "binaries.h"
#include "cramped.h"

enum { MEGABYTE = 1 << 20 };

static void allocating(void) {
    weft_binary *binary;
    CHECK_FAILS(weft_binary_alloc(1024 * MEGABYTE + 1, &binary), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE");
    CHECK_STATUS(weft_binary_alloc(SIZE_MAX, &binary), WEFT_ERR_LIMIT);
    CHECK_FAILS(weft_binary_alloc(1024 * MEGABYTE, &binary), WEFT_ERR_MEMORY, "out of memory");
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, SIZE_MAX));
    CHECK_STATUS(weft_binary_alloc(SIZE_MAX - 1, &binary), WEFT_ERR_MEMORY);
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 4));
    CHECK_STATUS(weft_binary_alloc(5, &binary), WEFT_ERR_LIMIT);
    CHECK_OK(weft_binary_alloc(4, &binary));
    // Data that the caller holds is under no limit.
    CHECK_OK(weft_binary_append(binary, LITERAL("more than four")));
    TAKE_BINARY(binary, LITERAL("\0\0\0\0more than four"));
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 1024 * MEGABYTE));
}

static void packing_far_past_the_end(void) {
    static const struct { uint64_t index; weft_status status; } cases[] = {
        {INT64_MAX, WEFT_ERR_LIMIT}, {9999999999, WEFT_ERR_LIMIT}, {1000 * MEGABYTE, WEFT_ERR_MEMORY},
    };
    weft_binary *binary = sketch("a^b");
    weft_pointer *pointer = pointer_at(binary, 0);
    weft_layout *layout;
    CHECK_OK(weft_layout_new(LITERAL("I"), WEFT_DIALECT_GURA, &layout));
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_OK(weft_pointer_seek(pointer, cases[i].index));
        CHECK_STATUS(weft_pointer_pack(pointer, layout, WEFT_ARGS(1), 0), cases[i].status);
        CHECK(weft_pointer_index(pointer) == cases[i].index);
    }
    weft_layout_free(layout);
    weft_pointer_free(pointer);
    TAKE_SKETCH(binary, "a^b");
}

static void copying_more_than_fits(void) {
    weft_binary *large, *copy, *small = sketch("ab");
    weft_string *dump;
    weft_iter *iter;
    CHECK_OK(weft_binary_alloc(270 * MEGABYTE, &large));
    append_sketch(large, "^");
    weft_slice all = weft_binary_view(large);
    CHECK_STATUS(weft_binary_copy(large, &copy), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_concat(small, large, &copy), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_upper(large, &copy), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_new_constant(all, &copy), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_dump(large, 0, &dump), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_split(small, all, &iter), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_join(all, WEFT_ARGS(1, 2), &copy), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_join(all, WEFT_ARGS(1, 2, 3, 4, 5, 6), &copy), WEFT_ERR_LIMIT);
    CHECK_STATUS(weft_binary_append(small, all), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_append_binary(small, large), WEFT_ERR_MEMORY);
    CHECK_STATUS(weft_binary_append(large, all), WEFT_ERR_MEMORY);
    CHECK_INT(weft_binary_len(large), 270 * MEGABYTE);
    // There is no room to double it, but there is for a little more.
    CHECK_OK(weft_binary_append(large, LITERAL("the tail")));
    trim_at(large, -4);
    TAKE_SKETCH(large, "tail");
    TAKE_SKETCH(small, "ab");
}

static long objects_alive;

static void destroy(void *object) {
    (void)object;
    objects_alive--;
}

static void objects_until_memory_runs_out(void) {
    weft_binary *binary = sketch("");
    weft_status status;
    while ((status = weft_binary_append_object(binary, NULL, 1, destroy)) == WEFT_OK) objects_alive++;
    CHECK_STATUS(status, WEFT_ERR_MEMORY);
    CHECK(objects_alive > 1000000);
    weft_binary_free(binary);
    CHECK_INT(objects_alive, 0);
}

static void checks(void) {
    allocating();
    packing_far_past_the_end();
    copying_more_than_fits();
    objects_until_memory_runs_out();
}

int main(void) {
    run_cramped(checks);
    return finish();
}
