// The host can stop long work on layouts and records, and nothing is then changed.

#include "layouts.h"

enum { MANY = 40000, LONG = 1200000 };

static char data[LONG], out[LONG];
static weft_value ones[MANY];

// It says stop only once, so a stop that weft swallowed would be lost.
static weft_status stop_once(void *calls) { return ++*(int *)calls == 1 ? WEFT_ERR_STOPPED : WEFT_OK; }

static int calls;
#define STOPS(call) (calls = 0, weft_set_poll(stop_once, &calls), CHECK_FAILS(call, WEFT_ERR_STOPPED, "poll callback"), weft_set_poll(NULL, NULL))

static bool is_untouched(void) { return out[0] == '#' && memcmp(out, out + 1, sizeof out - 1) == 0; }

static void unpacking(uint32_t in_dialect, const char *spec, size_t len) {
    dialect = in_dialect;
    weft_layout *layout = compile(spec);
    size_t used;
    STOPS(weft_layout_unpack(layout, weft_bytes(data, len), values, NULL));
    CHECK_INT(weft_values_len(values), 0);
    CHECK_OK(weft_layout_unpack(layout, weft_bytes(data, len), values, &used));
    CHECK_INT(used, len);

    // Values that were made a stretch at a time pack to the same bytes.
    CHECK_OK(weft_layout_pack_into(layout, weft_values_data(values), weft_values_len(values), out, sizeof out, &used));
    if (!CHECK(used == len && memcmp(out, data, len) == 0)) fprintf(stderr, "    spec %s\n", spec);
    weft_layout_free(layout);
}

static void packing(const char *spec) {
    weft_layout *layout = compile(spec);
    weft_value list = weft_value_list(ones, MANY);
    weft_binary *binary;
    memset(out, '#', sizeof out);
    STOPS(weft_layout_pack_into(layout, &list, 1, out, sizeof out, NULL));
    CHECK(is_untouched());
    CHECK_OK(weft_binary_new(LITERAL("old"), &binary));
    STOPS(weft_binary_pack(binary, layout, &list, 1));
    take_binary(binary, LITERAL("old"), __FILE__, __LINE__);
    weft_layout_free(layout);
}

static weft_status stop_if_written(void *unused) { return unused || out[0] != '#' ? WEFT_ERR_STOPPED : WEFT_OK; }

static void a_write_that_has_begun_goes_on(void) {
    weft_layout *layout = compile("uleb[*]");
    weft_value list = weft_value_list(ones, MANY);
    weft_poll poll;
    memset(out, '#', sizeof out);
    weft_set_poll(stop_if_written, NULL);
    // Polls are a millisecond apart, so it takes many calls to be sure that one would have come.
    for (int round = rounds(50); round > 0; round--, out[0] = '#') CHECK_OK(weft_layout_pack_into(layout, &list, 1, out, sizeof out, NULL));
    weft_get_poll(&poll, NULL);
    CHECK(poll == stop_if_written);
    weft_set_poll(NULL, NULL);
    weft_layout_free(layout);
}

static void arrays_of_records(void) {
    static const weft_member halves[] = {{0, 1}, {1, 1}};
    static const char structs[2 * MANY];
    weft_record *record;
    CHECK_OK(bind_record("u4 u4", halves, 2, 2, &record));
    memset(out, '#', sizeof out);
    STOPS(weft_record_unpack(record, weft_bytes(data, MANY), out, MANY));
    STOPS(weft_record_pack(record, structs, MANY, out, sizeof out, NULL));
    CHECK(is_untouched());
    weft_record_free(record);
}

static void a_stream_loses_nothing(void) {
    weft_layout *layout = compile("uleb[40000]");
    weft_binary *binary;
    weft_stream *stream;
    CHECK_OK(weft_binary_new_constant(weft_bytes(data, MANY), &binary));
    CHECK_OK(weft_binary_reader(binary, NULL, 0, &stream));
    STOPS(weft_stream_unpack(stream, layout, values));
    CHECK_OK(weft_stream_unpack(stream, layout, values));
    CHECK_INT(weft_stream_offset(stream), MANY);
    weft_stream_free(stream);
    weft_binary_free(binary);
    weft_layout_free(layout);
}

int main(void) {
    CHECK_OK(weft_values_new(&values));
    for (size_t i = 0; i < LONG - 2; i++) data[i] = (char)(1 + i % 113);
    for (size_t i = 0; i < MANY; i++) ones[i] = weft_value_int(1);
    unpacking(WEFT_DIALECT_GURA, "40000H", 2 * MANY);
    unpacking(WEFT_DIALECT_GURA, "*c", MANY);
    unpacking(WEFT_DIALECT_TCL, "H*", MANY);
    unpacking(WEFT_DIALECT_WIRE, "u8 i12[40000]", 1 + MANY / 2 * 3);
    unpacking(WEFT_DIALECT_WIRE, "uleb[*]", MANY);
    unpacking(WEFT_DIALECT_WIRE, "bytes[*]", LONG);
    unpacking(WEFT_DIALECT_WIRE, "bytes[until 0x0000]", LONG);
    packing("u16[40000]");
    packing("uleb[u32]");
    a_write_that_has_begun_goes_on();
    arrays_of_records();
    a_stream_loses_nothing();

    weft_layout *layout;
    memset(out, 'B', MANY);
    STOPS(weft_layout_new(weft_bytes(out, MANY), WEFT_DIALECT_GURA, &layout));
    CHECK(layout == NULL);
    weft_values_free(values);
    return finish();
}
