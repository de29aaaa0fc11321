// The examples of Gura's string chapter, but for codecs, streams, formats and regexes.

#include "string_check.h"

#define ALPHABET "abcdefghijklmnopqrstuvwxyz"
#define FOX "The quick brown fox jumps over the lazy dog"

static void picks(const weft_string *string, const ptrdiff_t *indexes, const char *expected) {
    weft_slice characters[16];
    CHECK_OK(weft_string_pick(string, indexes, strlen(expected), characters));
    for (size_t i = 0; expected[i]; i++) CHECK_SLICE(characters[i], weft_bytes(expected + i, 1));
}

static void characters(void) {
    SELECTS(weft_string_at(S(ALPHABET), 6, &part), "g");
    SELECTS(weft_string_at(S(ALPHABET), 20, &part), "u");
    SELECTS(weft_string_at(S(ALPHABET), 17, &part), "r");
    SELECTS(weft_string_at(S(ALPHABET), 0, &part), "a");
    picks(S(ALPHABET), (ptrdiff_t[]){6, 20, 17, 0}, "gura");
    YIELDS(weft_string_each(S(FOX), 10, 5, 0, &iter), "b|r|o|w|n|");
    picks(S(FOX), (ptrdiff_t[]){4, 5, 6, 7, 8, 35, 36, 37, 38}, "quicklazy");
    YIELDS(weft_string_each(S(FOX), 35, WEFT_ALL, 0, &iter), "l|a|z|y| |d|o|g|");
    SELECTS(weft_string_at(S(FOX), -3, &part), "d");
    SELECTS(weft_string_at(S(FOX), -2, &part), "o");
    SELECTS(weft_string_at(S(FOX), -1, &part), "g");
    GIVES(weft_string_chr(65, &made), "A");
    uint32_t code;
    CHECK_OK(weft_string_ord(S("A"), 0, &code));
    CHECK_INT(code, 65);
}

static void iteration(void) {
    YIELDS(weft_string_each(S(FOX), 0, WEFT_ALL, 0, &iter),
           "T|h|e| |q|u|i|c|k| |b|r|o|w|n| |f|o|x| |j|u|m|p|s| |o|v|e|r| |t|h|e| |l|a|z|y| |d|o|g|");
    YIELDS(weft_string_each(S("日本語"), 0, WEFT_ALL, WEFT_STRING_UTF8_CODES, &iter), "e697a5|e69cac|e8aa9e|");
    YIELDS(weft_string_each(S("日本語"), 0, WEFT_ALL, WEFT_STRING_CODE_POINTS, &iter), "65e5|672c|8a9e|");
    YIELDS(weft_string_lines(S("1st\n2nd\n3rd\n"), 0, &iter), "1st\n|2nd\n|3rd\n|");
    CHECK_TEXT(weft_string_chop(S("1st\n")), "1st");
    YIELDS(weft_string_lines(S("1st\n2nd\n3rd\n"), WEFT_STRING_CHOP, &iter), "1st|2nd|3rd|");
    YIELDS(weft_string_split(S(FOX), LITERAL(" "), WEFT_ALL, 0, &iter), "The|quick|brown|fox|jumps|over|the|lazy|dog|");
    YIELDS(weft_string_fold(S(ALPHABET), 5, 0, &iter), "abcde|fghij|klmno|pqrst|uvwxy|z|");
}

static void conversion(void) {
    GIVES(weft_string_concat(S("abcd"), LITERAL("efgh"), &made), "abcdefgh");
    GIVES(weft_string_repeat(S("abcd"), 3, &made), "abcdabcdabcd");
    GIVES(weft_string_join(LITERAL(""), WEFT_ARGS("abcd", "efgh", "ijkl"), &made), "abcdefghijkl");
    GIVES(weft_string_join(LITERAL(", "), WEFT_ARGS("abcd", "efgh", "ijkl"), &made), "abcd, efgh, ijkl");
    GIVES(weft_string_capitalize(S("hello, WORLD"), &made), "Hello, WORLD");
    GIVES(weft_string_upper(S("hello, WORLD"), &made), "HELLO, WORLD");
    GIVES(weft_string_lower(S("hello, WORLD"), &made), "hello, world");
    weft_binary *binary;
    CHECK_OK(weft_string_to_binary(S("日本語"), &binary));
    TAKE_BINARY(binary, LITERAL("\xe6\x97\xa5\xe6\x9c\xac\xe8\xaa\x9e"));
}

static void extraction(void) {
    SELECTS(weft_string_strip(S("    hello  "), 0, &part), "hello");
    SELECTS(weft_string_strip(S("    hello  "), WEFT_STRING_LEFT, &part), "hello  ");
    SELECTS(weft_string_strip(S("    hello  "), WEFT_STRING_RIGHT, &part), "    hello");
    CHECK_TEXT(weft_string_left(S(FOX), 3), "The");
    CHECK_TEXT(weft_string_right(S(FOX), 3), "dog");
    CHECK_TEXT(weft_string_mid(S(FOX), 10, 5), "brown");
}

static void inspection(void) {
    size_t index;
    weft_slice rest;
    CHECK_INT(weft_string_char_count(S(ALPHABET)), 26);
    CHECK_OK(weft_string_find(S(FOX), LITERAL("fox"), 0, 0, &index));
    CHECK_INT(index, 16);
    CHECK_STATUS(weft_string_find(S(FOX), LITERAL("cat"), 0, 0, &index), WEFT_NONE);
    GIVES(weft_string_replace(S(FOX), LITERAL("fox"), LITERAL("cat"), WEFT_ALL, 0, &made),
          "The quick brown cat jumps over the lazy dog");
    CHECK_OK(weft_string_starts_with(S(ALPHABET), LITERAL("abcde"), 0, NULL));
    CHECK_STATUS(weft_string_starts_with(S(ALPHABET), LITERAL("hoge"), 0, NULL), WEFT_NONE);
    CHECK_OK(weft_string_ends_with(S(ALPHABET), LITERAL("vwxyz"), 0, NULL));
    CHECK_STATUS(weft_string_ends_with(S(ALPHABET), LITERAL("hoge"), 0, NULL), WEFT_NONE);
    SELECTS(weft_string_starts_with(S(ALPHABET), LITERAL("abcde"), 0, &part), "fghijklmnopqrstuvwxyz");
    CHECK_STATUS(weft_string_starts_with(S(ALPHABET), LITERAL("hoge"), 0, &rest), WEFT_NONE);
    SELECTS(weft_string_ends_with(S(ALPHABET), LITERAL("vwxyz"), 0, &part), "abcdefghijklmnopqrstu");
    CHECK_STATUS(weft_string_ends_with(S(ALPHABET), LITERAL("hoge"), 0, &rest), WEFT_NONE);
    CHECK_TEXT(rest, "");
}

int main(void) {
    characters();
    iteration();
    conversion();
    extraction();
    inspection();
    return finish();
}
