// Base64 against simdutf, and hex against a table in C. Both sides check their input.

#include "bench.hpp"

#include <simdutf.h>

#include <array>
#include <cstdlib>
#include <cstring>

namespace {

using Texts = std::vector<std::string>;

constexpr size_t room_len = 1 << 20;

// Runs `work` on each input, which writes into a buffer and returns the length.
template <class Work> auto each(const Texts &inputs, Work work) {
    static std::string room(room_len, '\0');
    return [&inputs, work, out = room.data()](auto &results) {
        for (const std::string &input : inputs) results.bytes(out, work(input, out));
    };
}

template <class Work> Texts all(const Texts &inputs, Work work, const char *ending = "") {
    Texts outputs;
    std::string room(room_len, '\0');
    for (const std::string &input : inputs) outputs.push_back(room.substr(0, work(input, room.data())) + ending);
    return outputs;
}

// As `each`, into new memory of `most(length)` bytes.
template <class Most, class Work> auto each_new(const Texts &inputs, Most most, Work work) {
    return [&inputs, most, work](auto &results) {
        for (const std::string &input : inputs) {
            char *out = static_cast<char *>(std::malloc(most(input.size())));
            results.bytes(out, work(input, out));
            std::free(out);
        }
    };
}

template <class Results> void take(Results &results, weft_string *string) { results.bytes(weft_string_view(string)), weft_string_free(string); }
template <class Results> void take(Results &results, weft_binary *binary) { results.bytes(weft_binary_view(binary)), weft_binary_free(binary); }

template <class Handle, class Make> auto each_handle(const Texts &inputs, Make make) {
    return [&inputs, make](auto &results) {
        Handle *made;
        for (const std::string &input : inputs) ok(make(slice(input), &made)), take(results, made);
    };
}

void base64(const std::string &size, const Texts &data) {
    auto encoding = [](size_t line_len) {
        return [line_len](const std::string &bytes, char *out) {
            size_t len;
            return ok(weft_slice_encode_base64(slice(bytes), line_len, weft_bytes("\n", 1), 0, out, room_len, &len)), len;
        };
    };
    auto decode = [](const std::string &text, char *out) {
        size_t len;
        return ok(weft_slice_decode_base64(slice(text), WEFT_ARMOR_CHECKED, out, room_len, &len)), len;
    };
    auto their_encode = [](const std::string &bytes, char *out) { return simdutf::binary_to_base64(bytes.data(), bytes.size(), out); };
    auto their_lines = [](const std::string &bytes, char *out) { return simdutf::binary_to_base64_with_lines(bytes.data(), bytes.size(), out, 76); };
    auto their_decode = [](const std::string &text, char *out) { return simdutf::base64_to_binary(text.data(), text.size(), out).count; };

    const Family family("base64", "simdutf", 1);
    Texts plain = all(data, their_encode), ended = all(data, their_encode, "\n"), lines = all(data, their_lines, "\n");
    family.add("base64 encode " + size, data.size(), each(data, encoding(0)), each(data, their_encode));
    family.add("base64 decode " + size, data.size(), each(plain, decode), each(plain, their_decode));
    family.add("base64 decode " + size + ", last newline", data.size(), each(ended, decode), each(ended, their_decode));
    family.add("base64 encode " + size + ", new", data.size(),
               each_handle<weft_string>(data, [](weft_slice bytes, auto out) { return weft_base64_encode(bytes, 0, weft_slice{}, 0, out); }),
               each_new(data, [](size_t len) { return (len + 2) / 3 * 4 + 1; }, their_encode));
    family.add("base64 decode " + size + ", new", data.size(),
               each_handle<weft_binary>(ended, [](weft_slice text, auto out) { return weft_base64_decode(text, 0, out); }),
               each_new(ended, [](size_t len) { return len / 4 * 3 + 3; }, their_decode));
    if (data[0].size() < 57) return;
    family.add("base64 encode " + size + " in lines", data.size(), each(data, encoding(76)), each(data, their_lines));
    family.add("base64 decode " + size + " in lines", data.size(), each(lines, decode), each(lines, their_decode));
}

constexpr char digits[] = "0123456789abcdef";

[[gnu::noinline]] size_t encode_by_table(const std::string &bytes, char *out) {
    static constexpr auto pairs = [] {
        std::array<std::array<char, 2>, 256> table{};
        for (size_t byte = 0; byte < 256; byte++) table[byte] = {digits[byte >> 4], digits[byte & 15]};
        return table;
    }();
    for (unsigned char byte : bytes) std::memcpy(out, &pairs[byte], 2), out += 2;
    return 2 * bytes.size();
}

[[gnu::noinline]] size_t decode_by_table(const std::string &text, char *out) {
    static constexpr auto values = [] {
        std::array<signed char, 256> table{};
        for (signed char &value : table) value = -1;
        for (signed char value = 0; value < 16; value++) table[size_t(digits[value])] = table[size_t("0123456789ABCDEF"[value])] = value;
        return table;
    }();
    auto pair = reinterpret_cast<const unsigned char *>(text.data());
    for (size_t at = 0, len = text.size() / 2; at < len; at++, pair += 2) {
        int high = values[pair[0]], low = values[pair[1]];
        if ((high | low) < 0) return 0;
        out[at] = char(high << 4 | low);
    }
    return text.size() / 2;
}

void hex(const std::string &size, const Texts &data) {
    const Family family("hex", "a table in C", 2);
    Texts texts = all(data, encode_by_table);
    family.add("hex encode " + size, data.size(), each(data, [](const std::string &bytes, char *out) {
        size_t len;
        return ok(weft_slice_encode_hex(slice(bytes), 0, out, room_len, &len)), len;
    }), each(data, encode_by_table));
    family.add("hex decode " + size, data.size(), each(texts, [](const std::string &text, char *out) {
        size_t len;
        return ok(weft_slice_decode_hex(slice(text), WEFT_ARMOR_CHECKED, out, room_len, &len)), len;
    }), each(texts, decode_by_table));
    family.add("hex encode " + size + ", new", data.size(),
               each_handle<weft_string>(data, [](weft_slice bytes, auto out) { return weft_hex_encode(bytes, 0, out); }),
               each_new(data, [](size_t len) { return 2 * len + 1; }, encode_by_table));
    family.add("hex decode " + size + ", new", data.size(),
               each_handle<weft_binary>(texts, [](weft_slice text, auto out) { return weft_hex_decode(text, 0, out); }),
               each_new(texts, [](size_t len) { return len / 2; }, decode_by_table));
}

} // namespace

// The bytes make no difference to either side, so one language gives the sizes.
BENCH("armor") {
    for (const Sample &sample : samples()) {
        if (sample.language != Language::japanese) continue;
        std::string size = sample.name.substr(0, sample.name.find(" of"));
        base64(size, sample.texts);
        hex(size, sample.texts);
    }
}
