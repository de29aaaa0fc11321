// weft_iter, and a string's iterators: on empty, non-ASCII and NUL-holding text.

#include "string_check.h"

static weft_iter *failed;

static void an_iterator_keeps_what_it_needs(void) {
    weft_string *string;
    weft_iter *iter;
    weft_slice first, item;
    char *separator = strdup(", ");
    CHECK_OK(weft_string_new(LITERAL("один, , два"), &string));
    CHECK_OK(weft_string_split(string, weft_text(separator), WEFT_ALL, 0, &iter));
    weft_string_free(string);
    separator[0] = '!';
    free(separator);
    CHECK_OK(weft_iter_next(iter, &first));
    CHECK_FAILS(weft_iter_next(iter, NULL), WEFT_ERR_ARGUMENT, "item is NULL");
    CHECK_FAILS(weft_iter_next_value(iter, NULL), WEFT_ERR_ARGUMENT, "item is NULL");
    SELECTS(weft_iter_next(iter, &part), "");
    SELECTS(weft_iter_next(iter, &part), "два");
    for (int i = 0; i < 2; i++) {
        CHECK_STATUS(weft_iter_next(iter, &item), WEFT_NONE);
        CHECK_TEXT(item, "");
    }
    CHECK_TEXT(first, "один");
    weft_iter_free(iter);
}

static void codes_come_as_slices_or_values(void) {
    weft_iter *iter;
    weft_value value;
    weft_slice item;
    CHECK_OK(weft_string_each(S("é日"), 0, WEFT_ALL, WEFT_STRING_CODE_POINTS, &iter));
    SELECTS(weft_iter_next(iter, &part), "é");
    CHECK(weft_iter_next_value(iter, &value) == WEFT_OK && value.kind == WEFT_UINT && value.data.u == 0x65e5);
    CHECK(weft_iter_next_value(iter, &value) == WEFT_NONE && value.kind == WEFT_NIL);
    weft_iter_free(iter);
    CHECK_FAILS(weft_iter_next(NULL, &item), WEFT_ERR_ARGUMENT, "iterator is NULL");
    CHECK_FAILS(weft_iter_next_value(NULL, &value), WEFT_ERR_ARGUMENT, "iterator is NULL");
    weft_iter_free(NULL);
}

static void characters(void) {
    YIELDS(weft_string_each(S(""), 0, WEFT_ALL, 0, &iter), "");
    YIELDS(weft_string_each(S("aé\0日😀"), -4, 3, 0, &iter), "é|\0|日|");
    YIELDS(weft_string_each(S("aé"), 9, WEFT_ALL, 0, &iter), "");
    YIELDS(weft_string_each(S("é\0😀"), 0, WEFT_ALL, WEFT_STRING_CODE_POINTS, &iter), "e9|0|1f600|");
    YIELDS(weft_string_each(S("é\0😀"), 0, WEFT_ALL, WEFT_STRING_UTF8_CODES, &iter), "c3a9|0|f09f9880|");
    CHECK_FAILS(weft_string_each(S("a"), 0, 1, WEFT_STRING_CODE_POINTS | WEFT_STRING_UTF8_CODES, &failed), WEFT_ERR_ARGUMENT, "both");
    CHECK_FAILS(weft_string_each(NULL, 0, 1, 0, &failed), WEFT_ERR_ARGUMENT, "string is NULL");
}

static void lines(void) {
    YIELDS(weft_string_lines(S(""), 0, &iter), "");
    YIELDS(weft_string_lines(S("é\r\n\n\0\rb\n日"), 0, &iter), "é\r\n|\n|\0\rb\n|日|");
    YIELDS(weft_string_lines(S("é\r\n\n\0\rb\n日\r"), WEFT_STRING_CHOP, &iter), "é||\0\rb|日\r|");
    CHECK_FAILS(weft_string_lines(S("a"), WEFT_STRING_ICASE, &failed), WEFT_ERR_ARGUMENT, "unknown flags");
}

static void splitting(void) {
    YIELDS(weft_string_split(S(""), LITERAL(","), WEFT_ALL, 0, &iter), "|");
    YIELDS(weft_string_split(S(""), LITERAL(""), WEFT_ALL, 0, &iter), "");
    YIELDS(weft_string_split(S("、a、、日、"), LITERAL("、"), WEFT_ALL, 0, &iter), "|a||日||");
    YIELDS(weft_string_split(S("a\0b\0c"), LITERAL("\0"), 1, 0, &iter), "a|b\0c|");
    YIELDS(weft_string_split(S("a,b"), LITERAL(","), 0, 0, &iter), "a,b|");
    YIELDS(weft_string_split(S("é\0日"), LITERAL(""), WEFT_ALL, 0, &iter), "é|\0|日|");
    YIELDS(weft_string_split(S("é\0日"), LITERAL(""), 1, 0, &iter), "é|\0日|");
    YIELDS(weft_string_split(S("é\0日"), LITERAL(""), 3, 0, &iter), "é|\0|日|");
    YIELDS(weft_string_split(S("1 И 2 и 3"), LITERAL(" и "), WEFT_ALL, WEFT_STRING_ICASE, &iter), "1|2|3|");
    CHECK_FAILS(weft_string_split(S("é"), LITERAL("\xa9"), 1, 0, &failed), WEFT_ERR_ENCODING, "separator");
}

static void folding(void) {
    YIELDS(weft_string_fold(S(""), 3, 0, &iter), "");
    YIELDS(weft_string_fold(S("aé\0日😀"), 2, 0, &iter), "aé|\0日|😀|");
    YIELDS(weft_string_fold(S("aé"), WEFT_ALL, 0, &iter), "aé|");
    YIELDS(weft_string_fold(S(""), 3, WEFT_STRING_BY_WIDTH, &iter), "");
    YIELDS(weft_string_fold(S("a日本語bc\0d"), 4, WEFT_STRING_BY_WIDTH, &iter), "a日|本語|bc\0d|");
    YIELDS(weft_string_fold(S("\0日e\u0301👩\u200d👧🇯🇵🇫🇷"), 1, WEFT_STRING_BY_WIDTH, &iter), "\0日|e\u0301|👩\u200d👧|🇯🇵|🇫🇷|");
    YIELDS(weft_string_fold(S("किताब"), 3, WEFT_STRING_BY_WIDTH, &iter), "कि|ताब|");
    YIELDS(weft_string_fold(S("क्षिกำ\u0600a\r\n"), 1, WEFT_STRING_BY_WIDTH, &iter), "क्षि|กำ|\u0600a\r\n|");
    CHECK_FAILS(weft_string_fold(S("a"), 0, 0, &failed), WEFT_ERR_VALUE, "size 0");
    CHECK_FAILS(weft_string_fold(S("a"), 1, WEFT_STRING_CHOP, &failed), WEFT_ERR_ARGUMENT, "unknown flags");
}

int main(void) {
    an_iterator_keeps_what_it_needs();
    codes_come_as_slices_or_values();
    characters();
    lines();
    splitting();
    folding();
    CHECK(failed == NULL);
    return finish();
}
