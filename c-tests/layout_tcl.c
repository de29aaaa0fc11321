// Layouts in Tcl's dialect: the specification's examples, what 8.6 adds, and failures.

#include "layouts.h"

#include <math.h>

static void the_specifications_format_examples(void) {
    PACKS("a7a*a", "alpha\0\0bravoc", "alpha", "bravo", "charlie");
    PACKS("A6A*A", "alpha bravoc", "alpha", "bravo", "charlie");
    PACKS("b5b*", "\x07\x87\x05", "11100", "111000011010");
    PACKS("B5B*", "\xe0\xe1\xa0", "11100", "111000011010");
    PACKS("h3h*", "\xba\x00\xed\x0f", "AB", "def");
    PACKS("H3H*", "\xab\x00\xde\xf0", "ab", "DEF");
    PACKS("c3cc*", "\x03\xfd\x80\x04\x02\x05", LIST(3, -3, 128, 1), 260, LIST(2, 5));
    REFUSES_VALUES("c", WEFT_ERR_TYPE, 0, "expected an integer but got a list", LIST(2, 5));
    PACKS("s3", "\x03\x00\xfd\xff\x02\x01", LIST(3, -3, 258, 1));
    PACKS("S3", "\x00\x03\xff\xfd\x01\x02", LIST(3, -3, 258, 1));
    PACKS("i3", "\x03\x00\x00\x00\xfd\xff\xff\xff\x00\x00\x01\x00", LIST(3, -3, 65536, 1));
    PACKS("I3", "\x00\x00\x00\x03\xff\xff\xff\xfd\x00\x01\x00\x00", LIST(3, -3, 65536, 1));
    PACKS(IS_LITTLE_ENDIAN ? "f2" : "r2", "\xcd\xcc\xcc\x3f\x9a\x99\x59\x40", LIST(1.6, 3.4));
    PACKS(IS_LITTLE_ENDIAN ? "d1" : "q1", "\x9a\x99\x99\x99\x99\x99\xf9\x3f", LIST(1.6));
    PACKS("a3xa3x2a3", "abc\0def\0\0ghi", "abc", "def", "ghi");
    PACKS("a3X*a3X2a3", "dghi", "abc", "def", "ghi");
    PACKS("a5@2a1@*a3@10a1", "abfdeghi\0\0j", "abcde", "f", "ghi", "j");
}

static void the_specifications_scan_examples(void) {
    PACKS("s1", "\x00\x80", LIST(0x8000));
    UNPACKS("s1", "\x00\x80", LIST(-32768));
    UNPACKS("a6a10", "abcde\0fghi", BYTES("abcde\0"));
    UNPACKS("A*", "abc efghi  \0", BYTES("abc efghi"));
    UNPACKS("b5b*", "\x07\x87\x05", "11100", "1110000110100000");
    UNPACKS("B5B*", "\x70\x87\x05", "01110", "1000011100000101");
    UNPACKS("h3h*", "\x07\x86\x05", "706", "50");
    UNPACKS("H3H*", "\x07\x86\x05", "078", "05");
    UNPACKS("c2c*", "\x07\x86\x05", LIST(7, -122), LIST(5));
    UNPACKS("s2s*", "\x05\x00\x07\x00\xf0\xff", LIST(5, 7), LIST(-16));
    UNPACKS("S2S*", "\x00\x05\x00\x07\xff\xf0", LIST(5, 7), LIST(-16));
    UNPACKS("i2i*", "\x05\x00\x00\x00\x07\x00\x00\x00\xf0\xff\xff\xff", LIST(5, 7), LIST(-16));
    UNPACKS("I2I*", "\x00\x00\x00\x05\x00\x00\x00\x07\xff\xff\xff\xf0", LIST(5, 7), LIST(-16));
    // The specification prints these four bytes in the wrong order.
    UNPACKS(IS_LITTLE_ENDIAN ? "f" : "r", "\xcd\xcc\xcc\x3f", 1.6000000238418579);
    UNPACKS(IS_LITTLE_ENDIAN ? "d" : "q", "\x9a\x99\x99\x99\x99\x99\xf9\x3f", 1.6000000000000001);
    UNPACKS("x2H*", "\x01\x02\x03\x04", "0304");
    UNPACKS("c2XH*", "\x01\x02\x03\x04", LIST(1, 2), "020304");
    UNPACKS("c2@1H*", "\x01\x02\x03\x04", LIST(1, 2), "020304");
}

