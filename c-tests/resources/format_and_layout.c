// What formatting and packing allocate, and what they refuse to.

#include "cramped.h"
#include "heap.h"
#include "layouts.h"

#define LIMITED(call) CHECK_FAILS(call, WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE")

static void warm_calls_allocate_nothing(void) {
    dialect = WEFT_DIALECT_GURA;
    weft_layout *numbers = compile(">HId"), *text = compile("H c 8s {sjis}8s {binary}*s");
    dialect = WEFT_DIALECT_TCL;
    weft_layout *lists = compile("S2 H4 A*");
    char buffer[2000];
    size_t len;
    for (int round = 0; round < 2; round++) {
        heap_watch();
        CHECK_OK(weft_snprintf(buffer, sizeof buffer, &len, "%d %8s %s %.3f %g %.900e %a", 1, "é", 0.1, 2.5, 1e300, 0.1, 0.1));
        CHECK_STATUS(weft_snprintf(buffer, sizeof buffer, &len, "%d", "x"), WEFT_ERR_TYPE);
        CHECK_OK(weft_layout_pack_into(numbers, WEFT_ARGS(1, 2, 3.0), buffer, sizeof buffer, &len));
        CHECK_OK(weft_layout_unpack(numbers, weft_bytes(buffer, len), values, NULL));
        CHECK_OK(weft_layout_pack_into(text, WEFT_ARGS(1, "c", "név", "日本", "rest"), buffer, sizeof buffer, &len));
        CHECK_OK(weft_layout_unpack(text, weft_bytes(buffer, len), values, NULL));
        CHECK_OK(weft_layout_pack_into(lists, WEFT_ARGS(LIST(1, 2), "beef", "rest"), buffer, sizeof buffer, &len));
        CHECK_OK(weft_layout_unpack(lists, weft_bytes(buffer, len), values, NULL));
        CHECK((heap.allocations == 0) == (round == 1));
    }
    weft_string *string;
    CHECK_OK(weft_sprintf(&string, "%s is %d", "a short line", 12));
    CHECK_INT(heap.allocations, 1);
    weft_string_free(string);
    weft_layout_free(numbers);
    weft_layout_free(text);
    weft_layout_free(lists);
}

static weft_status pack(const char *spec, uint32_t in_dialect, const weft_value *args, size_t count) {
    weft_layout *layout;
    weft_binary *binary = NULL;
    weft_status status = weft_layout_new(weft_text(spec), in_dialect, &layout);
    if (status == WEFT_OK) status = weft_layout_pack(layout, args, count, &binary);
    weft_layout_free(layout);
    weft_binary_free(binary);
    return status;
}

static void huge_requests_are_refused_at_once(void) {
    weft_string *string;
    heap_watch();
    LIMITED(weft_sprintf(&string, "%99999999999d", 1));
    LIMITED(weft_sprintf(&string, "%.99999999999999999999999f", 1.0));
    LIMITED(weft_sprintf(&string, "%#.99999999999999999999999g", 0.001));
    LIMITED(weft_sprintf(&string, "%*s", INT64_MIN, ""));
    LIMITED(weft_sprintf(&string, "%900000000d%900000000d", 1, 2));
    LIMITED(weft_snprintf(NULL, 0, NULL, "%.*d", INT64_MAX, 1));
    LIMITED(pack("9999999999x", WEFT_DIALECT_GURA, NULL, 0));
    LIMITED(pack("2305843009213693952Q", WEFT_DIALECT_GURA, NULL, 0));
    LIMITED(pack("999999999x999999999x", WEFT_DIALECT_GURA, NULL, 0));
    LIMITED(pack("@9999999999", WEFT_DIALECT_TCL, NULL, 0));
    LIMITED(pack("a*x99999999999999999999999", WEFT_DIALECT_TCL, WEFT_ARGS("abc")));
    LIMITED(pack("b99999999999", WEFT_DIALECT_TCL, WEFT_ARGS("1")));
    CHECK(heap.peak_bytes < 4096);

    CHECK_FAILS(weft_sprintf(&string, "%900000000d", 1), WEFT_ERR_MEMORY, "out of memory");
    CHECK_STATUS(pack("900000000x", WEFT_DIALECT_GURA, NULL, 0), WEFT_ERR_MEMORY);
    CHECK_STATUS(pack("@900000000", WEFT_DIALECT_TCL, NULL, 0), WEFT_ERR_MEMORY);

    dialect = WEFT_DIALECT_GURA;
    weft_layout *each_byte = compile("*B");
    char *data = calloc(50 << 20, 1);
    CHECK_STATUS(weft_layout_unpack(each_byte, weft_bytes(data, 30 << 20), values, NULL), WEFT_ERR_MEMORY);
    LIMITED(weft_layout_unpack(each_byte, weft_bytes(data, 50 << 20), values, NULL));
    free(data);
    weft_layout_free(each_byte);
}

