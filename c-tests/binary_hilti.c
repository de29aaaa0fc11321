// HILTI's bytes: a function for each instruction, and a commented check for each thing it promises.

#include "binaries.h"

static void test_append(void) {
    weft_binary *binary = sketch("ab"), *other = sketch("c^d*e");
    // The second goes on the end of the first, and stays as it was.
    CHECK_OK(weft_binary_append_binary(binary, other));
    // Not onto itself.
    CHECK_FAILS(weft_binary_append_binary(binary, binary), WEFT_ERR_VALUE, "itself");
    // Not onto a frozen one.
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_FAILS(weft_binary_append_binary(binary, other), WEFT_ERR_FROZEN, "the binary is frozen");
    TAKE_SKETCH(binary, "abc^d");
    TAKE_SKETCH(other, "c^d*e");
}

static void test_append_mark_and_at_mark(void) {
    weft_binary *binary = sketch("ab");
    weft_pointer *end = pointer_at(binary, 2);
    weft_slice byte;
    CHECK_STATUS(weft_pointer_at_mark(end), WEFT_NONE);
    // The mark lies just past the last byte.
    CHECK_OK(weft_binary_append_mark(binary));
    CHECK_OK(weft_binary_append_mark(binary));
    CHECK_OK(weft_pointer_at_mark(end));
    // It then belongs to the first byte that follows, and to no other.
    CHECK_OK(weft_binary_append(binary, LITERAL("cd")));
    CHECK_OK(weft_pointer_at_mark(end));
    CHECK_OK(weft_pointer_read(end, 1, &byte));
    CHECK_TEXT(byte, "c");
    CHECK_STATUS(weft_pointer_at_mark(end), WEFT_NONE);
    weft_pointer_free(end);
    TAKE_SKETCH(binary, "ab^cd");
}

static void test_append_object(void) {
    weft_binary *binary = sketch("abc");
    weft_pointer *pointer = pointer_at(binary, 0);
    int thing;
    void *object;
    // It goes at the end.
    CHECK_OK(weft_binary_append_object(binary, &thing, 1, NULL));
    CHECK_OK(weft_binary_append(binary, LITERAL("def")));
    // Ordinary operations take it for the end.
    CHECK_TEXT(weft_binary_view(binary), "abc");
    CHECK_STATUS(weft_binary_contains(binary, LITERAL("d")), WEFT_NONE);
    CHECK_STATUS(weft_pointer_advance(pointer, 5), WEFT_NONE);
    CHECK_INT(weft_pointer_index(pointer), 3);
    // Those for objects reach it, and what lies behind it.
    CHECK_OK(weft_pointer_at_object(pointer, 1, NULL));
    CHECK_OK(weft_pointer_retrieve_object(pointer, 1, &object));
    CHECK(object == &thing);
    CHECK_OK(weft_pointer_skip_object(pointer));
    CHECK_OK(weft_pointer_find(pointer, LITERAL("def")));
    weft_pointer_free(pointer);
    TAKE_SKETCH(binary, "abc*def");
}

static void test_at_object(void) {
    weft_pointer *pointer = pointer_in("a*", 0);
    uint32_t tag = 1;
    // It tells whether an object is there.
    CHECK_STATUS(weft_pointer_at_object(pointer, WEFT_OBJECT_ANY, &tag), WEFT_NONE);
    CHECK_INT(tag, 0);
    CHECK_OK(weft_pointer_advance(pointer, 1));
    CHECK_OK(weft_pointer_at_object(pointer, WEFT_OBJECT_ANY, NULL));
    // Given a type, that must agree too.
    CHECK_OK(weft_pointer_at_object(pointer, SKETCH_TAG, NULL));
    CHECK_STATUS(weft_pointer_at_object(pointer, SKETCH_TAG + 1, &tag), WEFT_NONE);
    CHECK_INT(tag, SKETCH_TAG);
    weft_pointer_free(pointer);
}

static void test_cmp(void) {
    static const struct { const char *left, *right; int descending; } cases[] = {
        // The first is larger, by dictionary order and not by length.
        {"b", "abc", -1}, {"abc", "ab", -1}, {"\x80", "\x7f", -1},
        // They are equal, whatever their marks and whatever follows an object.
        {"abc", "abc", 0}, {"", "", 0}, {"a^b*c", "ab", 0},
        // The second is larger.
        {"abc", "abz", 1}, {"", "a", 1},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_binary *left = sketch(cases[i].left), *right = sketch(cases[i].right);
        CHECK_INT(weft_binary_compare_descending(left, right), cases[i].descending);
        CHECK_INT(weft_binary_compare(left, right), -cases[i].descending);
        CHECK_INT(weft_binary_compare(left, left), 0);
        weft_binary_free(left);
        weft_binary_free(right);
    }
}

