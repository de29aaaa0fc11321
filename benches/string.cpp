// Strings: making, measuring and indexing.

#include "string.hpp"

#include <simdutf.h>

#include <clocale>
#include <cwchar>

namespace {

constexpr size_t text_size = 256 << 10;

size_t valid_count(const std::string &text) {
    if (!simdutf::validate_utf8(text.data(), text.size())) fail("simdutf refuses the prose");
    return simdutf::count_utf8(text.data(), text.size());
}

void making(const Sample &sample) {
    Family("a new string", "malloc and simdutf", 0.8).add(sample.name, sample.texts.size(), for_each_of(sample.texts, [](const std::string &text, auto &results) {
        weft_string *string;
        ok(weft_string_new(slice(text), &string));
        results.number(weft_string_char_count(string));
        weft_string_free(string);
    }), for_each_of(sample.texts, [](const std::string &text, auto &results) {
        size_t count = valid_count(text);
        auto copy = static_cast<char *>(malloc(text.size() + 1));
        Discard().bytes(memcpy(copy, text.c_str(), text.size() + 1), text.size());
        results.number(count);
        free(copy);
    }));
}

// The peer decodes by hand, which is much faster than mbrtowc.
void measuring(const Sample &sample) {
    Family("width", "wcwidth", 1.5).add(sample.name, sample.texts.size(), for_each_of(sample.texts, [](const std::string &text, auto &results) {
        results.number(weft_slice_width(slice(text)));
    }), for_each_of(sample.texts, [](const std::string &text, auto &results) {
        size_t columns = 0;
        for (auto at = reinterpret_cast<const uint8_t *>(text.data()), end = at + text.size(); at < end;) {
            wchar_t code = *at++;
            if (code >= 0xc0) {
                int more = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
                for (code &= 0x3f >> more; more > 0; more--) code = code << 6 | (*at++ & 0x3f);
            }
            columns += size_t(std::max(wcwidth(code), 0));
        }
        results.number(columns);
    }));
}

constexpr size_t lookups = 100000;

auto random_indexing(const String &string) {
    std::mt19937 random(5);
    std::vector<ptrdiff_t> indexes(lookups);
    for (ptrdiff_t &index : indexes) index = ptrdiff_t(random() % weft_string_char_count(string.get()));
    return [string, indexes](auto &results) {
        for (ptrdiff_t index : indexes) {
            weft_slice character;
            ok(weft_string_at(string.get(), index, &character));
            results.bytes(character);
        }
    };
}

} // namespace

BENCH("string") {
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr), usual = uselocale(utf8);
    for (const Sample &sample : samples()) {
        making(sample);
        measuring(sample);
        if (sample.size < text_size || sample.language == Language::english) continue;
        compare("index " + sample.name + " at random", lookups, random_indexing(string_of(sample.texts[0])),
                {yardstick("a tenth of the length", 0.7, random_indexing(string_of(real_text(sample.language, text_size / 10))))});
    }
    uselocale(usual);
    freelocale(utf8);
    scaling("index a new string backwards", text_size, [](size_t size) {
        return [text = real_text(Language::russian, size)] {
            String string = string_of(text);
            weft_slice character;
            for (size_t left = weft_string_char_count(string.get()); left > 0; left--) {
                ok(weft_string_at(string.get(), ptrdiff_t(left - 1), &character));
            }
        };
    });
    for (uint32_t flags : {0, WEFT_STRING_ICASE | WEFT_STRING_REVERSE}) {
        scaling(flags ? "find a near miss, caseless and reversed" : "find a near miss", text_size, [flags](size_t size) {
            std::string text;
            while (text.size() < size) text += "я";
            std::string half = text.substr(0, size / 64 * 2);
            return [flags, string = string_of(text), needle = half + "ю" + half] {
                size_t index;
                if (weft_string_find(string.get(), slice(needle), flags ? WEFT_ALL : 0, flags, &index) != WEFT_NONE) fail("a near miss was found");
            };
        });
    }
    scaling("find every space, resuming", text_size, [](size_t size) {
        return [string = string_of(real_text(Language::russian, size))] {
            size_t index = 0;
            while (weft_string_find(string.get(), weft_text(" "), index + 1, 0, &index) == WEFT_OK) {}
        };
    });
}
