// Strings: validating, finding, changing case and indexing.

#include "bench.hpp"

#include <glib.h>

#include <cstring>
#include <memory>

namespace {

using String = std::shared_ptr<weft_string>;

constexpr size_t text_size = 256 << 10;

struct Sample {
    Language language;
    std::string name;
    // A phrase and a word that occur now and then, and words that never do.
    std::vector<std::string> needles;
};

const Sample samples[] = {
    {Language::english, "English", {"the size of the moon", "lighthouse", "Sebastian", "tomorrow morning"}},
    {Language::russian, "Russian", {"о размерах Луны", "мельницей", "Святослав", "завтра утром"}},
    {Language::japanese, "Japanese", {"月の大きさについて", "果樹園", "新幹線", "あしたの朝"}},
};

String string_of(const std::string &text) {
    weft_string *string;
    ok(weft_string_new(slice(text), &string));
    return {string, weft_string_free};
}

void validating(const Sample &sample, const std::string &text) {
    auto by_glib = [&](auto &results) {
        if (!g_utf8_validate(text.data(), gssize(text.size()), nullptr)) fail("GLib refuses the prose");
        results.number(uint64_t(g_utf8_strlen(text.data(), gssize(text.size()))));
    };
    compare("validate and count 256 KiB of " + sample.name, 1, [&](auto &results) {
        size_t count;
        ok(weft_string_validate(slice(text), &count));
        results.number(count);
    }, {peer("GLib", 30, by_glib)});
    compare("the same, and copy it to a new string: " + sample.name, 1, [&](auto &results) {
        weft_string *string;
        ok(weft_string_new(slice(text), &string));
        results.number(weft_string_char_count(string));
        weft_string_free(string);
    }, {peer("GLib, with no copy", 0, by_glib)});
}

// weft gives a character index and memmem an address, so only the number of matches is compared.
void finding(const Sample &sample, const std::string &text, const String &string) {
    compare("find all of four needles in " + sample.name, 1, [&](auto &results) {
        for (const std::string &needle : sample.needles) {
            size_t found = 0, index;
            for (size_t from = 0; weft_string_find(string.get(), slice(needle), from, 0, &index) == WEFT_OK; from = index + 1) found++;
            results.number(found);
        }
    }, {peer("glibc's memmem", 3, [&](auto &results) {
        for (const std::string &needle : sample.needles) {
            size_t found = 0;
            const char *end = text.data() + text.size();
            for (auto at = text.data(); (at = static_cast<const char *>(memmem(at, size_t(end - at), needle.data(), needle.size()))); at++) found++;
            results.number(found);
        }
    })});
}

void upper_case(const Sample &sample, const std::string &text, const String &string, double target) {
    compare("upper case, 256 KiB of " + sample.name, 1, [&](auto &results) {
        weft_string *upper;
        ok(weft_string_upper(string.get(), &upper));
        results.bytes(weft_string_view(upper));
        weft_string_free(upper);
    }, {peer("GLib", target, [&](auto &results) {
        char *upper = g_utf8_strup(text.data(), gssize(text.size()));
        results.bytes(upper, strlen(upper));
        g_free(upper);
    })});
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
    for (const Sample &sample : samples) {
        std::string text = prose(sample.language, text_size);
        String string = string_of(text);
        validating(sample, text);
        finding(sample, text, string);
        if (sample.language != Language::japanese) upper_case(sample, text, string, sample.language == Language::english ? 20 : 4);
        if (sample.language == Language::english) continue;
        compare("index 256 KiB of " + sample.name + " at random", lookups, random_indexing(string),
                {yardstick("a tenth of the length", 0.7, random_indexing(string_of(prose(sample.language, text_size / 10))))});
    }
    scaling("index a new string backwards", text_size, [](size_t size) {
        return [text = prose(Language::russian, size)] {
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
        return [string = string_of(prose(Language::russian, size))] {
            size_t index = 0;
            while (weft_string_find(string.get(), weft_text(" "), index + 1, 0, &index) == WEFT_OK) {}
        };
    });
}
