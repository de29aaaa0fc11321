// Lua's and Python's dialects from C. tests/layouts.py and the Lua module's tests compare them with
// the real ones at random; the bytes here came from those too.

#include "layouts.h"

static void lua(void) {
    dialect = WEFT_DIALECT_LUA;
    BOTH_WAYS(">i3 <I2 z s1 c3", "\xff\xff\xfe\1\2ab\0\2cde\0\0", -2, 0x201u, BYTES("ab"), BYTES("cd"), BYTES("e\0\0"));
    BOTH_WAYS("<!4 b Xh b i8 x", "\1\0\2\0\3\0\0\0\0\0\0\0\0", 1, 2, 3);
    BOTH_WAYS(">i10 I9", "\xff\xff\xff\xff\xff\xff\xff\xff\xff\xfe\0\xff\xff\xff\xff\xff\xff\xff\xff", -2, UINT64_MAX);
    PACKS(">J f b c2", "\xff\xff\xff\xff\xff\xff\xff\xff\x7f\x80\0\0\3a\0", -1, 1e39, 3.0, "a");
    REFUSES_VALUES("b I1", WEFT_ERR_RANGE, 2, "argument 2: -1 does not fit 'I' (0 to 255)", 0, -1);
    REFUSES_VALUES("i16", WEFT_ERR_RANGE, 0, "does not fit", UINT64_MAX);
    REFUSES_VALUES("J", WEFT_ERR_RANGE, 0, "does not fit", 0x1p63);
    REFUSES_VALUES("c1", WEFT_ERR_RANGE, 0, "2 bytes do not fit in 1", "ab");
    REFUSES_VALUES("z", WEFT_ERR_VALUE, 0, "found early", BYTES("a\0"));
    refuses_data("<i9", LITERAL("\0\0\0\0\0\0\0\0\1"), WEFT_ERR_RANGE, 0, "the 9-byte integer is past 64 bits");
    refuses_data("b s1", LITERAL("-\2a"), WEFT_ERR_TRUNCATED, 1, "'s' at offset 1 is cut short");
    refuses_spec("b i17", 2, "integral size (17) out of limits [1,16]");
    refuses_spec("b c", 2, "missing size");
    refuses_spec("b Xz", 2, "invalid next option");
    refuses_spec("!4 i3", 3, "not power of 2");
    refuses_spec("b y", 2, "invalid format option 'y'");
    const weft_field fields[] = {{1, 1, 1, WEFT_INT, false, 'i'}, {4, WEFT_ALL, 1, WEFT_BYTES, false, 's'}, {7, 5, 1, WEFT_BYTES, false, 'c'}};
    has_fields("<i3 s2 c5", fields, COUNT(fields));
}

static void python(void) {
    dialect = WEFT_DIALECT_PYTHON;
    BOTH_WAYS("!h 2c x 2? e", "\xff\xfe" "ab\0\1\0\x3e\0", -2, BYTES("a"), BYTES("b"), 1u, 0u, 1.5);
    PACKS("<2s 3s 3p 0s 0p 3?", "abc\0\0\2de\0\1\0", "abz", "c", "def", "g", "h", "", -0.5, weft_value_nil());
    UNPACKS("3p ?", "\7ab\2", BYTES("ab"), 1u);
    REFUSES_VALUES("<H", WEFT_ERR_TYPE, 1, "expected an integer but got a float", 1.0);
    REFUSES_VALUES("<f", WEFT_ERR_RANGE, 1, "does not fit 'f'", 1e39);
    REFUSES_VALUES("c", WEFT_ERR_VALUE, 0, "one byte but got 2", "ab");
    refuses_spec("<n", 1, "unknown letter 'n'");
    refuses_spec("h<h", 1, "unknown letter '<'");
    refuses_spec("h 2", 2, "has no letter");

    // Native sizes and alignment are this compiler's.
    struct {
        char tag;
        long number;
        short small;
        double wide;
        size_t size;
    } native;
    memset(&native, 0, sizeof native);
    native.tag = 1, native.number = -2, native.small = 3, native.wide = 0.5, native.size = 4;
    packs("blhdN0d", weft_bytes(&native, sizeof native), WEFT_ARGS(1, -2, 3, 0.5, 4), __FILE__, __LINE__);
}

// The limit is for packing, so any size can be asked for.
static void large_sizes(uint32_t in_dialect, const char *spec) {
    dialect = in_dialect;
    weft_layout *layout = compile(spec);
    size_t size;
    CHECK(weft_layout_size(layout, &size) == WEFT_OK && size == 2000000000);
    CHECK_FAILS(weft_layout_pack_into(layout, WEFT_ARGS(""), NULL, 0, NULL), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE");
    CHECK_STATUS(weft_layout_unpack(layout, LITERAL("abc"), values, NULL), WEFT_ERR_TRUNCATED);
    weft_layout_free(layout);
}

int main(void) {
    CHECK_OK(weft_values_new(&values));
    lua();
    python();
    large_sizes(WEFT_DIALECT_LUA, "c2000000000");
    large_sizes(WEFT_DIALECT_PYTHON, "2000000000s");
    weft_values_free(values);
    return finish();
}
