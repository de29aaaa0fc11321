// Finding, splitting and replacing.

#include "string.hpp"

#include <stringzilla/stringzilla.h>

namespace {

struct Search {
    std::string_view text;
    std::string needle;
    String string;
};

// From 2 to 12 characters of the prose itself. Half of the short texts hold their needle.
std::vector<Search> searches_in(const Sample &sample) {
    std::mt19937 random(2);
    std::vector<String> strings = strings_of(sample.texts);
    std::vector<Search> searches;
    for (size_t i = 0; i < std::max<size_t>(strings.size(), 24); i++) {
        const weft_string *source = strings[(i + random() % 2) % strings.size()].get();
        size_t all = weft_string_char_count(source), count = std::min<size_t>(2 + random() % 11, (all + 1) / 2);
        weft_slice needle = weft_string_mid(source, ptrdiff_t(random() % (all - count + 1)), count);
        searches.push_back({sample.texts[i % strings.size()], {needle.ptr, needle.len}, strings[i % strings.size()]});
    }
    return searches;
}

// A short text is searched once, and a long one for all matches. `find` takes the match and all
// that it passed off the text.
template <class Find> auto matches_by(const std::vector<Search> &searches, Find find) {
    return for_each_of(searches, [find](const Search &search, auto &results) {
        std::string_view rest = search.text;
        while (find(rest, search.needle) && search.text.size() > 1000) results.number(rest.size());
        results.number(rest.size());
    });
}

template <uint32_t flags> bool by_weft(std::string_view &rest, std::string_view needle) {
    constexpr bool is_reverse = flags & WEFT_STRING_REVERSE;
    size_t offset;
    if (weft_slice_find(slice(rest), slice(needle), is_reverse ? WEFT_ALL : 0, flags, &offset) != WEFT_OK) return false;
    rest = is_reverse ? rest.substr(0, offset) : rest.substr(offset + needle.size());
    return true;
}

bool pass(std::string_view &rest, const char *match, size_t len) {
    if (match) rest.remove_prefix(size_t(match - rest.data()) + len);
    return match;
}

void finding(const Sample &sample) {
    std::vector<Search> searches = searches_in(sample);
    auto add = [&](const char *family, auto ours, auto theirs) {
        Family(family, "StringZilla", 1).add(sample.name, searches.size(), matches_by(searches, ours), matches_by(searches, theirs));
    };
    auto forward = [](auto &rest, auto &needle) { return pass(rest, sz_find(rest.data(), rest.size(), needle.data(), needle.size()), needle.size()); };
    add("find", [](auto &rest, auto &needle) { return by_weft<0>(rest, needle); }, forward);
    add("reverse find", [](auto &rest, auto &needle) { return by_weft<WEFT_STRING_REVERSE>(rest, needle); }, [](auto &rest, auto &needle) {
        const char *match = sz_rfind(rest.data(), rest.size(), needle.data(), needle.size());
        if (match) rest = rest.substr(0, size_t(match - rest.data()));
        return match != nullptr;
    });
    add("caseless find", [](auto &rest, auto &needle) { return by_weft<WEFT_STRING_ICASE>(rest, needle); }, [](auto &rest, auto &needle) {
        sz_utf8_uncased_needle_metadata_t metadata = {};
        sz_size_t len;
        return pass(rest, sz_utf8_uncased_search(rest.data(), rest.size(), needle.data(), needle.size(), &metadata, &len), needle.size());
    });
    // A string's find counts characters, so its peer does too.
    Family("find by character", "StringZilla", 1).add(sample.name, searches.size(), for_each_of(searches, [](const Search &search, auto &results) {
        size_t index;
        if (weft_string_find(search.string.get(), slice(search.needle), 0, 0, &index) == WEFT_OK) results.number(index);
    }), for_each_of(searches, [](const Search &search, auto &results) {
        const char *match = sz_find(search.text.data(), search.text.size(), search.needle.data(), search.needle.size());
        if (match) results.number(sz_utf8_count(search.text.data(), size_t(match - search.text.data())));
    }));
}

// The faster of the two peers for each kind of separator.
const char *find_separator(std::string_view text, std::string_view separator) {
    if (separator.size() == 1) return static_cast<const char *>(memchr(text.data(), separator[0], text.size()));
    return sz_find(text.data(), text.size(), separator.data(), separator.size());
}

template <class Iterate> auto items_of(const std::vector<String> &strings, Iterate iterate) {
    return for_each_of(strings, [iterate](const String &string, auto &results) {
        weft_iter *iter;
        ok(iterate(string.get(), &iter));
        for (weft_slice item; weft_iter_next(iter, &item) == WEFT_OK;) results.bytes(item);
        weft_iter_free(iter);
    });
}

// The peer of a weft_iter keeps its place on the heap too.
template <class Cut> auto with_a_handle(const std::vector<std::string> &texts, Cut cut) {
    return for_each_of(texts, [cut](std::string_view text, auto &results) {
        void *handle = malloc(64);
        Discard().bytes(handle, 0);
        cut(text, results);
        free(handle);
    });
}

const char *const peers = "memchr, StringZilla";
const Family of_slices("split, lines, replace: slices", peers, 1), of_strings("split, lines, replace: strings", peers, 0.8);

void splitting(const Sample &sample, const std::string &what, std::string_view separator) {
    std::vector<String> strings = strings_of(sample.texts);
    auto by_peer = [separator](std::string_view rest, auto &results) {
        for (const char *found; (found = find_separator(rest, separator)); pass(rest, found, separator.size())) {
            results.bytes(rest.data(), size_t(found - rest.data()));
        }
        results.bytes(slice(rest));
    };
    of_slices.add("split at " + what + ", " + sample.name, strings.size(), for_each_of(sample.texts, [separator](std::string_view text, auto &results) {
        weft_slice rest = slice(text), piece;
        for (weft_status status = WEFT_OK; status == WEFT_OK; results.bytes(piece)) status = weft_slice_split_once(rest, slice(separator), 0, &piece, &rest);
    }), for_each_of(sample.texts, by_peer));
    of_strings.add("split at " + what + ", " + sample.name, strings.size(), items_of(strings, [separator](auto string, auto iter) {
        return weft_string_split(string, slice(separator), WEFT_ALL, 0, iter);
    }), with_a_handle(sample.texts, by_peer));

    std::string_view replacement = "<br>\n";
    add_change(of_slices, of_strings, "replace " + what + ", " + sample.name, sample.texts, replacement.size(), [=](weft_slice text, auto... buffer) {
        return weft_slice_replace(text, slice(separator), slice(replacement), WEFT_ALL, 0, buffer...);
    }, [=](auto string, auto made) {
        return weft_string_replace(string, slice(separator), slice(replacement), WEFT_ALL, 0, made);
    }, [=](std::string_view rest, char *buffer) {
        char *end = buffer;
        auto put = [&](const char *start, size_t len) { end = static_cast<char *>(memcpy(end, start, len)) + len; };
        for (const char *found; (found = find_separator(rest, separator)); pass(rest, found, separator.size())) {
            put(rest.data(), size_t(found - rest.data()));
            put(replacement.data(), replacement.size());
        }
        put(rest.data(), rest.size());
        return size_t(end - buffer);
    });
}

void lines(const Sample &sample) {
    std::vector<String> strings = strings_of(sample.texts);
    auto by_peer = [](std::string_view rest, auto &results) {
        for (const char *end; (end = find_separator(rest, "\n")); pass(rest, end, 1)) {
            results.bytes(rest.data(), size_t(end - rest.data()) - (end > rest.data() && end[-1] == '\r'));
        }
        if (!rest.empty()) results.bytes(slice(rest));
    };
    of_slices.add("lines, " + sample.name, strings.size(), for_each_of(sample.texts, [](std::string_view text, auto &results) {
        for (weft_slice rest = slice(text), line; weft_slice_next_line(&rest, WEFT_STRING_CHOP, &line) == WEFT_OK;) results.bytes(line);
    }), for_each_of(sample.texts, by_peer));
    of_strings.add("lines, " + sample.name, strings.size(), items_of(strings, [](auto string, auto iter) {
        return weft_string_lines(string, WEFT_STRING_CHOP, iter);
    }), with_a_handle(sample.texts, by_peer));
}

} // namespace

BENCH("find") {
    for (const Sample &sample : samples()) finding(sample);
}

BENCH("split") {
    for (const Sample &sample : samples()) {
        splitting(sample, "spaces", " ");
        splitting(sample, "commas", sample.language == Language::japanese ? "、" : ", ");
        lines(sample);
    }
}