static void test_concat(void) {
    weft_binary *left = sketch("^ab^*x"), *right = sketch("..^c^d"), *both;
    trim_at(right, 2);
    // The result is new, and the operands stay as they were.
    CHECK_OK(weft_binary_concat(left, right, &both));
    TAKE_SKETCH(both, "^ab^c^d");
    CHECK_OK(weft_binary_concat(right, right, &both));
    TAKE_SKETCH(both, "^c^d^c^d");
    TAKE_SKETCH(left, "^ab^*x");
    TAKE_SKETCH(right, "^c^d");
}

static void test_contains_and_startswith(void) {
    static const struct { weft_slice part; bool contained, begins; } cases[] = {
        {LITERAL_INIT("ab"), true, true},  {LITERAL_INIT("b\0c"), true, false}, {LITERAL_INIT("ac"), false, false},
        {LITERAL_INIT(""), true, true},    {LITERAL_INIT("ab\0c"), true, true}, {LITERAL_INIT("ab\0cd"), false, false},
    };
    weft_binary *binary = binary_of(LITERAL("ab\0c"));
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_STATUS(weft_binary_contains(binary, cases[i].part), cases[i].contained ? WEFT_OK : WEFT_NONE);
        CHECK_STATUS(weft_binary_starts_with(binary, cases[i].part), cases[i].begins ? WEFT_OK : WEFT_NONE);
    }
    weft_binary_free(binary);
}

static void test_copy(void) {
    weft_binary *binary = sketch("^..a^b*c^"), *copy;
    trim_at(binary, 2);
    CHECK_OK(weft_binary_freeze(binary));
    // The copy has a life of its own.
    CHECK_OK(weft_binary_copy(binary, &copy));
    CHECK_OK(weft_binary_set(copy, 0, 'A'));
    weft_pointer *start = pointer_at(copy, 0);
    CHECK_INT(weft_pointer_index(start), 0);
    weft_pointer_free(start);
    TAKE_SKETCH(copy, "A^b");
    TAKE_SKETCH(binary, "a^b*c^");
}

static void test_diff(void) {
    weft_binary *binary = sketch("abc**def");
    weft_pointer *first = pointer_at(binary, 1), *second = pointer_at(binary, 5);
    int64_t bytes;
    // It counts the bytes between the two, and no objects.
    CHECK_OK(weft_pointer_distance(first, second, &bytes));
    CHECK_INT(bytes, 4);
    CHECK_OK(weft_pointer_distance(second, first, &bytes));
    CHECK_INT(bytes, -4);
    weft_pointer_free(first);
    weft_pointer_free(second);
    weft_binary_free(binary);
}

static void test_empty_and_length(void) {
    static const struct { const char *sketch; size_t len; } cases[] = {
        {"", 0}, {"^", 0}, {"*abc", 0}, {"a", 1}, {"a^bc", 3}, {"abc*def", 3},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_binary *binary = sketch(cases[i].sketch);
        CHECK_INT(weft_binary_len(binary), cases[i].len);
        CHECK_INT(weft_binary_is_empty(binary), cases[i].len == 0);
        weft_binary_free(binary);
    }
}

