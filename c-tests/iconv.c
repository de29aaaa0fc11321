// iconv's protocol, on cases from POSIX's description and glibc's output.

#include "check.h"

#include <errno.h>

#define FAILED ((size_t)-1)

static void one_call(void) {
    static const struct {
        const char *to, *from;
        weft_slice input;
        size_t room;
        weft_slice output;
        size_t read, result;
        int error;
    } cases[] = {
        {"ISO-8859-1", "UTF-8", LITERAL_INIT("café"), 4, LITERAL_INIT("caf\xe9"), 5, 0, 0},
        {"", "latin1//IGNORE", LITERAL_INIT("caf\xe9"), 4, LITERAL_INIT("caf"), 3, FAILED, E2BIG},
        {"UTF-16LE", "UTF-8", LITERAL_INIT("a\xe6\x97"), 9, LITERAL_INIT("a\0"), 1, FAILED, EINVAL},
        {"UTF-16LE", "UTF-8", LITERAL_INIT("a\xff" "b"), 9, LITERAL_INIT("a\0"), 1, FAILED, EILSEQ},
        {"ASCII", "UTF-16BE", LITERAL_INIT("\0a\0\xe9\0b"), 9, LITERAL_INIT("a"), 2, FAILED, EILSEQ},
        {"ASCII//IGNORE", "UTF-8", LITERAL_INIT("aé\xff" "b"), 9, LITERAL_INIT("ab"), 5, FAILED, EILSEQ},
        {"ascii//translit", "UTF-8", LITERAL_INIT("“Søß”—5€ ệ≠日"), 40, LITERAL_INIT("\"Soss\"--5EUR e!=?"), 28, 9, 0},
        {"ASCII//TRANSLIT", "UTF-8", LITERAL_INIT("5€"), 3, LITERAL_INIT("5"), 1, FAILED, E2BIG},
        {"ASCII//TRANSLIT", "UTF-8", LITERAL_INIT("é\xff"), 9, LITERAL_INIT("e"), 2, FAILED, EILSEQ},
        {"LATIN1//TRANSLIT,IGNORE", "UTF-8", LITERAL_INIT("ǣ\xff"), 9, LITERAL_INIT("\xe6"), 3, 1, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char room[200] = {0}, zeros[200] = {0}, *in = (char *)cases[i].input.ptr, *out = room;
        size_t in_left = cases[i].input.len, out_left = cases[i].room;
        void *descriptor = weft_libc_iconv_open(cases[i].to, cases[i].from);
        errno = 0;
        CHECK_INT(weft_libc_iconv(descriptor, &in, &in_left, &out, &out_left), cases[i].result);
        CHECK_INT(errno, cases[i].error);
        CHECK(in == cases[i].input.ptr + cases[i].read && in_left == cases[i].input.len - cases[i].read);
        CHECK_SLICE(weft_bytes(room, (size_t)(out - room)), cases[i].output);
        CHECK(out + out_left == room + cases[i].room && memcmp(out, zeros, 100) == 0);
        CHECK_INT(weft_libc_iconv_close(descriptor), 0);
    }
}

static void shift_states(void) {
    char room[16], *in = (char *)"日", *out = room;
    size_t in_left = 3, out_left = 7;
    void *descriptor = weft_libc_iconv_open("ISO-2022-JP", "UTF-8");
    CHECK_INT(weft_libc_iconv(descriptor, &in, &in_left, &out, &out_left), 0);
    CHECK(weft_libc_iconv(descriptor, NULL, NULL, &out, &out_left) == FAILED && errno == E2BIG && out_left == 2);
    out_left = 11;
    CHECK_INT(weft_libc_iconv(descriptor, NULL, NULL, &out, &out_left), 0);
    in -= 3, in_left = 3;
    CHECK_INT(weft_libc_iconv(descriptor, &in, &in_left, &out, &out_left), 0);
    CHECK_INT(weft_libc_iconv(descriptor, NULL, NULL, NULL, NULL), 0);
    CHECK_INT(weft_libc_iconv(descriptor, NULL, NULL, &out, &out_left), 0);
    CHECK_TEXT(weft_bytes(room, (size_t)(out - room)), "\x1b$BF|\x1b(B\x1b$BF|");
    in -= 3, in_left = 3;
    CHECK(weft_libc_iconv(descriptor, &in, &in_left, NULL, NULL) == FAILED && errno == E2BIG && in_left == 3);
    weft_libc_iconv_close(descriptor);
}

static void bad_descriptors(void) {
    void *none = weft_libc_iconv_open("klingon", "UTF-8");
    CHECK(none == (void *)-1 && errno == EINVAL);
    CHECK(weft_libc_iconv_open("UTF-8", NULL) == none && errno == EINVAL);
    CHECK(weft_libc_iconv(none, NULL, NULL, NULL, NULL) == FAILED && errno == EBADF);
    errno = 0;
    CHECK(weft_libc_iconv_close(none) == -1 && errno == EBADF);
    CHECK_INT(weft_libc_iconv_close(NULL), -1);
}

int main(void) {
    one_call();
    shift_states();
    bad_descriptors();
    return finish();
}
