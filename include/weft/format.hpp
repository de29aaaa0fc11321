// Part of weft.hpp: formatting.

#ifndef WEFT_FORMAT_HPP
#define WEFT_FORMAT_HPP

#include "values.hpp"

namespace weft {

// Formats into a std::string, where bytes that are not UTF-8 pass through.
template <class... Ts> std::string format(std::string_view format, const Ts &...arguments) {
    auto call = [&](const weft_value *args, size_t count) {
        char first_try[256];
        size_t len = 0;
        weft_status status = weft_format_into(slice(format), args, count, first_try, sizeof first_try, &len);
        if (status != WEFT_ERR_BUFFER && check(status)) return std::string(first_try, len);
        std::string text(len, '\0');
        check(weft_format_into(slice(format), args, count, text.data(), len + 1, nullptr));
        return text;
    };
    return detail::with_values(call, arguments...);
}

// Formats into your buffer without allocating. As snprintf does, it cuts what does not fit, and
// returns the whole length.
template <class... Ts> size_t format_into(char *buffer, size_t capacity, std::string_view format, const Ts &...arguments) {
    size_t len = 0;
    auto call = [&](auto... args) { return weft_format_into(slice(format), args..., buffer, capacity, &len); };
    if (weft_status status = detail::with_values(call, arguments...); status != WEFT_ERR_BUFFER) check(status);
    return len;
}

// Formats to C's stdout.
template <class... Ts> void print(std::string_view format, const Ts &...arguments) {
    check(detail::with_values([&](auto... args) { return weft_format_stdout(slice(format), args...); }, arguments...));
}

} // namespace weft

#endif
