// Text so long that calls take it in parts: nothing is missed at a seam, and the host can stop them.

#include "string_check.h"

#define WEFT_LIBC_NO_REDIRECT
#include <weft_libc.h>

// A part has 128 KiB, or for a normal form 16 KiB.
enum { PART = 128 << 10, LEN = 3 * PART, ROOM = 3 * LEN };

static char text[LEN], buffer[ROOM], expected[ROOM];

static weft_slice repeated(char *place, const char *unit, size_t count) {
    size_t len = strlen(unit);
    for (size_t i = 0; i < count; i++) memcpy(place + i * len, unit, len);
    return weft_bytes(place, count * len);
}

static weft_slice full_of(const char *unit) { return repeated(text, unit, LEN / strlen(unit)); }

static void a_match_is_found_across_a_seam(const char *match, const char *needle, uint32_t flags) {
    weft_slice all = full_of("."), wanted = weft_text(needle);
    size_t len = strlen(match), offset, step = rounds(100) == 100 ? 1 : 23;
    for (size_t distance = PART - len - 2; distance < PART + 16 * wanted.len + 2; distance += step) {
        for (uint32_t reverse = 0; reverse <= WEFT_STRING_REVERSE; reverse += WEFT_STRING_REVERSE) {
            size_t at = reverse ? LEN - len - distance : distance;
            memcpy(text + at, match, len);
            CHECK_OK(weft_slice_find(all, wanted, reverse ? WEFT_ALL : 0, flags | reverse, &offset));
            CHECK_INT(offset, at);
            memset(text + at, '.', len);
        }
    }
}

static void other_seams_do_not_show(void) {
    static const struct {
        uint32_t form;
        const char *unit, *normal;
    } cases[] = {
        {WEFT_NFC, "e\u0301", "é"},       {WEFT_NFC, "\u1112\u1161\u11ab", "한"},        {WEFT_NFC, "\u0995\u09c7\u09be", "\u0995\u09cb"},
        {WEFT_NFKC, "ｶﾞ", "ガ"},           {WEFT_NFD, "a\u0301\u0323", "a\u0323\u0301"}, {WEFT_NFKC, "ㄱㅏ", "가"},
    };
    size_t len, count;
    for (size_t i = 0; i < COUNT(cases); i++) {
        count = PART / 3 / strlen(cases[i].unit);
        CHECK_OK(weft_slice_normalize(repeated(text, cases[i].unit, count), cases[i].form, buffer, ROOM, &len));
        CHECK_SLICE(weft_bytes(buffer, len), repeated(expected, cases[i].normal, count));
    }

    weft_slice all = full_of("日я");
    CHECK(weft_string_validate(all, &count) == WEFT_OK && count == all.len / 5 * 2);
    CHECK_OK(weft_snprintf(buffer, ROOM, &len, "%=*s", all.len / 5 * 3 + 7, all));
    CHECK_INT(len, all.len + 7);
    CHECK_OK(weft_slice_replace(all, LITERAL("я日"), LITERAL(""), WEFT_ALL, 0, buffer, ROOM, &len));
    CHECK_TEXT(weft_bytes(buffer, len), "日я");
    weft_string *made;
    CHECK_OK(weft_string_repeat(S("日я"), all.len / 5, &made));
    TAKE_STRING(made, all);
    text[2 * PART + 1] = '\xff';
    CHECK_STATUS(weft_string_new(all, &made), WEFT_ERR_ENCODING);
    CHECK_INT(weft_last_error_offset(), 2 * PART + 1);
}

static weft_status stop(void *user) { return (void)user, WEFT_NONE; }

#define STOPS(call) (weft_set_poll(stop, NULL), CHECK_STATUS(call, WEFT_ERR_STOPPED), weft_set_poll(NULL, NULL))

