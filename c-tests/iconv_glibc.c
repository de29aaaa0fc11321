// weft's iconv against glibc's, call by call, with input and room of random sizes.
// Needs: native

#include "check.h"

#include <errno.h>
#include <iconv.h>
#include <locale.h>

typedef struct {
    size_t result, read, written;
    int error;
    char bytes[6000];
} outcome;

typedef size_t conversion(void *, char **, size_t *, char **, size_t *);

// No input asks for the initial state.
static void call(conversion *convert, void *descriptor, const char *input, size_t len, size_t room, outcome *made) {
    char *in = (char *)input, *out = memset(made->bytes, '#', room);
    size_t in_left = len, out_left = room;
    errno = 0;
    made->result = convert(descriptor, input ? &in : NULL, &in_left, &out, &out_left);
    made->error = made->result == (size_t)-1 ? errno : 0;
    made->read = len - in_left, made->written = room - out_left;
}

static size_t whole(const char *to, const char *text, char *out) {
    static outcome made;
    iconv_t descriptor = iconv_open(to, "UTF-8");
    if (descriptor == (iconv_t)-1) skip("iconv lacks a codec");
    call(iconv, descriptor, text, strlen(text), sizeof made.bytes, &made);
    size_t len = made.written;
    memcpy(out, made.bytes, len);
    call(iconv, descriptor, NULL, 0, 8, &made);
    memcpy(out + len, made.bytes, made.written);
    iconv_close(descriptor);
    return len + made.written;
}

// Follows the usual loop: more room at E2BIG, more input at EINVAL, and a unit skipped at EILSEQ.
static void converse(const char *to, const char *from, size_t unit_len, bool is_stateful, weft_slice input) {
    static outcome ours, theirs;
    void *mine = weft_libc_iconv_open(to, from), *glibc = iconv_open(to, from);
    size_t most = random_below(4) ? 24 : 5000;
    for (size_t at = 0; at <= input.len;) {
        bool is_end = at == input.len;
        size_t len = is_end ? 0 : 1 + random_below(most), room = is_stateful ? sizeof ours.bytes : random_below(most);
        if (len > input.len - at) len = input.len - at;
        call(weft_libc_iconv, mine, is_end ? NULL : input.ptr + at, len, room, &ours);
        call(iconv, glibc, is_end ? NULL : input.ptr + at, len, room, &theirs);
        // In EUC-JP glibc asks for two bytes of room before it finds that a character is lacking.
        if (theirs.error == E2BIG && room - theirs.written == 1 && strstr(to, "EUC-JP")) break;
        // Before a character that it does not convert, glibc may leave an escape, a BOM or skipped bytes unread.
        if (ours.read > theirs.read && ours.written == theirs.written) {
            static outcome rest;
            call(iconv, glibc, input.ptr + at + theirs.read, ours.read - theirs.read, 16, &rest);
            if (rest.written == 0) theirs.read += rest.read;
        }
        if (!CHECK(ours.result == theirs.result && ours.error == theirs.error && ours.read == theirs.read &&
                   ours.written == theirs.written && memcmp(ours.bytes, theirs.bytes, ours.written) == 0)) {
            fprintf(stderr, "    %s to %s in %zu: result %zd, %zd; errno %d, %d; read %zu, %zu; written %zu, %zu\n", from, to, room,
                    ours.result, theirs.result, ours.error, theirs.error, ours.read, theirs.read, ours.written, theirs.written);
            show_slice("input", weft_bytes(input.ptr + at, len));
            break;
        }
        if (ours.written < room) CHECK(ours.bytes[ours.written] == '#');
        at += ours.read + is_end;
        if (ours.error == EINVAL && at - ours.read + len == input.len) at = input.len;
        if (ours.error == EILSEQ && ours.read < len) at = unit_len && input.len - at > unit_len ? at + unit_len : input.len;
    }
    weft_libc_iconv_close(mine);
    iconv_close(glibc);
}