static void test_find(void) {
    static const struct { const char *sketch; int from; const char *needle; weft_status status; int index; } cases[] = {
        // A match: the pointer is at the first one from where it stood.
        {"abcabc", 0, "bc", WEFT_OK, 1}, {"abcabc", 1, "bc", WEFT_OK, 1}, {"abcabc", 2, "bc", WEFT_OK, 4},
        {"a^b", 0, "ab", WEFT_OK, 0}, {"abc", 1, "", WEFT_OK, 1},
        // None: the pointer is past all that cannot begin one, and no further.
        {"abcabc", 0, "xy", WEFT_NONE, 6}, {"abcab", 0, "abd", WEFT_NONE, 3}, {"aaaa", 0, "aab", WEFT_NONE, 2},
        {"abab", 0, "ababc", WEFT_NONE, 0}, {"abab", 1, "ababc", WEFT_NONE, 2}, {"ab", 5, "b", WEFT_NONE, 5},
        // No match can span an object.
        {"abc*def", 0, "cd", WEFT_NONE, 3}, {"abc*def", 0, "e", WEFT_NONE, 3},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_pointer *pointer = pointer_in(cases[i].sketch, cases[i].from);
        CHECK_STATUS(weft_pointer_find(pointer, weft_text(cases[i].needle)), cases[i].status);
        CHECK_INT(weft_pointer_index(pointer), cases[i].index);
        weft_pointer_free(pointer);
    }
    // So one can trim up to it, append, and search on.
    weft_binary *binary = sketch("head\r\n\r");
    weft_pointer *pointer = pointer_at(binary, 0);
    CHECK_STATUS(weft_pointer_find(pointer, LITERAL("\r\n\r\n")), WEFT_NONE);
    CHECK_OK(weft_binary_trim(binary, pointer));
    append_sketch(binary, "\nbody");
    CHECK_OK(weft_pointer_find(pointer, LITERAL("\r\n\r\n")));
    CHECK_INT(weft_pointer_index(pointer), 4);
    weft_pointer_free(pointer);
    TAKE_SKETCH(binary, "\r\n\r\nbody");
}

static void test_freeze_unfreeze_and_is_frozen(void) {
    weft_binary *binary = sketch("ab");
    weft_pointer *pointer = pointer_at(binary, 0);
    // It starts unfrozen, and unfreezing then does nothing.
    CHECK(!weft_pointer_is_frozen(pointer));
    CHECK_OK(weft_binary_unfreeze(binary));
    CHECK(!weft_binary_is_frozen(binary));
    // Freezing twice is freezing once, and a pointer can tell.
    CHECK_OK(weft_binary_freeze(binary));
    CHECK_OK(weft_binary_freeze(binary));
    CHECK(weft_pointer_is_frozen(pointer) && weft_binary_is_frozen(binary));
    // Nothing can be added or overwritten.
    CHECK_FAILS(weft_binary_append(binary, LITERAL("x")), WEFT_ERR_FROZEN, "frozen");
    CHECK_FAILS(weft_binary_append(binary, weft_binary_view(binary)), WEFT_ERR_FROZEN, "frozen");
    CHECK_FAILS(weft_binary_append_mark(binary), WEFT_ERR_FROZEN, "frozen");
    CHECK_FAILS(weft_binary_append_object(binary, NULL, 1, NULL), WEFT_ERR_FROZEN, "frozen");
    CHECK_FAILS(weft_binary_set(binary, 0, 'x'), WEFT_ERR_FROZEN, "frozen");
    // A parser can still drop what it has read.
    trim_at(binary, 1);
    // One unfreeze lets it change again.
    CHECK_OK(weft_binary_unfreeze(binary));
    CHECK(!weft_pointer_is_frozen(pointer));
    CHECK_OK(weft_binary_append(binary, LITERAL("c")));
    weft_pointer_free(pointer);
    TAKE_SKETCH(binary, "bc");
}

static void test_offset_and_index(void) {
    weft_binary *binary = sketch("abcdef");
    weft_pointer *pointer = pointer_at(binary, 2);
    weft_slice rest;
    // An offset gives a pointer to that byte, and its index is that offset.
    CHECK_OK(weft_pointer_peek(pointer, WEFT_ALL, &rest));
    CHECK_TEXT(rest, "cdef");
    CHECK_INT(weft_pointer_index(pointer), 2);
    // After a trim, offsets count from what is held and indexes from the very first byte.
    CHECK_OK(weft_binary_trim(binary, pointer));
    weft_pointer_free(pointer);
    pointer = pointer_at(binary, 1);
    CHECK_INT(weft_pointer_index(pointer), 3);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
}

