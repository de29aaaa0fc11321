// Unicode's codecs against simdutf, and the legacy ones against ICU. Both sides validate. Into a buffer
// neither allocates; for a handle the peer measures its result, allocates it and frees it.

#include "bench.hpp"

#include <simdutf.h>
#include <unicode/ucnv.h>

#include <cstdlib>
#include <memory>

namespace {

using Texts = std::vector<std::string>;

// Enough for any sample in UTF-32.
char *room() {
    static std::vector<char32_t> units(1 << 19);
    return reinterpret_cast<char *>(units.data());
}
constexpr size_t room_len = 4 << 19;

// What `codec` lacks becomes `?`.
Texts encoded(const Texts &texts, const char *codec) {
    Texts all;
    size_t len;
    for (const std::string &text : texts) {
        ok(weft_slice_encode(slice(text), codec, WEFT_CODEC_REPLACE, room(), room_len, &len));
        all.emplace_back(room(), len);
    }
    return all;
}

Texts decoded(const Texts &codes, const char *codec) {
    Texts all;
    size_t len;
    for (const std::string &code : codes) {
        ok(weft_slice_decode(slice(code), codec, 0, room(), room_len, &len));
        all.emplace_back(room(), len);
    }
    return all;
}

auto encoding(const Texts &texts, const char *codec) {
    return [&texts, codec, out = room()](auto &results) {
        size_t len;
        for (const std::string &text : texts) {
            ok(weft_slice_encode(slice(text), codec, 0, out, room_len, &len));
            results.bytes(out, len);
        }
    };
}

auto decoding(const Texts &codes, const char *codec) {
    return [&codes, codec, out = room()](auto &results) {
        size_t len;
        for (const std::string &code : codes) {
            ok(weft_slice_decode(slice(code), codec, 0, out, room_len, &len));
            results.bytes(out, len);
        }
    };
}

auto encoding_strings(const Texts &texts, const char *codec) {
    std::vector<std::shared_ptr<weft_string>> strings;
    weft_string *string;
    for (const std::string &text : texts) {
        ok(weft_string_new(slice(text), &string));
        strings.emplace_back(string, weft_string_free);
    }
    return [strings, codec](auto &results) {
        weft_binary *binary;
        for (const auto &string : strings) {
            ok(weft_string_encode(string.get(), codec, 0, &binary));
            results.bytes(weft_binary_view(binary));
            weft_binary_free(binary);
        }
    };
}

auto decoding_strings(const Texts &codes, const char *codec) {
    return [&codes, codec](auto &results) {
        weft_string *string;
        for (const std::string &code : codes) {
            ok(weft_string_decode(slice(code), codec, 0, &string));
            results.bytes(weft_string_view(string));
            weft_string_free(string);
        }
    };
}

auto feeding(const Texts &inputs, const char *from, const char *to) {
    weft_converter *made;
    ok(weft_converter_new(from, to, 0, &made));
    return [&inputs, converter = std::shared_ptr<weft_converter>(made, weft_converter_free)](auto &results) {
        weft_slice out;
        for (const std::string &input : inputs) {
            ok(weft_converter_feed(converter.get(), slice(input), WEFT_CONVERTER_LAST, &out));
            results.bytes(out);
        }
    };
}

template <class From, class To> auto into_room(const Texts &inputs, size_t (*convert)(const From *, size_t, To *) noexcept) {
    return [&inputs, convert, out = reinterpret_cast<To *>(room())](auto &results) {
        for (const std::string &input : inputs)
            results.bytes(out, sizeof(To) * convert(reinterpret_cast<const From *>(input.data()), input.size() / sizeof(From), out));
    };
}

template <class From, class To>
auto into_new(const Texts &inputs, size_t (*measure)(const From *, size_t) noexcept, size_t (*convert)(const From *, size_t, To *) noexcept) {
    return [&inputs, measure, convert](auto &results) {
        for (const std::string &input : inputs) {
            auto units = reinterpret_cast<const From *>(input.data());
            auto out = static_cast<To *>(std::malloc(sizeof(To) * (measure(units, input.size() / sizeof(From)) + 1)));
            results.bytes(out, sizeof(To) * convert(units, input.size() / sizeof(From), out));
            std::free(out);
        }
    };
}

const Family from_utf8("UTF-8 to UTF-16, UTF-32, Latin-1", "simdutf", 1), to_utf8("UTF-16, UTF-32, Latin-1 to UTF-8", "simdutf", 1);

template <class Unit>
void both_ways(const std::string &name, const Texts &texts, const char *codec, size_t (*encode)(const char *, size_t, Unit *) noexcept,
               size_t (*decode)(const Unit *, size_t, char *) noexcept) {
    Texts codes = encoded(texts, codec), utf8 = decoded(codes, codec);
    from_utf8.add("to " + name, utf8.size(), encoding(utf8, codec), into_room(utf8, encode));
    to_utf8.add("from " + name, codes.size(), decoding(codes, codec), into_room(codes, decode));
}

void handles(const Sample &sample) {
    const Family brief("short encode and decode", "malloc and simdutf", 0.8);
    const Texts &texts = sample.texts, codes = encoded(texts, "utf-16le");
    bool is_long = sample.size > 1000;
    std::string name = "UTF-16, " + sample.name;
    (is_long ? from_utf8 : brief).add("to new " + name, texts.size(), encoding_strings(texts, "utf-16le"),
                                      into_new(texts, simdutf::utf16_length_from_utf8, simdutf::convert_valid_utf8_to_utf16le));
    (is_long ? to_utf8 : brief).add("from " + name + ", new", texts.size(), decoding_strings(codes, "utf-16le"),
                                    into_new(codes, simdutf::utf8_length_from_utf16le, simdutf::convert_utf16le_to_utf8));
    if (sample.size < 100) return;
    from_utf8.add("to " + name + ", converter", texts.size(), feeding(texts, "utf-8", "utf-16le"), into_room(texts, simdutf::convert_utf8_to_utf16le));
    to_utf8.add("from " + name + ", converter", texts.size(), feeding(codes, "utf-16le", "utf-8"), into_room(codes, simdutf::convert_utf16le_to_utf8));
}

// No package has prose in Latin-1, so this puts an accent on about one letter in thirty, as French has.
Texts accented(const Texts &texts) {
    Texts all;
    for (const std::string &text : texts) {
        all.emplace_back();
        for (char byte : text) all.back() += byte == 'u' ? "ù" : byte == 'y' ? "ÿ" : std::string(1, byte);
    }
    return all;
}

// As in messages: an emoji after about one word in ten.
std::string with_emoji(const std::string &text) {
    std::mt19937 random(1);
    std::string all;
    for (char byte : text) all += byte == ' ' && random() % 10 == 0 ? " 😀 " : std::string(1, byte);
    return all;
}

void validating(const Sample &sample) {
    Family("UTF-8 validation", "simdutf", 1).add(sample.name, sample.texts.size(), [&](auto &results) {
        for (const std::string &text : sample.texts) results.number(weft_string_validate(slice(text), nullptr) == WEFT_OK);
    }, [&](auto &results) {
        for (const std::string &text : sample.texts) results.number(simdutf::validate_utf8(text.data(), text.size()));
    });
}

auto by_icu(const Texts &inputs, const char *from, const char *to) {
    UErrorCode status = U_ZERO_ERROR;
    std::shared_ptr<UConverter> source(ucnv_open(from, &status), ucnv_close), target(ucnv_open(to, &status), ucnv_close);
    if (U_FAILURE(status)) fail(std::string("ICU lacks ") + from + " or " + to);
    return [&inputs, source, target, out = room()](auto &results) {
        for (const std::string &input : inputs) {
            UErrorCode error = U_ZERO_ERROR;
            const char *rest = input.data();
            char *end = out;
            ucnv_convertEx(target.get(), source.get(), &end, out + room_len, &rest, rest + input.size(), nullptr, nullptr, nullptr, nullptr, true, true, &error);
            results.bytes(out, size_t(end - out));
        }
    };
}

// `codec` is a label that both sides know.
void legacy(const std::string &sample, const Texts &texts, const char *codec) {
    const Family family("legacy codecs", "ICU", 2);
    Texts codes = encoded(texts, codec), utf8 = decoded(codes, codec);
    std::string name = codec + (", " + sample);
    family.add("legacy: to " + name, utf8.size(), encoding(utf8, codec), by_icu(utf8, "utf-8", codec));
    family.add("legacy: from " + name, codes.size(), decoding(codes, codec), by_icu(codes, codec, "utf-8"));
}

} // namespace