static void random_conversations(void) {
    static const struct {
        const char *name;
        size_t unit_len; // 0 where skipping a byte would make codes that the two read differently.
        weft_slice bad;
        bool is_stateful;
    } codecs[] = {
        {"UTF-8", 1, LITERAL_INIT("\xff"), false},       {"UTF-16LE", 2, LITERAL_INIT("\0\xdc"), false},
        {"UTF-16BE", 2, LITERAL_INIT("\xdc\0"), false},  {"UTF-32LE", 4, LITERAL_INIT("\0\0\x11\0"), false},
        {"UCS-4", 4, LITERAL_INIT(""), false},           {"ASCII", 1, LITERAL_INIT("\x80"), false},
        {"ISO-8859-1", 1, LITERAL_INIT(""), false},      {"ISO-8859-15", 1, LITERAL_INIT(""), false},
        {"CP1251", 1, LITERAL_INIT(""), false},          {"KOI8-R", 1, LITERAL_INIT(""), false},
        {"CP852", 1, LITERAL_INIT(""), false},           {"IBM037", 1, LITERAL_INIT(""), false},
        {"CP932", 0, LITERAL_INIT(""), false},           {"EUC-JP", 0, LITERAL_INIT(""), false},
        {"GB18030", 0, LITERAL_INIT(""), false},         {"ISO-2022-JP", 0, LITERAL_INIT(""), true},
        {"UTF-16", 2, LITERAL_INIT(""), true},           {"UTF-32", 4, LITERAL_INIT(""), true},
    };
    static const char *const words[] = {"plain words ", "\n", "é", "Łódź", "ß", "слово", "日本語", "“€”", "…", "½", "😀"};
    static const char *const suffixes[] = {"", "", "//IGNORE", "//TRANSLIT", "//TRANSLIT//IGNORE"};
    for (size_t round = rounds(3000); round > 0; round--) {
        size_t from = random_below(COUNT(codecs)), to = random_below(COUNT(codecs));
        char text[1200] = "", input[6000], name[64];
        for (size_t left = random_below(random_below(8) ? 12 : 90); left > 0; left--) strcat(text, words[random_below(COUNT(words))]);
        snprintf(name, sizeof name, "%s//%s", codecs[from].name, codecs[from].is_stateful ? "IGNORE" : "TRANSLIT");
        size_t len = whole(name, text, input);
        if (random_below(2)) {
            memcpy(input + len, codecs[from].bad.ptr, codecs[from].bad.len);
            len += codecs[from].bad.len;
            if (!codecs[from].is_stateful) len += whole(name, "the end", input + len);
        }
        // glibc loses its shift state when it transliterates.
        size_t choices = strcmp(codecs[to].name, "ISO-2022-JP") ? COUNT(suffixes) : 3;
        snprintf(name, sizeof name, "%s%s", codecs[to].name, suffixes[random_below(choices)]);
        converse(name, codecs[from].name, codecs[from].unit_len, codecs[to].is_stateful, weft_bytes(input, len));
    }
}

// Where weft has a spelling it is glibc's, which lacks only ẛ, and it has one for all that glibc has in these blocks.
static void spellings(void) {
    static outcome ours, theirs;
    void *mine = weft_libc_iconv_open("ASCII//TRANSLIT", "UCS-4"), *glibc = iconv_open("ASCII//TRANSLIT", "UCS-4");
    for (unsigned code = 0x80; code < 0x2200; code += rounds(100) == 100 ? 1 : 31) {
        char unit[] = {0, 0, (char)(code >> 8), (char)code};
        call(weft_libc_iconv, mine, unit, 4, 16, &ours);
        call(iconv, glibc, unit, 4, 16, &theirs);
        bool is_covered = code < 0x180 || (code >= 0x1ea0 && code < 0x1efa) || (code >= 0x2000 && code < 0x2070);
        if ((is_covered || (ours.bytes[0] != '?' && code != 0x1e9b)) && !CHECK(memcmp(ours.bytes, theirs.bytes, 16) == 0)) fprintf(stderr, "    U+%04X\n", code);
    }
    weft_libc_iconv_close(mine);
    iconv_close(glibc);
}

int main(void) {
    if (!setlocale(LC_ALL, "C.UTF-8")) skip("there is no locale C.UTF-8");
    random_conversations();
    spellings();
    return finish();
}