static void test_join(void) {
    weft_binary *bytes = sketch("\xff*hidden"), *joined;
    // Each item appears as it would be printed, with the separator between neighbours.
    CHECK_OK(weft_binary_join(LITERAL("\0\x80"), WEFT_ARGS(-1, 2.5, "text", bytes), &joined));
    TAKE_BINARY(joined, LITERAL("-1\0\x80" "2.5\0\x80text\0\x80\xff"));
    CHECK_OK(weft_binary_join(LITERAL(","), WEFT_ARGS("alone"), &joined));
    TAKE_BINARY(joined, LITERAL("alone"));
    CHECK_OK(weft_binary_join(LITERAL(","), NULL, 0, &joined));
    TAKE_BINARY(joined, LITERAL(""));
    CHECK_FAILS(weft_binary_join(LITERAL(","), WEFT_ARGS(1, weft_value_list(NULL, 0)), &joined), WEFT_ERR_TYPE, "value 2");
    CHECK_FAILS(weft_binary_join(LITERAL(","), NULL, 1, &joined), WEFT_ERR_ARGUMENT, "values is NULL");
    weft_binary_free(bytes);
}

static void test_lower_and_upper(void) {
    weft_binary *binary = sketch("@A^Z[`az{\xc3\xa9\xc9^"), *changed;
    CHECK_OK(weft_binary_lower(binary, &changed));
    TAKE_SKETCH(changed, "@a^z[`az{\xc3\xa9\xc9^");
    CHECK_OK(weft_binary_upper(binary, &changed));
    TAKE_SKETCH(changed, "@A^Z[`AZ{\xc3\xa9\xc9^");
    TAKE_SKETCH(binary, "@A^Z[`az{\xc3\xa9\xc9^");
}

static void test_next_mark_and_next_object(void) {
    static const struct { weft_status (*next)(weft_pointer *); const char *sketch; int from; weft_status status; int index; } cases[] = {
        // To the nearest mark.
        {weft_pointer_next_mark, "^ab^c^d", 1, WEFT_OK, 2}, {weft_pointer_next_mark, "ab^", 0, WEFT_OK, 2},
        {weft_pointer_next_mark, "ab^*", 0, WEFT_OK, 2},
        // To the end, if there is none.
        {weft_pointer_next_mark, "^abc", 1, WEFT_NONE, 3}, {weft_pointer_next_mark, "ab*^c", 0, WEFT_NONE, 2},
        // Nowhere, from a mark.
        {weft_pointer_next_mark, "a^b^c", 1, WEFT_OK, 1},
        // To the nearest object, or to the end.
        {weft_pointer_next_object, "a*b^c*d*", 2, WEFT_OK, 3}, {weft_pointer_next_object, "a*b*", 1, WEFT_OK, 1},
        {weft_pointer_next_object, "*abc", 1, WEFT_NONE, 3},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_pointer *pointer = pointer_in(cases[i].sketch, cases[i].from);
        CHECK_STATUS(cases[i].next(pointer), cases[i].status);
        CHECK_INT(weft_pointer_index(pointer), cases[i].index);
        weft_pointer_free(pointer);
    }
}

static void test_retrieve_object_and_skip_object(void) {
    weft_binary *binary = sketch("a");
    int things[2];
    void *object;
    CHECK_OK(weft_binary_append_object(binary, &things[0], 1, NULL));
    CHECK_OK(weft_binary_append_object(binary, &things[1], 2, NULL));
    weft_pointer *pointer = pointer_at(binary, 1);
    // It gives the object that is there.
    CHECK_OK(weft_pointer_retrieve_object(pointer, 1, &object));
    CHECK(object == &things[0]);
    // Another type is a type error.
    CHECK_FAILS(weft_pointer_retrieve_object(pointer, 2, &object), WEFT_ERR_TYPE, "at index 1 has the tag 1, not 2");
    CHECK(object == NULL);
    // A skip passes one object.
    CHECK_OK(weft_pointer_skip_object(pointer));
    CHECK_OK(weft_pointer_retrieve_object(pointer, WEFT_OBJECT_ANY, &object));
    CHECK(object == &things[1]);
    CHECK_OK(weft_pointer_skip_object(pointer));
    // With no object there, either is a value error.
    CHECK_FAILS(weft_pointer_retrieve_object(pointer, 2, &object), WEFT_ERR_VALUE, "no object at index 1");
    CHECK_FAILS(weft_pointer_skip_object(pointer), WEFT_ERR_VALUE, "no object at index 1");
    CHECK_INT(weft_pointer_index(pointer), 1);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
}