static void a_numbered_argument_cannot_multiply_its_text_without_limit(void) {
    weft_string *letter, *text, *specifier, *format, *result;
    CHECK_OK(weft_string_chr('a', &letter));
    CHECK_OK(weft_string_repeat(letter, 1 << 20, &text));
    CHECK_OK(weft_string_new(LITERAL("%1$s"), &specifier));
    CHECK_OK(weft_string_repeat(specifier, 100000, &format));
    heap_watch();
    LIMITED(weft_format(weft_string_view(format), WEFT_ARGS(text), &result));
    CHECK(heap.peak_bytes < 2 << 20);
    weft_string *made[] = {letter, text, specifier, format};
    for (size_t i = 0; i < 4; i++) weft_string_free(made[i]);
}

// Past 256 MiB a cramped process cannot double its storage.
static void small_appends_near_the_cap_rarely_reallocate(void) {
    weft_binary *binary;
    CHECK_OK(weft_binary_alloc(260 << 20, &binary));
    heap_watch();
    for (int i = 0; i < 1000; i++) CHECK_OK(weft_binary_format(binary, LITERAL("%8d"), WEFT_ARGS(i)));
    CHECK_INT(heap.allocations, 1);
    weft_binary_free(binary);
}

static void the_limit_counts_what_is_asked_for_not_what_is_held(void) {
    static const char held[] = "more than ten bytes of the caller's own";
    weft_string *string;
    CHECK_OK(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, 10));
    CHECK_OK(weft_sprintf(&string, "%s%11d", held, 1));
    weft_string_free(string);
    LIMITED(weft_sprintf(&string, "%12d", 1));
    CHECK_OK(weft_sprintf(&string, "%2$s%1$s%1$.10s", held, held));
    weft_string_free(string);
    LIMITED(weft_sprintf(&string, "%2$s%1$s%1$.11s", held, held));
    CHECK_OK(pack("10x*s", WEFT_DIALECT_GURA, WEFT_ARGS(held)));
    LIMITED(pack("11x", WEFT_DIALECT_GURA, NULL, 0));
    LIMITED(pack("x11", WEFT_DIALECT_TCL, NULL, 0));
    dialect = WEFT_DIALECT_TCL;
    UNPACKS("a*", "more than ten bytes", BYTES("more than ten bytes"));
    weft_layout *twice = compile("a* X* a*");
    LIMITED(weft_layout_unpack(twice, weft_text(held), values, NULL));
    weft_layout_free(twice);
}

int main(void) {
    CHECK_OK(weft_values_new(&values));
    warm_calls_allocate_nothing();
    run_cramped(huge_requests_are_refused_at_once);
    run_cramped(a_numbered_argument_cannot_multiply_its_text_without_limit);
    run_cramped(small_appends_near_the_cap_rarely_reallocate);
    the_limit_counts_what_is_asked_for_not_what_is_held();
    weft_values_free(values);
    return finish();
}
