// Statuses, the last error, limits and the version.

#include "check.h"

#include <pthread.h>

static void statuses_have_their_numbers_and_names(void) {
    static const char *const errors[] = {
        "ARGUMENT", "SYNTAX", "TYPE", "VALUE", "RANGE", "ENCODING", "FROZEN", "TRUNCATED",
        "BUFFER", "LIMIT", "MEMORY", "IO", "CALLBACK", "INTERNAL", "BUSY", "STOPPED",
    };
    for (int i = 0; i < (int)COUNT(errors); i++) {
        char name[32];
        snprintf(name, sizeof name, "WEFT_ERR_%s", errors[i]);
        CHECK_SLICE(weft_text(weft_status_name(-1 - i)), weft_text(name));
    }
    CHECK_TEXT(weft_text(weft_status_name(0)), "WEFT_OK");
    CHECK_TEXT(weft_text(weft_status_name(1)), "WEFT_NONE");
    CHECK_TEXT(weft_text(weft_status_name(2)), "WEFT_NEED_MORE");
    CHECK_TEXT(weft_text(weft_status_name(99)), "unknown");
}

static void *fail_on_another_thread(void *unused) {
    CHECK_TEXT(weft_text(weft_last_error()), "");
    CHECK_FAILS(weft_set_limit(99, 0), WEFT_ERR_ARGUMENT, "unknown limit 99");
    CHECK(weft_last_error_offset() == SIZE_MAX);
    return unused;
}

static void the_last_error_outlives_successes_and_other_threads(void) {
    weft_string *string;
    pthread_t thread;
    CHECK_STATUS(weft_string_new(LITERAL("ab\xff"), &string), WEFT_ERR_ENCODING);
    const char *message = weft_last_error();
    CHECK_INT(weft_string_char_count(NULL), 0);
    CHECK_OK(weft_string_new(weft_text(message), &string));
    CHECK(pthread_create(&thread, NULL, fail_on_another_thread, NULL) == 0 && pthread_join(thread, NULL) == 0);
    CHECK_TEXT(weft_text(message), "invalid UTF-8 at offset 2: byte 0xff");
    CHECK_INT(weft_last_error_offset(), 2);
    TAKE_STRING(string, weft_text(message));
}

// Sets the process's limits to `set` and up, and expects this thread's to be `seen` and up.
static void limits_can_be_set(size_t set, size_t seen) {
    for (uint32_t which = WEFT_LIMIT_RESULT_SIZE; which <= WEFT_LIMIT_REGEX_BACKTRACK; which++) {
        CHECK_OK(weft_set_limit(which, set + which));
    }
    for (uint32_t which = WEFT_LIMIT_RESULT_SIZE; which <= WEFT_LIMIT_REGEX_BACKTRACK; which++) {
        size_t value = 0;
        CHECK_OK(weft_get_limit(which, &value));
        CHECK_INT(value, seen + which);
    }
}

static void limits_can_be_read_and_set(void) {
    size_t value = 1;
    CHECK_OK(weft_get_limit(WEFT_LIMIT_RESULT_SIZE, &value));
    CHECK_INT(value, 1 << 30);
    limits_can_be_set(200, 200);
    CHECK_FAILS(weft_get_limit(99, &value), WEFT_ERR_ARGUMENT, "unknown limit 99");
    CHECK_FAILS(weft_get_limit(WEFT_LIMIT_RESULT_SIZE, NULL), WEFT_ERR_ARGUMENT, "value is NULL");
}

static weft_status pad_to_100(void) {
    char text[128];
    return weft_format_into(weft_text("%100d"), (weft_value[]){WEFT_VALUE(1)}, 1, text, sizeof text, NULL);
}

static void *keep_to_the_process_limit(void *unused) {
    CHECK_OK(pad_to_100());
    CHECK_OK(weft_set_thread_limit(WEFT_LIMIT_RESULT_SIZE, 1));
    return unused;
}

static void a_thread_can_have_limits_of_its_own(void) {
    pthread_t thread;
    size_t value;
    CHECK_OK(weft_set_thread_limit(WEFT_LIMIT_RESULT_SIZE, 50));
    CHECK(pthread_create(&thread, NULL, keep_to_the_process_limit, NULL) == 0 && pthread_join(thread, NULL) == 0);
    CHECK_FAILS(pad_to_100(), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE (50)");
    for (uint32_t which = WEFT_LIMIT_RESULT_SIZE; which <= WEFT_LIMIT_REGEX_BACKTRACK; which++) {
        CHECK_OK(weft_set_thread_limit(which, 1000 + which));
    }
    limits_can_be_set(10, 1000);
    CHECK_OK(pad_to_100());
    weft_clear_thread_limits();
    CHECK_OK(weft_get_limit(WEFT_LIMIT_LINE_LENGTH, &value));
    CHECK_INT(value, 11);
    CHECK_FAILS(pad_to_100(), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE (10)");
    CHECK_FAILS(weft_set_thread_limit(99, 0), WEFT_ERR_ARGUMENT, "unknown limit 99");
}

int main(void) {
    statuses_have_their_numbers_and_names();
    the_last_error_outlives_successes_and_other_threads();
    limits_can_be_read_and_set();
    a_thread_can_have_limits_of_its_own();
    CHECK_TEXT(weft_text(weft_version()), WEFT_VERSION);
    CHECK_INT(weft_version_number(), WEFT_VERSION_NUMBER);
    return finish();
}