static void test_split_and_split1(void) {
    static const struct { const char *sketch, *separator, *pieces, *head, *tail; } cases[] = {
        // At every separator, or at the first, which is left out.
        {"a, b, c", ", ", "[a][b][c]", "a", "b, c"}, {",a,,", ",", "[][a][][]", "", "a,,"},
        {"aaa", "aa", "[][a]", "", "a"}, {"a,b*c,d", ",", "[a][b]", "a", "b"},
        // With none in the data, the data is the one piece, and the tail is empty.
        {"a b", ",", "[a b]", "a b", ""}, {"", ",", "[]", "", ""}, {"ab", "", "[ab]", "ab", ""}, {"", "", "[]", "", ""},
        // With none given, at runs of white space.
        {"a \t\r\n\v\fb c", "", "[a][b][c]", "a", "b c"}, {"  a  b ", "", "[a][b]", "a", "b "},
        {" \n", "", "", "", ""}, {"a\xa0\x85z", "", "[a\xa0\x85z]", "a\xa0\x85z", ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_binary *binary = sketch(cases[i].sketch);
        weft_slice separator = weft_text(cases[i].separator), head, tail, piece;
        weft_iter *iter;
        char pieces[64] = "";
        CHECK_OK(weft_binary_split(binary, separator, &iter));
        while (weft_iter_next(iter, &piece) == WEFT_OK) sprintf(strchr(pieces, 0), "[%.*s]", (int)piece.len, piece.ptr);
        CHECK_SLICE(weft_text(pieces), weft_text(cases[i].pieces));
        CHECK_OK(weft_binary_split_once(binary, separator, &head, &tail));
        CHECK_SLICE(head, weft_text(cases[i].head));
        CHECK_SLICE(tail, weft_text(cases[i].tail));
        weft_iter_free(iter);
        weft_binary_free(binary);
    }
}

static void test_strip(void) {
    static const struct { const char *sketch, *set; uint32_t side; const char *stripped; } cases[] = {
        // Any run of the set's bytes goes, from both ends unless a side is named.
        {"xyxa-xb yx", "yx", 0, "a-xb "}, {"xxx", "x", 0, ""}, {"\xff" "a\xff", "\xff", 0, "a"},
        // With no set, white space goes.
        {" \t\r\n\v\fa b\n ", "", 0, "a b"}, {"", "", 0, ""},
        // One side alone.
        {" a ", "", WEFT_BINARY_LEFT, "a "}, {" a ", "", WEFT_BINARY_RIGHT, " a"},
        {" a ", "", WEFT_BINARY_LEFT | WEFT_BINARY_RIGHT, "a"},
        // Marks stay with their bytes.
        {"^ ^a^b^ ^", "", 0, "^a^b"}, {" a^", "", 0, "a^"},
    };
    weft_binary *stripped;
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_binary *binary = sketch(cases[i].sketch);
        CHECK_OK(weft_binary_strip(binary, weft_text(cases[i].set), cases[i].side, &stripped));
        TAKE_SKETCH(stripped, cases[i].stripped);
        CHECK_FAILS(weft_binary_strip(binary, LITERAL(""), 2, &stripped), WEFT_ERR_ARGUMENT, "unknown flags 0x2");
        TAKE_SKETCH(binary, cases[i].sketch);
    }
}

static void test_sub(void) {
    static const struct { const char *sketch; int from, to; weft_status status; const char *part; } cases[] = {
        // From the first pointer's byte, up to but without the second's.
        {"abcdef", 1, 4, WEFT_OK, "bcd"}, {"abc", 0, 3, WEFT_OK, "abc"}, {"abc", 2, 2, WEFT_OK, ""},
        {"^a^b^c^d", 1, 3, WEFT_OK, "^b^c"}, {"abc*def", 1, 5, WEFT_OK, "bc"}, {"a*bcd", 2, 4, WEFT_OK, "cd"},
        {"abc", 2, 1, WEFT_ERR_RANGE, NULL}, {"abc", 1, 4, WEFT_NEED_MORE, NULL},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_binary *binary = sketch(cases[i].sketch), *part;
        weft_pointer *from = pointer_at(binary, cases[i].from), *to = pointer_at(binary, cases[i].to);
        CHECK_STATUS(weft_pointer_sub(from, to, &part), cases[i].status);
        weft_pointer_free(from);
        weft_pointer_free(to);
        TAKE_SKETCH(binary, cases[i].sketch);
        // The result is a binary of its own.
        CHECK(cases[i].part ? TAKE_SKETCH(part, cases[i].part) : part == NULL);
    }
}

