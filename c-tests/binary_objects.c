// When objects' destructors run, and what they may do.

#include "binaries.h"

#include <pthread.h>

static weft_binary *binary;
static weft_pointer *cursor;
static char destroyed[8];
static long destructions;

static void record(void *name) { strcat(destroyed, name); }

// "1", the object a, "2", the objects b and c, "3".
static void start(weft_destructor first) {
    binary = sketch("1");
    cursor = pointer_at(binary, 0);
    destroyed[0] = '\0';
    CHECK_OK(weft_binary_append_object(binary, "a", 1, first));
    append_sketch(binary, "2");
    CHECK_OK(weft_binary_append_object(binary, "b", 1, record));
    CHECK_OK(weft_binary_append_object(binary, "c", 1, record));
    append_sketch(binary, "3");
}

static void free_handles(void) {
    weft_binary_free(binary);
    weft_pointer_free(cursor);
}

static void a_trim_destroys_the_objects_that_it_passes(void) {
    start(record);
    CHECK_OK(weft_pointer_next_object(cursor));
    CHECK_OK(weft_binary_trim(binary, cursor));
    CHECK_TEXT(weft_text(destroyed), "");
    CHECK_OK(weft_pointer_seek(cursor, 2));
    CHECK_OK(weft_pointer_skip_object(cursor));
    CHECK_OK(weft_binary_trim(binary, cursor));
    CHECK_TEXT(weft_text(destroyed), "ab");
    weft_binary_free(binary);
    CHECK_TEXT(weft_text(destroyed), "ab");
    weft_pointer_free(cursor);
    CHECK_TEXT(weft_text(destroyed), "abc");
}

static void clearing_is_a_trim_to_the_end(void) {
    start(record);
    append_sketch(binary, "^4*^");
    CHECK_OK(weft_binary_clear(binary));
    CHECK_TEXT(weft_text(destroyed), "abc");
    CHECK_FAILS(weft_pointer_advance(cursor, 1), WEFT_ERR_RANGE, "the binary starts at 4");
    CHECK_OK(weft_binary_clear(binary));
    append_sketch(binary, "56");
    CHECK_TEXT(draw(binary), "^56");
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_OK(weft_binary_clear(binary));
    CHECK(weft_binary_is_empty(binary) && weft_binary_is_frozen(binary));
    free_handles();

    CHECK_OK(weft_binary_new_constant(LITERAL("kept"), &binary));
    CHECK_FAILS(weft_binary_clear(binary), WEFT_ERR_FROZEN, "constant");
    TAKE_BINARY(binary, LITERAL("kept"));
    CHECK_FAILS(weft_binary_clear(NULL), WEFT_ERR_ARGUMENT, "binary is NULL");
}

static void a_refused_object_stays_the_hosts(void) {
    start(record);
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_STATUS(weft_binary_append_object(binary, "x", 1, record), WEFT_ERR_FROZEN);
    CHECK_STATUS(weft_binary_append_object(NULL, "y", 1, record), WEFT_ERR_ARGUMENT);
    free_handles();
    CHECK_TEXT(weft_text(destroyed), "abc");
}

static void look_and_append(void *name) {
    record(name);
    // The trim is complete, though b and c have yet to be destroyed.
    CHECK_TEXT(draw(binary), "");
    for (int i = 0; i < 100; i++) CHECK_OK(weft_binary_append_object(binary, NULL, 1, NULL));
    CHECK_OK(weft_binary_append_object(binary, "d", 1, record));
    append_sketch(binary, "45");
    trim_at(binary, 1);
}

static void a_destructor_may_use_the_binary(void) {
    start(look_and_append);
    trim_at(binary, 3);
    CHECK_TEXT(weft_text(destroyed), "abcd");
    CHECK_TEXT(draw(binary), "5");
    free_handles();
}

static void free_everything(void *name) {
    record(name);
    free_handles();
}

static void a_destructor_may_free_the_binary(void) {
    start(free_everything);
    CHECK_OK(weft_pointer_seek(cursor, 2));
    CHECK_OK(weft_binary_trim(binary, cursor));
    CHECK_TEXT(weft_text(destroyed), "abc");
    start(free_everything);
    CHECK_OK(weft_binary_clear(binary));
    CHECK_TEXT(weft_text(destroyed), "abc");
}

static void use_what_is_being_freed(void *name) {
    weft_pointer *pointer;
    record(name);
    CHECK_STATUS(weft_binary_append(binary, LITERAL("4")), WEFT_ERR_BUSY);
    CHECK_STATUS(weft_binary_clear(binary), WEFT_ERR_BUSY);
    CHECK_STATUS(weft_pointer_new(binary, 0, &pointer), WEFT_ERR_BUSY);
    CHECK_STATUS(weft_pointer_find(cursor, LITERAL("1")), WEFT_ERR_BUSY);
    CHECK_TEXT(weft_binary_view(binary), "");
}

static void the_last_free_keeps_the_binary_busy(void) {
    start(use_what_is_being_freed);
    free_handles();
    CHECK_TEXT(weft_text(destroyed), "abc");
}

static void trim_the_next(void *object) {
    (void)object;
    destructions++;
    if (weft_pointer_skip_object(cursor) == WEFT_OK) CHECK_OK(weft_binary_trim(binary, cursor));
}

// As recursion, this would need far more than the usual 8 MiB of stack.
static void destructors_that_trim_do_not_nest(void) {
    size_t count = rounds(200000);
    binary = sketch("");
    cursor = pointer_at(binary, 0);
    for (size_t i = 0; i < count; i++) CHECK_OK(weft_binary_append_object(binary, NULL, 1, trim_the_next));
    CHECK_OK(weft_pointer_skip_object(cursor));
    CHECK_OK(weft_binary_trim(binary, cursor));
    CHECK_INT(destructions, count);
    free_handles();
}

enum { POINTERS = 2000 };

static void *free_pointers(void *pointers) {
    for (size_t i = 0; i < POINTERS; i++) weft_pointer_free(((weft_pointer **)pointers)[i]);
    return NULL;
}

static void *free_cursor(void *unused) {
    weft_pointer_free(cursor);
    return unused;
}

static void handles_may_be_freed_on_another_thread(void) {
    static weft_pointer *pointers[POINTERS];
    pthread_t collector;
    start(record);
    for (size_t i = 0; i < POINTERS; i++) pointers[i] = pointer_at(binary, 0);
    CHECK(pthread_create(&collector, NULL, free_pointers, pointers) == 0);
    for (size_t i = 0; i < POINTERS; i++) {
        append_sketch(binary, "x^");
        weft_pointer_free(pointer_at(binary, 0));
    }
    weft_binary_free(binary);
    CHECK(pthread_join(collector, NULL) == 0);
    CHECK_TEXT(weft_text(destroyed), "");
    CHECK(pthread_create(&collector, NULL, free_cursor, NULL) == 0 && pthread_join(collector, NULL) == 0);
    CHECK_TEXT(weft_text(destroyed), "abc");
}

int main(void) {
    a_trim_destroys_the_objects_that_it_passes();
    clearing_is_a_trim_to_the_end();
    a_refused_object_stays_the_hosts();
    a_destructor_may_use_the_binary();
    a_destructor_may_free_the_binary();
    the_last_free_keeps_the_binary_busy();
    destructors_that_trim_do_not_nest();
    handles_may_be_freed_on_another_thread();
    return finish();
}
