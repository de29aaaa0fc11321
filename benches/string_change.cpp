// Changing case, and escaping.

#include "string.hpp"

#include <unicode/ucasemap.h>

#include <array>

namespace {

// What each byte becomes. All eight bytes are always written, so that the loop has no branch.
struct Table {
    struct Entry {
        char text[7];
        uint8_t len;
    };
    std::array<Entry, 256> entries;

    template <class Spell> explicit Table(Spell spell) {
        for (int byte = 0; byte < 256; byte++) {
            Entry &entry = entries[size_t(byte)];
            entry.len = uint8_t(spell(char(byte)).copy(entry.text, sizeof entry.text));
        }
    }

    size_t apply(std::string_view text, char *buffer) const {
        char *end = buffer;
        for (char byte : text) {
            const Entry &entry = entries[uint8_t(byte)];
            memcpy(end, &entry, sizeof entry);
            end += entry.len;
        }
        return size_t(end - buffer);
    }
};

const Table html([](char byte) -> std::string {
    static const char signs[] = "&<>\"'", *const references[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    size_t place = std::string_view(signs).find(byte);
    return place < 5 ? references[place] : std::string(1, byte);
});

const Table uri([](char byte) -> std::string {
    if (isalnum(uint8_t(byte)) || (byte && strchr("-._~", byte))) return {byte};
    return {'%', "0123456789ABCDEF"[uint8_t(byte) >> 4], "0123456789ABCDEF"[byte & 15]};
});

const auto digit_values = [] {
    std::array<uint8_t, 256> values;
    values.fill(16);
    for (uint8_t value = 0; value < 16; value++) values[uint8_t("0123456789ABCDEF"[value])] = values[uint8_t("0123456789abcdef"[value])] = value;
    return values;
}();

size_t decode_uri(std::string_view text, char *buffer) {
    char *end = buffer;
    for (size_t at = 0; at < text.size(); at++) {
        *end++ = text[at];
        if (text[at] != '%' || at + 2 >= text.size()) continue;
        int high = digit_values[uint8_t(text[at + 1])], low = digit_values[uint8_t(text[at + 2])];
        if ((high | low) < 16) end[-1] = char(high << 4 | low), at += 2;
    }
    return size_t(end - buffer);
}

// The prose with about every third word in a tag.
std::string marked_up(const std::string &text) {
    std::string marked;
    for (size_t at = 0; at < text.size(); at++) {
        if (text[at] == ' ' && (at + text.size()) % 3 == 0) marked += at % 2 ? "</a>" : "<a href=\"?a&b\">";
        marked += text[at];
    }
    return marked;
}

} // namespace

BENCH("case") {
    Family family("case mapping", "ICU", 2);
    UErrorCode status = U_ZERO_ERROR;
    std::shared_ptr<UCaseMap> map(ucasemap_open("", 0, &status), ucasemap_close);
    auto by_icu = [map = map.get()](auto convert) {
        return [=](std::string_view text, char *buffer) {
            UErrorCode status = U_ZERO_ERROR;
            return size_t(convert(map, buffer, int32_t(3 * text.size()), text.data(), int32_t(text.size()), &status));
        };
    };
    for (const Sample &sample : samples()) {
        auto add = [&](const std::string &name, auto into, auto make, auto convert) {
            add_change(family, family, name + ", " + sample.name, sample.texts, 3, into, make, by_icu(convert));
        };
        add("upper", weft_slice_upper, weft_string_upper, ucasemap_utf8ToUpper);
        add("lower", weft_slice_lower, weft_string_lower, ucasemap_utf8ToLower);
    }
}

BENCH("escape") {
    Family of_slices("HTML and URI escaping", "a table in C", 1.5), of_strings("HTML and URI escaping: strings", "a table in C", 1.5);
    for (const Sample &sample : samples()) {
        std::vector<std::string> marked, encoded;
        for (const std::string &text : sample.texts) {
            marked.push_back(marked_up(text));
            encoded.emplace_back(3 * text.size() + 8, 0).resize(uri.apply(text, encoded.back().data()));
        }
        auto by_html = [](std::string_view text, char *buffer) { return html.apply(text, buffer); };
        add_change(of_slices, of_strings, "HTML, " + sample.name, sample.texts, 6, weft_slice_escape_html, weft_string_escape_html, by_html);
        if (sample.language == Language::english) {
            add_change(of_slices, of_strings, "HTML with tags, " + sample.name, marked, 6, weft_slice_escape_html, weft_string_escape_html, by_html);
        }
        add_change(of_slices, of_strings, "encode a URI, " + sample.name, sample.texts, 3,
                   [](weft_slice text, auto... buffer) { return weft_slice_encode_uri(text, WEFT_STRING_URI_COMPONENT, buffer...); },
                   [](auto string, auto made) { return weft_string_encode_uri(string, WEFT_STRING_URI_COMPONENT, made); },
                   [](std::string_view text, char *buffer) { return uri.apply(text, buffer); });
        add_change(of_slices, of_strings, "decode a URI, " + sample.name, encoded, 3,
                   [](weft_slice text, auto... buffer) { return weft_slice_decode_uri(text, WEFT_STRING_URI_COMPONENT, buffer...); },
                   [](auto string, auto made) { return weft_string_decode_uri(string, WEFT_STRING_URI_COMPONENT, made); },
                   [](std::string_view text, char *buffer) { return decode_uri(text, buffer); });
    }
}