static void test_to_int_and_to_uint(void) {
    static const struct { weft_slice bytes; uint32_t order; int64_t as_int; uint64_t as_uint; } cases[] = {
        {LITERAL_INIT("\x7f"), WEFT_ORDER_BIG, 127, 127},
        {LITERAL_INIT("\x80"), WEFT_ORDER_LITTLE, -128, 128},
        {LITERAL_INIT("\x01\xff"), WEFT_ORDER_BIG, 511, 511},
        {LITERAL_INIT("\x01\xff"), WEFT_ORDER_LITTLE, -255, 65281},
        {LITERAL_INIT("\xff\xff\xfe"), WEFT_ORDER_BIG, -2, 0xfffffe},
        {LITERAL_INIT("\1\2\3\4\5\6\7"), WEFT_ORDER_LITTLE, 0x07060504030201, 0x07060504030201},
        {LITERAL_INIT("\x80\0\0\0\0\0\0\0"), WEFT_ORDER_BIG, INT64_MIN, UINT64_C(1) << 63},
    };
    int64_t as_int;
    uint64_t as_uint;
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_binary *binary = binary_of(cases[i].bytes);
        CHECK_OK(weft_binary_to_int(binary, cases[i].order, &as_int));
        CHECK_OK(weft_binary_to_uint(binary, cases[i].order, &as_uint));
        CHECK(as_int == cases[i].as_int && as_uint == cases[i].as_uint);
        weft_binary_free(binary);
    }
    int32_t native = -123456789;
    weft_binary *binary = binary_of(weft_bytes(&native, sizeof native));
    CHECK_OK(weft_binary_to_int(binary, WEFT_ORDER_HOST, &as_int));
    CHECK_INT(as_int, native);
    CHECK_FAILS(weft_binary_to_int(binary, 3, &as_int), WEFT_ERR_ARGUMENT, "unknown byte order 3");
    append_sketch(binary, "56789");
    CHECK_FAILS(weft_binary_to_uint(binary, WEFT_ORDER_BIG, &as_uint), WEFT_ERR_VALUE, "1 to 8 bytes, not 9");
    trim_at(binary, 9);
    CHECK_FAILS(weft_binary_to_int(binary, WEFT_ORDER_BIG, &as_int), WEFT_ERR_VALUE, "not 0");
    weft_binary_free(binary);
}

static void test_trim(void) {
    weft_binary *binary = sketch("a^b^cd"), *other = sketch("abcd");
    weft_pointer *pointer = pointer_at(binary, 2);
    weft_slice byte;
    // All before the pointer goes, and its own byte stays.
    CHECK_OK(weft_binary_trim(binary, pointer));
    CHECK_TEXT(weft_binary_view(binary), "cd");
    // The pointer still works, on what is now the first byte.
    CHECK_OK(weft_pointer_peek(pointer, 1, &byte));
    CHECK(byte.ptr == weft_binary_view(binary).ptr);
    // A pointer into something else is refused, where HILTI leaves it undefined.
    CHECK_FAILS(weft_binary_trim(other, pointer), WEFT_ERR_ARGUMENT, "another binary");
    weft_pointer_free(pointer);
    TAKE_SKETCH(binary, "^cd");
    TAKE_SKETCH(other, "abcd");
}

static void test_incr_by(void) {
    weft_pointer *pointer = pointer_in("abcde", 0);
    // By as many bytes as asked.
    CHECK_OK(weft_pointer_advance(pointer, 2));
    CHECK_INT(weft_pointer_index(pointer), 2);
    // Or to the end, if that comes sooner.
    CHECK_STATUS(weft_pointer_advance(pointer, UINT64_MAX), WEFT_NONE);
    CHECK_INT(weft_pointer_index(pointer), 5);
    CHECK_OK(weft_pointer_seek(pointer, 2));
    CHECK_OK(weft_pointer_advance(pointer, 3));
    weft_pointer_free(pointer);
}

int main(void) {
    test_append();
    test_append_mark_and_at_mark();
    test_append_object();
    test_at_object();
    test_cmp();
    test_concat();
    test_contains_and_startswith();
    test_copy();
    test_diff();
    test_empty_and_length();
    test_find();
    test_freeze_unfreeze_and_is_frozen();
    test_offset_and_index();
    test_join();
    test_lower_and_upper();
    test_next_mark_and_next_object();
    test_retrieve_object_and_skip_object();
    test_split_and_split1();
    test_strip();
    test_sub();
    test_to_int_and_to_uint();
    test_trim();
    test_incr_by();
    return finish();
}
