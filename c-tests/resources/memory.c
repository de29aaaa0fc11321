// What each handle says it holds, against what malloc gave it.

#include "check.h"
#include "heap.h"

// malloc rounds each block up, and a stream does not count its few small boxes.
#define CHECK_HELD(said) check_held(said, __LINE__)
static void check_held(size_t said, int line) {
    long held = heap.bytes, slack = held / 10 + 512;
    if (!check(labs((long)said - held) <= slack, "it says what it holds", __FILE__, line)) printf("said %zu, holds %ld\n", said, held);
}

static char text[300000];
static const weft_slice long_text = {text, sizeof text};

static void strings_and_their_iterators(void) {
    weft_string *string, *upper;
    weft_iter *pieces;
    weft_slice character;
    heap_watch();
    CHECK_OK(weft_string_new(long_text, &string));
    CHECK_HELD(weft_string_memory(string));
    size_t unindexed = weft_string_memory(string);
    CHECK_OK(weft_string_at(string, 100000, &character));
    CHECK(weft_string_memory(string) > unindexed);
    CHECK_HELD(weft_string_memory(string));
    heap_watch();
    CHECK_OK(weft_string_upper(string, &upper));
    CHECK_HELD(weft_string_memory(upper));
    heap_watch();
    CHECK_OK(weft_string_split(string, weft_bytes(text, 9000), WEFT_ALL, 0, &pieces));
    CHECK_HELD(weft_iter_memory(pieces));
    weft_iter_free(pieces);
    weft_string_free(upper);
    weft_string_free(string);
}

static void binaries_and_what_reads_them(void) {
    weft_binary *binary;
    weft_pointer *pointer;
    weft_iter *pieces;
    weft_stream *stream;
    weft_slice bytes;
    heap_watch();
    CHECK_OK(weft_binary_new(long_text, &binary));
    for (int i = 0; i < 20000; i++) CHECK(!weft_binary_append(binary, LITERAL("x")) && !weft_binary_append_mark(binary));
    CHECK_HELD(weft_binary_memory(binary));
    heap_watch();
    CHECK_OK(weft_pointer_new(binary, 0, &pointer));
    CHECK_HELD(weft_pointer_memory(pointer));
    CHECK(weft_pointer_memory(pointer) > 0);
    heap_watch();
    CHECK_OK(weft_binary_split(binary, long_text, &pieces));
    CHECK_HELD(weft_iter_memory(pieces));
    heap_watch();
    CHECK_OK(weft_binary_reader(binary, "latin1", 0, &stream));
    CHECK_OK(weft_stream_read_line(stream, 0, &bytes));
    CHECK_HELD(weft_stream_memory(stream));
    weft_stream_free(stream);
    weft_iter_free(pieces);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
}

static void converters(void) {
    weft_converter *converter;
    weft_slice converted;
    heap_watch();
    CHECK_OK(weft_converter_new("utf-8", "utf-32le", 0, &converter));
    CHECK_OK(weft_converter_feed(converter, long_text, 0, &converted));
    CHECK_HELD(weft_converter_memory(converter));
    weft_converter_free(converter);
}

static void layouts_records_and_values(void) {
    enum { FIELDS = 500 };
    static char spec[FIELDS * 16];
    static weft_member members[FIELDS];
    size_t len = 0;
    for (size_t i = 0; i < FIELDS; i++) {
        len += (size_t)sprintf(spec + len, "f%zu:u24 ", 100 + i);
        members[i] = (weft_member){4 * i, 4};
    }
    weft_layout *layout;
    weft_record *record;
    weft_values *values;
    heap_watch();
    CHECK_OK(weft_layout_new(weft_bytes(spec, len), WEFT_DIALECT_WIRE, &layout));
    CHECK_HELD(weft_layout_memory(layout));
    heap_watch();
    CHECK_OK(weft_record_new(layout, members, FIELDS, 4 * FIELDS, &record));
    CHECK_HELD(weft_record_memory(record));
    heap_watch();
    CHECK_OK(weft_values_new(&values));
    CHECK_OK(weft_layout_unpack(layout, long_text, values, NULL));
    CHECK_HELD(weft_values_memory(values));
    weft_values_free(values);
    weft_record_free(record);
    weft_layout_free(layout);
}

static void regexes_searches_and_matches(void) {
    weft_regex *regex;
    weft_search *search;
    weft_match *match;
    weft_binary *binary;
    weft_pointer *pointer;
    heap_watch();
    CHECK_OK(weft_regex_new(weft_bytes(text, 3000), 0, &regex));
    CHECK_HELD(weft_regex_memory(regex));
    weft_regex_free(regex);
    heap_watch();
    CHECK_OK(weft_regex_new(weft_text("(a|é)+[0-9]"), 0, &regex));
    CHECK_STATUS(weft_regex_find(regex, long_text, 0, 0, NULL, 0), WEFT_NONE);
    CHECK_HELD(weft_regex_memory(regex));
    CHECK(!weft_binary_new(long_text, &binary) && !weft_binary_append(binary, LITERAL("1.")) && !weft_pointer_new(binary, 0, &pointer));
    heap_watch();
    CHECK(!weft_search_new(regex, 0, &search) && !weft_match_new(&match));
    CHECK_OK(weft_pointer_match(pointer, search, match));
    CHECK_HELD(weft_search_memory(search) + weft_match_memory(match));
    CHECK(weft_match_memory(match) > sizeof text);
    weft_match_free(match);
    weft_search_free(search);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
    weft_regex_free(regex);
}

int main(void) {
    for (size_t at = 0; at < sizeof text; at += 3) memcpy(text + at, "aé", 3);
    strings_and_their_iterators();
    binaries_and_what_reads_them();
    converters();
    layouts_records_and_values();
    regexes_searches_and_matches();
    CHECK_INT(weft_values_memory(NULL) + weft_iter_memory(NULL) + weft_string_memory(NULL) + weft_converter_memory(NULL), 0);
    CHECK_INT(weft_regex_memory(NULL) + weft_match_memory(NULL) + weft_search_memory(NULL) + weft_layout_memory(NULL), 0);
    CHECK_INT(weft_record_memory(NULL) + weft_binary_memory(NULL) + weft_pointer_memory(NULL) + weft_stream_memory(NULL), 0);
    return finish();
}
