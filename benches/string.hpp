// What the benchmarks of strings share.

#pragma once

#include "bench.hpp"

#include <cstring>
#include <memory>

using String = std::shared_ptr<weft_string>;

inline String string_of(const std::string &text) {
    weft_string *string;
    ok(weft_string_new(slice(text), &string));
    return {string, weft_string_free};
}

inline std::vector<String> strings_of(const std::vector<std::string> &texts) {
    std::vector<String> strings;
    for (const std::string &text : texts) strings.push_back(string_of(text));
    return strings;
}

// A side that does `work(item, results)` for each of `items`.
template <class Items, class Work> auto for_each_of(const Items &items, Work work) {
    return [&items, work](auto &results) {
        for (const auto &item : items) work(item, results);
    };
}

// Adds a member to each of two families: a change into the caller's buffer, and into a new string.
// `peer(text, buffer)` returns the length that it wrote, of at most `growth` times the text's.
template <class Into, class New, class Peer>
void add_change(const Family &of_slices, const Family &of_strings, const std::string &member, const std::vector<std::string> &texts,
                size_t growth, Into into, New make, Peer peer) {
    std::vector<char> room(2 * growth * texts[0].size() + 1024);
    char *buffer = room.data();
    size_t capacity = room.size();
    of_slices.add(member, texts.size(), for_each_of(texts, [=](const std::string &text, auto &results) {
        size_t len;
        ok(into(slice(text), buffer, capacity, &len));
        results.bytes(buffer, len);
    }), for_each_of(texts, [=](const std::string &text, auto &results) { results.bytes(buffer, peer(text, buffer)); }));

    std::vector<String> strings = strings_of(texts);
    of_strings.add(member + (&of_strings == &of_slices ? ", as a string" : ""), texts.size(), for_each_of(strings, [=](const String &string, auto &results) {
        weft_string *made;
        ok(make(string.get(), &made));
        results.bytes(weft_string_view(made));
        weft_string_free(made);
    }), for_each_of(texts, [=](const std::string &text, auto &results) {
        // Like a string, the result gets memory of about its own size.
        size_t len = peer(text, buffer);
        auto copy = static_cast<char *>(malloc(len + 1));
        memcpy(copy, buffer, len);
        results.bytes(copy, len);
        free(copy);
    }));
}
