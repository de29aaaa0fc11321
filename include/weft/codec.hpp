// Part of weft.hpp: codecs, and hex, base64 and uuencode.

#ifndef WEFT_CODEC_HPP
#define WEFT_CODEC_HPP

#include "binary.hpp"

namespace weft {

inline Binary encode(const String &string, Name codec, uint32_t flags = 0) {
    return detail::make<Binary>(weft_string_encode, string.get(), codec, flags);
}

inline Binary encode(std::string_view utf8, Name codec, uint32_t flags = 0) { return encode(String(utf8), codec, flags); }

inline String decode(std::string_view data, Name codec = {}, uint32_t flags = 0) {
    return detail::make<String>(weft_string_decode, slice(data), codec, flags);
}

inline const char *codec_lookup(Name label) { return detail::get<const char *>(weft_codec_lookup, label); }

inline std::vector<const char *> codec_names() {
    std::vector<const char *> names;
    while (const char *name = weft_codec_name(names.size())) names.push_back(name);
    return names;
}

// The input's bytes at `offset`: bad ones, or else a character that the other codec lacks.
struct CodecFault {
    std::string_view bytes;
    std::optional<char32_t> character;
    size_t offset;
};

// All that comes before the first fault, and the error for that if there is one.
struct GoodPart {
    std::string bytes;
    std::optional<Error> error;
};

namespace detail {

// Lets a lambda be a weft_codec_replacer.
template <class Lambda> struct FaultReplacer {
    static weft_status call(void *user, weft_slice bytes, int32_t code_point, size_t offset, weft_binary *out) noexcept {
        auto &self = *static_cast<FaultReplacer *>(user);
        const CodecFault fault{view(bytes), code_point < 0 ? std::nullopt : std::optional(static_cast<char32_t>(code_point)), offset};
        return self.thrown.guard([&] {
            const auto &given = self.lambda(fault);
            const std::optional<std::string_view> text = given;
            return text && check(weft_binary_append(out, slice(*text))) ? WEFT_OK : WEFT_NONE;
        });
    }

    Lambda &lambda;
    Thrown thrown;
};

} // namespace detail

// Converts input that arrives in chunks.
class Converter : public Handle<weft_converter, weft_converter_free> {
public:
    using Handle::Handle;
    Converter(Name from, Name to, uint32_t flags = 0) : Converter(detail::make<Converter>(weft_converter_new, from, to, flags)) {}

    std::string_view feed(std::string_view chunk, uint32_t flags = 0) & {
        return detail::get_view(weft_converter_feed, get(), slice(chunk), whole(flags));
    }

    KeptView feed(std::string_view chunk, uint32_t flags = 0) && { return keep(feed(chunk, flags)); }
    template <class Range, detail::IfBytes<Range> = true>
    std::string_view feed(const Range &chunk, uint32_t flags = 0) & { return feed(view(chunk), flags); }
    template <class Range, detail::IfBytes<Range> = true>
    KeptView feed(const Range &chunk, uint32_t flags = 0) && { return keep(feed(chunk, flags)); }

    // For each CodecFault, `replacer` returns the UTF-8 that stands for it, or an empty optional to refuse it.
    template <class Lambda> std::string_view feed_with(std::string_view chunk, Lambda replacer, uint32_t flags = 0) & {
        detail::FaultReplacer<Lambda> user{replacer, {}};
        weft_slice converted;
        check(user.thrown.rethrow_or(weft_converter_feed_with(get(), slice(chunk), user.call, &user, whole(flags), &converted)));
        return view(converted);
    }

    template <class Lambda> KeptView feed_with(std::string_view chunk, Lambda replacer, uint32_t flags = 0) && {
        return keep(feed_with(chunk, std::move(replacer), flags));
    }

    // Feeds with WEFT_CODEC_PARTIAL: a fault is returned, not thrown.
    GoodPart feed_partial(std::string_view chunk, uint32_t flags = 0) {
        weft_slice converted;
        weft_status status = weft_converter_feed(get(), slice(chunk), flags | WEFT_CODEC_PARTIAL, &converted);
        std::optional<Error> error;
        if (status == WEFT_ERR_ENCODING) error.emplace(status, weft_last_error(), weft_last_error_offset());
        else check(status);
        return {std::string(view(converted)), std::move(error)};
    }

private:
    // An exception would lose the part that was taken.
    static uint32_t whole(uint32_t flags) {
        if (flags & WEFT_CODEC_PARTIAL) throw Error(WEFT_ERR_ARGUMENT, "WEFT_CODEC_PARTIAL is for feed_partial");
        return flags;
    }
};

inline String hex_encode(std::string_view data, uint32_t flags = 0) { return detail::make<String>(weft_hex_encode, slice(data), flags); }
inline Binary hex_decode(std::string_view text, uint32_t flags = 0) { return detail::make<Binary>(weft_hex_decode, slice(text), flags); }

inline String base64_encode(std::string_view data, size_t line_len = 0, std::string_view line_end = "\n", uint32_t flags = 0) {
    return detail::make<String>(weft_base64_encode, slice(data), line_len, slice(line_end), flags);
}

inline Binary base64_decode(std::string_view text, uint32_t flags = 0) {
    return detail::make<Binary>(weft_base64_decode, slice(text), flags);
}

inline String uuencode(std::string_view data, size_t line_len = 0, std::string_view line_end = "\n", uint32_t flags = 0) {
    return detail::make<String>(weft_uuencode, slice(data), line_len, slice(line_end), flags);
}

inline Binary uudecode(std::string_view text, uint32_t flags = 0) { return detail::make<Binary>(weft_uudecode, slice(text), flags); }

// The same, from any contiguous range of bytes.
template <class Range, detail::IfBytes<Range> = true>
String decode(const Range &data, Name codec = {}, uint32_t flags = 0) { return decode(view(data), codec, flags); }
template <class Range, detail::IfBytes<Range> = true>
String hex_encode(const Range &data, uint32_t flags = 0) { return hex_encode(view(data), flags); }
template <class Range, detail::IfBytes<Range> = true>
Binary hex_decode(const Range &data, uint32_t flags = 0) { return hex_decode(view(data), flags); }
template <class Range, detail::IfBytes<Range> = true>
Binary base64_decode(const Range &data, uint32_t flags = 0) { return base64_decode(view(data), flags); }
template <class Range, detail::IfBytes<Range> = true>
Binary uudecode(const Range &data, uint32_t flags = 0) { return uudecode(view(data), flags); }

template <class Range, detail::IfBytes<Range> = true>
String base64_encode(const Range &data, size_t line_len = 0, std::string_view line_end = "\n", uint32_t flags = 0) {
    return base64_encode(view(data), line_len, line_end, flags);
}

template <class Range, detail::IfBytes<Range> = true>
String uuencode(const Range &data, size_t line_len = 0, std::string_view line_end = "\n", uint32_t flags = 0) {
    return uuencode(view(data), line_len, line_end, flags);
}

} // namespace weft

#endif
