// Codecs against glibc's iconv. The `converter` rows reuse their output, as iconv does; the others
// also allocate their result and, for a string, validate it and count its characters.

#include "bench.hpp"

#include <iconv.h>

namespace {

constexpr size_t text_len = 1 << 20;

class Iconv {
public:
    Iconv(const char *from, const char *to) : handle(iconv_open(to, from)), output(4 * text_len + 4096, '\0') {
        if (handle == reinterpret_cast<iconv_t>(-1)) fail(std::string("iconv lacks ") + from + " or " + to);
    }
    Iconv(const Iconv &) = delete;
    ~Iconv() { iconv_close(handle); }

    std::string_view convert(std::string_view input) {
        char *from = const_cast<char *>(input.data()), *to = output.data();
        size_t left = input.size(), room = output.size();
        if (iconv(handle, &from, &left, &to, &room) == size_t(-1)) fail("iconv refused the text");
        iconv(handle, nullptr, nullptr, &to, &room);
        return {output.data(), output.size() - room};
    }

    Side side(std::string_view input, double target) {
        return peer("iconv", target, [this, input](auto &results) { results.bytes(slice(convert(input))); });
    }

private:
    iconv_t handle;
    std::string output;
};

void by_converter(const std::string &row, const char *from, const char *to, std::string_view input, const Side &iconv) {
    weft_converter *converter;
    ok(weft_converter_new(from, to, 0, &converter));
    compare(row + ", converter", input.size(), [&](auto &results) {
        weft_slice converted;
        ok(weft_converter_feed(converter, slice(input), WEFT_CONVERTER_LAST, &converted));
        results.bytes(converted);
    }, {iconv});
    weft_converter_free(converter);
}

// `codec` is a label that both sides know.
void both_ways(const std::string &name, const char *codec, Language language, double decoding_target, double encoding_target) {
    std::string text = prose(language, text_len);
    Iconv encoder("utf-8", codec), decoder(codec, "utf-8");
    std::string encoded(encoder.convert(text));

    Side decoding = decoder.side(encoded, decoding_target);
    compare("decode " + name, encoded.size(), [&](auto &results) {
        weft_string *string;
        ok(weft_string_decode(slice(encoded), codec, 0, &string));
        results.bytes(weft_string_view(string));
        weft_string_free(string);
    }, {decoding});
    by_converter("decode " + name, codec, "utf-8", encoded, decoding);

    weft_string *string;
    ok(weft_string_new(slice(text), &string));
    Side encoding = encoder.side(text, encoding_target);
    compare("encode " + name, text.size(), [&](auto &results) {
        weft_binary *binary;
        ok(weft_string_encode(string, codec, 0, &binary));
        results.bytes(weft_binary_view(binary));
        weft_binary_free(binary);
    }, {encoding});
    by_converter("encode " + name, "utf-8", codec, text, encoding);
    weft_string_free(string);
}

} // namespace

BENCH("codec") {
    both_ways("Shift_JIS", "cp932", Language::japanese, 3, 1.5);
    both_ways("UTF-16, English", "utf-16le", Language::english, 3, 0);
    both_ways("UTF-16, Russian", "utf-16le", Language::russian, 3, 0);
    both_ways("UTF-16, Japanese", "utf-16le", Language::japanese, 3, 0);
    both_ways("ISO-2022-JP", "iso-2022-jp", Language::japanese, 0, 0);
    both_ways("windows-1251", "windows-1251", Language::russian, 0, 0);
}
