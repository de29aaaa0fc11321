// Part of weft.hpp: text with no handle, and numbers.

#ifndef WEFT_SLICE_HPP
#define WEFT_SLICE_HPP

#include "core.hpp"

namespace weft {

// Borrowed bytes, which need not be UTF-8, with the weft_slice calls. Positions count bytes.
class Slice : detail::ViewOperators {
    template <class T> static constexpr bool is_text = std::is_convertible_v<T, std::string_view>;

public:
    Slice() = default;
    Slice(weft_slice bytes) noexcept : bytes_(bytes) {}

    // From text, or any other contiguous range of bytes. A temporary that owns them would dangle.
    template <class T, std::enable_if_t<is_text<T> && !std::is_same_v<std::decay_t<T>, Slice> &&
                                            (std::is_lvalue_reference_v<T> || std::is_trivially_destructible_v<T>),
                                        bool> = true>
    explicit Slice(T &&text) : bytes_(slice(std::string_view(text))) {}
    template <class Range, detail::IfLastingBytes<Range> = true> explicit Slice(Range &&bytes) : bytes_(slice(weft::view(bytes))) {}

    std::string_view view() const noexcept { return weft::view(bytes_); }
    operator std::string_view() const noexcept { return view(); }
    const char *data() const noexcept { return bytes_.ptr; }
    size_t size() const noexcept { return bytes_.len; }
    bool empty() const noexcept { return bytes_.len == 0; }
    size_t width() const noexcept { return weft_slice_width(bytes_); }
    uint64_t hash(uint64_t seed = 0) const noexcept { return weft_slice_hash(bytes_, seed); }

    std::optional<size_t> find(std::string_view needle, size_t from = 0, uint32_t flags = 0) const {
        return detail::get_if<size_t>(weft_slice_find, bytes_, slice(needle), from, flags);
    }

    // These two give the rest of the text.
    std::optional<Slice> starts_with(std::string_view prefix, uint32_t flags = 0) const {
        return detail::get_if<weft_slice>(weft_slice_starts_with, bytes_, slice(prefix), flags);
    }

    std::optional<Slice> ends_with(std::string_view suffix, uint32_t flags = 0) const {
        return detail::get_if<weft_slice>(weft_slice_ends_with, bytes_, slice(suffix), flags);
    }

    int compare(std::string_view other, uint32_t flags = 0) const { return detail::get<int>(weft_slice_compare, bytes_, slice(other), flags); }
    Slice strip(uint32_t flags = 0) const { return detail::get<weft_slice>(weft_slice_strip, bytes_, flags); }

    // What is before and after the separator, if there is one.
    std::optional<std::pair<Slice, Slice>> split_once(std::string_view separator, uint32_t flags = 0) const {
        weft_slice head, tail;
        if (!check(weft_slice_split_once(bytes_, slice(separator), flags, &head, &tail))) return std::nullopt;
        return std::pair<Slice, Slice>(head, tail);
    }

    // These three take what they give off the start of this slice.
    std::optional<Slice> next_line(uint32_t flags = 0) { return detail::get_if<weft_slice>(weft_slice_next_line, &bytes_, flags); }
    std::optional<Slice> next_cluster() { return detail::get_if<weft_slice>(weft_slice_next_cluster, &bytes_); }
    std::optional<char32_t> next_char() { return detail::get_if<uint32_t>(weft_slice_next_char, &bytes_); }

    std::string upper() const { return written(weft_slice_upper); }
    std::string lower() const { return written(weft_slice_lower); }
    std::string capitalize() const { return written(weft_slice_capitalize); }
    std::string casefold() const { return written(weft_slice_casefold); }
    std::string normalize(uint32_t form = WEFT_NFC) const { return written(weft_slice_normalize, form); }
    std::string encode_uri(uint32_t flags = 0) const { return written(weft_slice_encode_uri, flags); }
    std::string decode_uri(uint32_t flags = 0) const { return written(weft_slice_decode_uri, flags); }
    std::string escape_html() const { return written(weft_slice_escape_html); }
    std::string unescape_html() const { return written(weft_slice_unescape_html); }

    std::string replace(std::string_view needle, std::string_view replacement, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return written(weft_slice_replace, slice(needle), slice(replacement), count, flags);
    }

    template <class Traits> friend std::basic_ostream<char, Traits> &operator<<(std::basic_ostream<char, Traits> &out, Slice text) {
        return out << text.view();
    }

private:
    // What a call writes into a buffer. The first that it is offered is as long as the text, or longer.
    template <class Function, class... Args> std::string written(Function function, Args... args) const {
        char room[512];
        std::string result(size() < sizeof room ? 0 : size(), '\0');
        size_t len = 0;
        weft_status status = result.empty() ? function(bytes_, args..., room, sizeof room, &len)
                                            : function(bytes_, args..., result.data(), result.size(), &len);
        if (status == WEFT_OK && result.empty()) return {room, len};
        result.resize(len);
        check(status == WEFT_ERR_BUFFER ? function(bytes_, args..., result.data(), result.size(), &len) : status);
        return result;
    }

    weft_slice bytes_{"", 0};
};

// Each reads the number that `text` starts with, and puts the bytes that it read in `*used`.
inline int64_t parse_int(std::string_view text, uint32_t base = 10, uint32_t flags = 0, size_t *used = nullptr) {
    int64_t value = 0;
    check(weft_parse_int(slice(text), base, flags, &value, used));
    return value;
}

inline uint64_t parse_uint(std::string_view text, uint32_t base = 10, uint32_t flags = 0, size_t *used = nullptr) {
    uint64_t value = 0;
    check(weft_parse_uint(slice(text), base, flags, &value, used));
    return value;
}

inline double parse_float(std::string_view text, uint32_t flags = 0, size_t *used = nullptr) {
    double value = 0;
    check(weft_parse_float(slice(text), flags, &value, used));
    return value;
}

} // namespace weft

template <> struct std::hash<weft::Slice> : std::hash<std::string_view> {};

#endif
