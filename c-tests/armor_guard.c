// The kernels against digits worked out bit by bit: at every length, with every byte in every place
// of a block, and with input and output against guard pages.

#include "guard_pages.h"

static guarded source, target;

static const struct {
    const char *digits;
    unsigned bits;
    uint32_t flags;
} kinds[] = {
    {"0123456789abcdef", 4, 0},
    {"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 6, 0},
    {"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_", 6, WEFT_BASE64_URL | WEFT_BASE64_NO_PAD},
};

static size_t spell(size_t kind, weft_slice bytes, size_t line_len, const char *line_end, char *out) {
    size_t bits = kinds[kind].bits, needed = (8 * bytes.len + bits - 1) / bits, len = 0;
    for (size_t i = 0; i < (kind == 1 ? (needed + 3) / 4 * 4 : needed); i++) {
        unsigned value = 0;
        for (size_t bit = i * bits; bit < (i + 1) * bits; bit++)
            value = value << 1 | (bit < 8 * bytes.len && (unsigned char)bytes.ptr[bit / 8] >> (7 - bit % 8) & 1);
        if (line_len && i && i % line_len == 0) len += (size_t)sprintf(out + len, "%s", line_end);
        out[len++] = i < needed ? kinds[kind].digits[value] : '=';
    }
    return len;
}

static weft_slice placed(weft_slice input, bool at_end) {
    return weft_bytes(memcpy(at_end ? source.end - input.len : source.start, input.ptr, input.len), input.len);
}

static weft_status decode(size_t kind, weft_slice text, uint32_t flags, char *out, size_t capacity, size_t *len) {
    return (kind ? weft_slice_decode_base64 : weft_slice_decode_hex)(text, flags | kinds[kind].flags, out, capacity, len);
}

static void both_ways(size_t kind, weft_slice bytes, size_t line_len, const char *line_end) {
    static char digits[40000];
    weft_slice text = weft_bytes(digits, spell(kind, bytes, line_len, line_end, digits));
    for (size_t spare = 0, len; spare <= 100; spare += 100) {
        char *out = target.end - text.len - spare;
        if (kind) CHECK_OK(weft_slice_encode_base64(placed(bytes, spare), line_len, weft_text(line_end), kinds[kind].flags, out, text.len + spare, &len));
        else CHECK_OK(weft_slice_encode_hex(placed(bytes, spare), 0, out, text.len + spare, &len));
        CHECK_SLICE(weft_bytes(out, len), text);
        out = target.end - bytes.len - spare;
        CHECK_OK(decode(kind, placed(text, spare), WEFT_ARMOR_CHECKED, out, bytes.len + spare, &len));
        CHECK_SLICE(weft_bytes(out, len), bytes);
    }
}

static void every_byte_in_every_place(size_t kind) {
    char text[104], out[200], again[200];
    for (size_t at = 0, len; at < sizeof text - 2; at += rounds(100) == 100 ? 1 : 17) {
        for (int byte = 0; byte < 256; byte++) {
            memset(text, 'a', sizeof text);
            text[at] = (char)byte;
            weft_status status = decode(kind, weft_bytes(text, sizeof text), WEFT_ARMOR_STRICT, out, sizeof out, &len);
            if (kind == 0 && byte >= 'A' && byte <= 'F') text[at] |= 0x20;
            if (byte == 0 || !strchr(kinds[kind].digits, text[at])) {
                CHECK(status == WEFT_ERR_ENCODING && (byte == '=' || weft_last_error_offset() == at));
            } else if (CHECK_OK(status)) {
                CHECK_SLICE(weft_bytes(again, spell(kind, weft_bytes(out, len), 0, "", again)), weft_bytes(text, sizeof text));
            }
        }
    }
}

// Kernels take a text's end themselves. With a space after it, the plain path has to.
static void every_ending(void) {
    static const uint32_t modes[] = {0, WEFT_ARMOR_STRICT, WEFT_ARMOR_CHECKED};
    static const char signs[] = "QR=\n\r";
    for (size_t number = 0; number < 5 * 5 * 5 * 5 * 5 * 5; number += rounds(100) == 100 ? 1 : 37) {
        char text[80], out[200], plain[200];
        size_t len = 4 * random_below(18), fast_len, plain_len;
        memset(text, 'a', len);
        for (size_t left = number; left > 0; left = (left - 1) / 5) text[len++] = signs[(left - 1) % 5];
        for (size_t mode = 0; mode < COUNT(modes); mode++) {
            weft_status status = decode(1, weft_bytes(text, len), modes[mode], out, sizeof out, &fast_len);
            // Strict decoding allows no space, and accepts no more than the others.
            text[len] = ' ';
            weft_status expected = decode(1, weft_bytes(text, len + 1), modes[mode] & WEFT_ARMOR_CHECKED, plain, sizeof plain, &plain_len);
            if (modes[mode] != WEFT_ARMOR_STRICT) CHECK_INT(status, expected);
            else if (memchr(text, '\n', len) || memchr(text, '\r', len)) CHECK_INT(status, WEFT_ERR_ENCODING);
            if (status == WEFT_OK) CHECK_SLICE(weft_bytes(out, fast_len), weft_bytes(plain, plain_len));
        }
    }
}

int main(void) {
    static const char *const line_ends[] = {"\n", "\r\n", " ", "", "\n         "};
    static const size_t line_lens[] = {76, 64, 60, 4, 75, 7, 400};
    static char data[9000];
    source = map_guarded(40000), target = map_guarded(41000);
    for (size_t i = 0; i < sizeof data; i++) data[i] = (char)random_bits();
    for (size_t kind = 0; kind < COUNT(kinds); kind++) {
        every_byte_in_every_place(kind);
        for (size_t len = 0; len < 420; len += rounds(100) == 100 || len < 70 ? 1 : 23) {
            weft_slice bytes = weft_bytes(data + len, len < 400 ? len : random_below(8000));
            both_ways(kind, bytes, 0, "");
            if (kind) both_ways(kind, bytes, line_lens[random_below(COUNT(line_lens))], line_ends[random_below(COUNT(line_ends))]);
        }
    }
    every_ending();
    return finish();
}
