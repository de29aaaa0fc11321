// Valid arguments for every export, made afresh for each call that walk.py writes.

#include "check.h"

static weft_string *string;
static weft_binary *binary, *other_binary;
static weft_pointer *pointer, *at_object;
static weft_iter *iter;
static weft_converter *converter;
static weft_regex *regex;
static weft_match *match;
static weft_search *search;
static weft_layout *layout;
static weft_values *values;
static weft_record *record;
static weft_stream *stream, *seekable;
static FILE *file;

// Room for any result, and for the handle that a call makes.
static max_align_t room[2][8];
static void *made;

static const weft_value one_value = {WEFT_INT, {1}};
static const weft_member one_member = {0, 1};

static weft_status replace_with_nothing(void *user, const weft_match *found, weft_binary *out) {
    return (void)user, (void)found, (void)out, WEFT_OK;
}

static weft_status mend_with_nothing(void *user, weft_slice bytes, int32_t code_point, size_t offset, weft_binary *out) {
    return (void)user, (void)bytes, (void)code_point, (void)offset, (void)out, WEFT_OK;
}

static weft_status read_once(void *is_done, void *buffer, size_t capacity, size_t *len) {
    *len = capacity && !*(bool *)is_done;
    *(bool *)is_done = true;
    memset(buffer, 'a', *len);
    return WEFT_OK;
}

static weft_status write_nowhere(void *user, weft_slice bytes, size_t *len) { return (void)user, (void)bytes, (void)len, WEFT_OK; }
static void destroy_nothing(void *object) { (void)object; }

static const weft_stream_callbacks callbacks = {.size = sizeof callbacks, .read = read_once, .write = write_nowhere};
static bool has_read;

static void set_up(void) {
    has_read = false;
    made = room;
    if (!file) CHECK(file = tmpfile());
    if (!regex) CHECK_OK(weft_regex_new(LITERAL("(?<a>a)"), 0, &regex));
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 1 << 20));
    CHECK_OK(weft_string_new(LITERAL("aé"), &string));
    CHECK_OK(weft_binary_new(LITERAL("ab"), &binary));
    CHECK_OK(weft_binary_new(LITERAL("c"), &other_binary));
    CHECK_OK(weft_binary_append_object(binary, NULL, 1, NULL));
    CHECK_OK(weft_pointer_new(binary, 0, &pointer));
    CHECK_OK(weft_pointer_new(binary, 2, &at_object));
    CHECK_OK(weft_converter_new("utf-8", "latin1", 0, &converter));
    CHECK_OK(weft_regex_find_all(regex, LITERAL("a"), 0, &iter));
    CHECK_OK(weft_match_new(&match));
    CHECK_OK(weft_search_new(regex, 0, &search));
    CHECK_OK(weft_regex_match(regex, LITERAL("a"), 0, 0, match));
    CHECK_OK(weft_layout_new(LITERAL("B"), WEFT_DIALECT_GURA, &layout));
    CHECK_OK(weft_values_new(&values));
    CHECK_OK(weft_layout_unpack(layout, LITERAL("a"), values, NULL));
    CHECK_OK(weft_record_new(layout, &one_member, 1, 1, &record));
    CHECK_OK(weft_stream_from_callbacks(&callbacks, &has_read, NULL, 0, &stream));
    CHECK_OK(weft_string_reader(string, 0, &seekable));
}

static void tear_down(void) {
    weft_string_free(string);
    weft_binary_free(binary);
    weft_binary_free(other_binary);
    weft_pointer_free(pointer);
    weft_pointer_free(at_object);
    weft_converter_free(converter);
    weft_iter_free(iter);
    weft_match_free(match);
    weft_search_free(search);
    weft_layout_free(layout);
    weft_values_free(values);
    weft_record_free(record);
    weft_stream_free(stream);
    weft_stream_free(seekable);
}

// The file and the regex never change, so all calls share them.
static int finish_walk(void) {
    weft_regex_free(regex);
    fclose(file);
    return finish();
}

// The call was refused for the reason in `words`, and changed nothing that it could have.
#define REFUSED(call, words) \
    (CHECK_FAILS(call, WEFT_ERR_ARGUMENT, words), CHECK_TEXT(weft_binary_view(binary), "ab"), CHECK_INT(weft_pointer_index(pointer), 0))

#define ACCEPTED(call) CHECK((call) >= 0 || !fprintf(stderr, "%s\n", weft_last_error()))
#define SURVIVED(call) CHECK((call) != WEFT_ERR_INTERNAL || !fprintf(stderr, "%s\n", weft_last_error()))

static inline bool is_empty_slice(weft_slice slice) { return slice.ptr && slice.len == 0; }
