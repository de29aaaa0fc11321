// Part of weft.hpp: strings.

#ifndef WEFT_STRING_HPP
#define WEFT_STRING_HPP

#include "items.hpp"
#include "values.hpp"

namespace weft {

// Immutable UTF-8, whose positions count characters. A copy shares the text, in O(1).
class String : public Handle<weft_string, weft_string_free>, detail::ViewOperators {
public:
    using Handle::Handle;
    String() : String(std::string_view()) {}
    explicit String(std::string_view utf8) : String(detail::make<String>(weft_string_new, slice(utf8))) {}
    template <class Range, detail::IfBytes<Range> = true> explicit String(const Range &utf8) : String(weft::view(utf8)) {}
    String(const String &other) : String(other.derive(weft_string_clone)) {}
    String(String &&) noexcept = default;
    String &operator=(const String &other) { return *this = String(other); }
    String &operator=(String &&) noexcept = default;

    static String chr(char32_t code_point) { return detail::make<String>(weft_string_chr, code_point); }

    // Checks UTF-8 without making a string, and returns its number of characters.
    static size_t validate(std::string_view utf8) { return detail::get<size_t>(weft_string_validate, slice(utf8)); }
    template <class Range, detail::IfBytes<Range> = true> static size_t validate(const Range &utf8) { return validate(weft::view(utf8)); }

    // Joins the numbers or texts in a container.
    template <class Container> static String join(std::string_view separator, const Container &parts) {
        return join(separator, detail::List(parts));
    }

    template <class Range, class = detail::IfConsumed<Range>> static String join(std::string_view separator, Range &&parts) {
        return join(separator, detail::List(parts));
    }

    static String join(std::string_view separator, const detail::List &list) {
        return detail::make<String>(weft_string_join, slice(separator), list.items.data(), list.items.size());
    }

    std::string_view view() const & noexcept { return weft::view(weft_string_view(get())); }
    operator std::string_view() const noexcept { return view(); }
    const char *c_str() const noexcept { return weft_string_cstr(get()); }
    size_t char_count() const noexcept { return weft_string_char_count(get()); }
    size_t width() const noexcept { return weft_string_width(get()); }

    std::string_view at(ptrdiff_t index) const & { return detail::get_view(weft_string_at, get(), index); }
    std::string_view operator[](ptrdiff_t index) const & { return at(index); }
    char32_t ord(ptrdiff_t index = 0) const { return detail::get<uint32_t>(weft_string_ord, get(), index); }
    size_t byte_offset(ptrdiff_t index) const { return detail::get<size_t>(weft_string_byte_offset, get(), index); }
    size_t char_index(size_t offset) const { return detail::get<size_t>(weft_string_char_index, get(), offset); }

    std::vector<std::string_view> pick(const std::vector<ptrdiff_t> &indexes) const & {
        std::vector<weft_slice> slices(indexes.size());
        check(weft_string_pick(get(), indexes.data(), indexes.size(), slices.data()));
        std::vector<std::string_view> characters;
        for (weft_slice each : slices) characters.push_back(weft::view(each));
        return characters;
    }

    std::string_view left(size_t count) const & noexcept { return weft::view(weft_string_left(get(), count)); }
    std::string_view right(size_t count) const & noexcept { return weft::view(weft_string_right(get(), count)); }
    std::string_view chop() const & noexcept { return weft::view(weft_string_chop(get())); }
    std::string_view strip(uint32_t flags = 0) const & { return detail::get_view(weft_string_strip, get(), flags); }

    std::string_view mid(ptrdiff_t start, size_t count = WEFT_ALL) const & noexcept {
        return weft::view(weft_string_mid(get(), start, count));
    }

    std::optional<size_t> find(std::string_view needle, size_t from = 0, uint32_t flags = 0) const {
        return detail::get_if<size_t>(weft_string_find, get(), slice(needle), from, flags);
    }

    // These two give the rest of the string.
    std::optional<std::string_view> starts_with(std::string_view prefix, uint32_t flags = 0) const & {
        return detail::get_view_if(weft_string_starts_with, get(), slice(prefix), flags);
    }

    std::optional<std::string_view> ends_with(std::string_view suffix, uint32_t flags = 0) const & {
        return detail::get_view_if(weft_string_ends_with, get(), slice(suffix), flags);
    }