static void slice_calls_stop(void) {
    weft_slice all = full_of("Я &amp;"), head, tail;
    size_t len;
    int order;
    for (uint32_t flags = 0; flags <= (WEFT_STRING_ICASE | WEFT_STRING_REVERSE); flags++) {
        STOPS(weft_slice_split_once(all, LITERAL("no"), flags, &head, &tail));
        CHECK(head.len == 0 && tail.len == 0);
    }
    STOPS(weft_slice_find(all, LITERAL("n"), 0, 0, &len));
    tail = all;
    STOPS(weft_slice_next_line(&tail, 0, &head));
    CHECK(tail.ptr == all.ptr && tail.len == all.len);
    STOPS(weft_slice_compare(all, all, WEFT_STRING_ICASE, &order));
    STOPS(weft_slice_starts_with(all, all, WEFT_STRING_ICASE, NULL));
    STOPS(weft_slice_ends_with(all, all, WEFT_STRING_ICASE, NULL));
    STOPS(weft_slice_lower(all, buffer, ROOM, &len));
    STOPS(weft_slice_lower(all, NULL, 0, &len));
    STOPS(weft_slice_capitalize(all, buffer, ROOM, &len));
    STOPS(weft_slice_normalize(all, WEFT_NFD, buffer, ROOM, &len));
    STOPS(weft_slice_encode_uri(all, 0, buffer, ROOM, &len));
    STOPS(weft_slice_decode_uri(all, 0, buffer, ROOM, &len));
    STOPS(weft_slice_escape_html(all, NULL, 0, &len));
    STOPS(weft_slice_unescape_html(all, buffer, ROOM, &len));
    STOPS(weft_slice_replace(all, LITERAL("Я &amp;"), LITERAL(""), WEFT_ALL, 0, buffer, ROOM, &len));
    STOPS(weft_slice_replace(all, LITERAL("я"), LITERAL(""), WEFT_ALL, WEFT_STRING_ICASE, buffer, ROOM, &len));
    STOPS(weft_slice_strip(full_of(" "), 0, &head));
    // Short, but its marks are read again for each class.
    STOPS(weft_slice_normalize(repeated(text, "\u0301\u0323\u0327", 1000), WEFT_NFC, buffer, ROOM, &len));
}

static void string_calls_stop(void) {
    weft_slice all = full_of("Я.");
    weft_string *whole, *made;
    size_t index;
    STOPS(weft_string_validate(all, NULL));
    STOPS(weft_string_new(all, &made));
    CHECK_OK(weft_string_new(all, &whole));
    STOPS(weft_string_find(whole, LITERAL("no"), 0, 0, &index));
    STOPS(weft_string_upper(whole, &made));
    STOPS(weft_string_concat(whole, LITERAL("a"), &made));
    STOPS(weft_string_repeat(S("abc"), LEN, &made));
    STOPS(weft_string_align(S("a"), LEN, LITERAL(""), WEFT_STRING_LEFT, &made));
    STOPS(weft_string_join(LITERAL(","), WEFT_ARGS(1, all), &made));
    CHECK(made == NULL);

    // An iterator that was stopped has lost nothing.
    weft_iter *iters[3];
    CHECK_OK(weft_string_lines(whole, 0, &iters[0]));
    CHECK_OK(weft_string_split(whole, LITERAL("no"), 1, 0, &iters[1]));
    CHECK_OK(weft_string_fold(whole, LEN, WEFT_STRING_BY_WIDTH, &iters[2]));
    for (size_t i = 0; i < COUNT(iters); i++) {
        weft_slice piece;
        STOPS(weft_iter_next(iters[i], &piece));
        CHECK_OK(weft_iter_next(iters[i], &piece));
        CHECK_SLICE(piece, all);
        CHECK_STATUS(weft_iter_next(iters[i], &piece), WEFT_NONE);
        weft_iter_free(iters[i]);
    }
    weft_string_free(whole);
}

static void formats_stop(void) {
    weft_string *made;
    weft_binary *binary;
    size_t len;
    STOPS(weft_snprintf(buffer, ROOM, &len, "%*d", LEN, 1));
    CHECK(buffer[0] == 0);
    STOPS(weft_sprintf(&made, "%.*f", LEN, 1.5));
    STOPS(weft_sprintf(&made, "%=9s", full_of("😀")));
    STOPS(weft_format_into(full_of("%1$.0s"), WEFT_ARGS(""), buffer, ROOM, &len));
    CHECK_OK(weft_binary_new(LITERAL("kept"), &binary));
    STOPS(weft_binary_format(binary, LITERAL("%*d"), WEFT_ARGS(LEN, 1)));
    TAKE_BINARY(binary, LITERAL("kept"));
}

// Its callers know nothing of a poll.
static void snprintf_goes_on(void) {
    volatile int width = LEN;
    weft_set_poll(stop, NULL);
    CHECK_INT(weft_libc_snprintf(buffer, ROOM, "%*d", width, 1), LEN);
    weft_set_poll(NULL, NULL);
}

int main(void) {
    a_match_is_found_across_a_seam("x", "x", 0);
    a_match_is_found_across_a_seam("ёлка", "ёлка", 0);
    a_match_is_found_across_a_seam("\u212a\u212a\u212a", "kkk", WEFT_STRING_ICASE);
    other_seams_do_not_show();
    slice_calls_stop();
    string_calls_stop();
    formats_stop();
    snprintf_goes_on();
    return finish();
}