static void edges(void) {
    BOTH_WAYS("cu Su Wu", "\xff\xff\xfe\xff\xff\xff\xff\xff\xff\xff\xff", 255u, 65534u, UINT64_MAX);
    PACKS("RR", "\x7f\x7f\xff\xff\xff\x7f\xff\xff", 1e300, -INFINITY);
    PACKS("a2X0a", "abc", "ab", "c");
    PACKS("a3X*x2", "\0\0c", "abc");
    PACKS("a0c0@2", "\0\0", "dropped", LIST("unread"));
    PACKS("H2", "\xab", "abzz");
    UNPACKS("x9a*@9999999999X1a", "abc", BYTES(""), BYTES("c"));
    UNPACKS("c c99999999999999999999999 c", "abc", 'a');
    UNPACKS("c0 s* a", "z", weft_value_list(NULL, 0), weft_value_list(NULL, 0), BYTES("z"));
    CHECK(weft_values_data(values)->data.list.items != NULL);

    weft_layout *layout = compile("a4 X3 c i");
    size_t size;
    CHECK_OK(weft_layout_size(layout, &size));
    CHECK_INT(size, 6);
    CHECK_OK(weft_layout_unpack(layout, LITERAL("abcd"), values, &size));
    CHECK(size == 2 && weft_values_len(values) == 2);
    weft_layout_free(layout);

    const weft_field fields[] = {
        {0, 1, 1, WEFT_INT, false, 'c'},  {1, 1, 1, WEFT_UINT, true, 'S'},        {5, WEFT_ALL, 1, WEFT_BYTES, false, 'A'},
        {7, 4, 0, WEFT_NIL, false, '@'},  {9, WEFT_ALL, 1, WEFT_FLOAT, true, 'q'}, {11, 3, 1, WEFT_TEXT, false, 'h'},
    };
    has_fields("cSu1 A*@4q*h3", fields, COUNT(fields));
}

static void failures(void) {
    refuses_spec("c z3", 2, "unknown letter 'z'");
    refuses_spec("3c", 0, "'3'");
    refuses_spec("c\tc", 1, "'\\t'");
    refuses_spec("c@", 1, "has no count");
    REFUSES_VALUES("cx*", WEFT_ERR_SYNTAX, 1, "'*' has no meaning in packing, for 'x' at offset 1", 1);
    REFUSES_VALUES("cs3", WEFT_ERR_VALUE, 1, "argument 2: the list has 2 of 3 items", 1, LIST(1, 2));
    REFUSES_VALUES("s2", WEFT_ERR_TYPE, 0, "argument 1: item 2: expected an integer but got a float", LIST(1, 2.0));
    REFUSES_VALUES("s1", WEFT_ERR_TYPE, 0, "expected a list", 1);
    REFUSES_VALUES("s*", WEFT_ERR_TYPE, 0, "got a list", LIST(LIST(1)));
    REFUSES_VALUES("a", WEFT_ERR_TYPE, 0, "expected text or bytes", 1);
    REFUSES_VALUES("ab*", WEFT_ERR_VALUE, 1, "'2' at offset 2 is not a binary digit", "a", "012");
    REFUSES_VALUES("H4", WEFT_ERR_VALUE, 0, "'g' at offset 1 is not a hex digit", "fg");
    REFUSES_VALUES("cc", WEFT_ERR_ARGUMENT, SIZE_MAX, "takes 2 values but got 1", 1);
    REFUSES_VALUES("c", WEFT_ERR_ARGUMENT, SIZE_MAX, "takes 1 value but got 2", 1, 2);
}

int main(void) {
    dialect = WEFT_DIALECT_TCL;
    CHECK_OK(weft_values_new(&values));
    the_specifications_format_examples();
    the_specifications_scan_examples();
    edges();
    failures();
    weft_values_free(values);
    return finish();
}