    // A temporary's views keep its text alive.
    KeptView view() const && { return keep(view()); }
    KeptView at(ptrdiff_t index) const && { return keep(at(index)); }
    KeptView operator[](ptrdiff_t index) const && { return keep(at(index)); }
    Kept<std::vector<std::string_view>> pick(const std::vector<ptrdiff_t> &indexes) const && { return keep(pick(indexes)); }
    KeptView left(size_t count) const && { return keep(left(count)); }
    KeptView right(size_t count) const && { return keep(right(count)); }
    KeptView chop() const && { return keep(chop()); }
    KeptView strip(uint32_t flags = 0) const && { return keep(strip(flags)); }
    KeptView mid(ptrdiff_t start, size_t count = WEFT_ALL) const && { return keep(mid(start, count)); }
    std::optional<KeptView> starts_with(std::string_view prefix, uint32_t flags = 0) const && { return keep(starts_with(prefix, flags)); }
    std::optional<KeptView> ends_with(std::string_view suffix, uint32_t flags = 0) const && { return keep(ends_with(suffix, flags)); }

    int compare(std::string_view other, uint32_t flags = 0) const {
        return detail::get<int>(weft_string_compare, get(), slice(other), flags);
    }

    Items<> each(ptrdiff_t start = 0, size_t count = WEFT_ALL) const {
        return detail::make<Items<>>(weft_string_each, get(), start, count, 0u);
    }

    Items<char32_t> code_points(ptrdiff_t start = 0, size_t count = WEFT_ALL) const {
        return detail::make<Items<char32_t>>(weft_string_each, get(), start, count, uint32_t{WEFT_STRING_CODE_POINTS});
    }

    Items<uint32_t> utf8_codes(ptrdiff_t start = 0, size_t count = WEFT_ALL) const {
        return detail::make<Items<uint32_t>>(weft_string_each, get(), start, count, uint32_t{WEFT_STRING_UTF8_CODES});
    }

    Items<> lines(uint32_t flags = 0) const { return detail::make<Items<>>(weft_string_lines, get(), flags); }
    Items<> fold(size_t size, uint32_t flags = 0) const { return detail::make<Items<>>(weft_string_fold, get(), size, flags); }

    Items<> split(std::string_view separator, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return detail::make<Items<>>(weft_string_split, get(), slice(separator), count, flags);
    }

    String concat(std::string_view other) const { return derive(weft_string_concat, slice(other)); }
    String repeat(size_t count) const { return derive(weft_string_repeat, count); }
    String upper() const { return derive(weft_string_upper); }
    String lower() const { return derive(weft_string_lower); }
    String capitalize() const { return derive(weft_string_capitalize); }
    String casefold() const { return derive(weft_string_casefold); }
    String normalize(uint32_t form = WEFT_NFC) const { return derive(weft_string_normalize, form); }
    String encode_uri(uint32_t flags = 0) const { return derive(weft_string_encode_uri, flags); }
    String decode_uri(uint32_t flags = 0) const { return derive(weft_string_decode_uri, flags); }
    String escape_html() const { return derive(weft_string_escape_html); }
    String unescape_html() const { return derive(weft_string_unescape_html); }

    String replace(std::string_view needle, std::string_view replacement, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return derive(weft_string_replace, slice(needle), slice(replacement), count, flags);
    }

    String align(size_t columns, std::string_view fill = " ", uint32_t flags = 0) const {
        return derive(weft_string_align, columns, slice(fill), flags);
    }

    String &operator+=(std::string_view other) { return *this = concat(other); }

    // A String on either side, and any text on the other.
    template <class Left, class Right,
              std::enable_if_t<(std::is_same_v<Left, String> || std::is_same_v<Right, String>) &&
                                   std::is_convertible_v<const Left &, std::string_view> && std::is_convertible_v<const Right &, std::string_view>,
                               bool> = true>
    friend String operator+(const Left &left, const Right &right) {
        return String(left).concat(right);
    }

    template <class Traits>
    friend std::basic_ostream<char, Traits> &operator<<(std::basic_ostream<char, Traits> &out, const String &string) {
        return out << string.view();
    }

private:
    // Through a copy, since other threads may be reading this object.
    template <class View> auto keep(View viewed) const -> decltype(detail::kept(viewed, {})) {
        return detail::kept(std::move(viewed), get() ? String(*this).keeper() : nullptr);
    }

    template <class Function, class... Args> String derive(Function function, Args... args) const {
        return detail::make<String>(function, get(), args...);
    }
};

} // namespace weft

template <> struct std::hash<weft::String> : std::hash<std::string_view> {};

#endif