BENCH("codec") {
    for (const Sample &sample : samples()) {
        both_ways("UTF-16, " + sample.name, sample.texts, "utf-16le", simdutf::convert_utf8_to_utf16le, simdutf::convert_utf16le_to_utf8);
        both_ways("UTF-32, " + sample.name, sample.texts, "wchar_t", simdutf::convert_utf8_to_utf32, simdutf::convert_utf32_to_utf8);
        if (sample.language == Language::english) {
            both_ways("Latin-1, " + sample.name, sample.texts, "latin1", simdutf::convert_utf8_to_latin1, simdutf::convert_latin1_to_utf8);
            both_ways("Latin-1, accented " + sample.name, accented(sample.texts), "latin1", simdutf::convert_utf8_to_latin1, simdutf::convert_latin1_to_utf8);
        }
        handles(sample);
        validating(sample);
        legacy(sample.name, sample.texts, sample.language == Language::english ? "windows-1252" : sample.language == Language::russian ? "windows-1251" : "shift_jis");
    }
    Texts messages{with_emoji(real_text(Language::english, 256 << 10))};
    both_ways("UTF-16, 256 KiB with emoji", messages, "utf-16le", simdutf::convert_utf8_to_utf16le, simdutf::convert_utf16le_to_utf8);
    Texts japanese{real_text(Language::japanese, 256 << 10)}, chinese{real_text(Language::chinese, 256 << 10)};
    legacy("256 KiB of Japanese", japanese, "iso-2022-jp");
    legacy("256 KiB of Chinese", chinese, "gbk");
}
