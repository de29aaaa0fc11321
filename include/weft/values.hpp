// Part of weft.hpp: C++ arguments as weft_values, and unpacked values as C++ types.

#ifndef WEFT_VALUES_HPP
#define WEFT_VALUES_HPP

#include "core.hpp"

#include <array>
#include <iterator>
#include <limits>
#include <tuple>
#include <vector>

namespace weft {

class Binary;

// Marks an argument as bytes, where it would otherwise be text.
inline weft_value bytes(std::string_view data) noexcept { return weft_value_bytes(slice(data)); }
inline weft_value bytes(const void *start, size_t len) noexcept { return weft_value_bytes(weft_bytes(start, len)); }
template <class Range, detail::IfBytes<Range> = true> weft_value bytes(const Range &data) noexcept { return bytes(view(data)); }

namespace detail {

// For an integer of more than 64 bits.
template <class T> weft_value narrowed(T number) {
    if (std::is_signed_v<T> && static_cast<T>(static_cast<int64_t>(number)) == number) return weft_value_int(static_cast<int64_t>(number));
    if (static_cast<T>(static_cast<uint64_t>(number)) == number) return weft_value_uint(static_cast<uint64_t>(number));
    throw Error(WEFT_ERR_RANGE, "an integer does not fit 64 bits");
}

} // namespace detail

// The value of a number, a text, a Binary or nullptr. It borrows a text's bytes.
template <class T> weft_value value(const T &from) {
    if constexpr (std::is_same_v<T, weft_value>) return from;
    else if constexpr (std::is_null_pointer_v<T>) return weft_value_nil();
    else if constexpr (std::is_enum_v<T>) return value(static_cast<std::underlying_type_t<T>>(from));
    else if constexpr (std::is_same_v<T, char>) return weft_value_uint(static_cast<unsigned char>(from));
    else if constexpr (std::is_floating_point_v<T>) return weft_value_float(static_cast<double>(from));
    else if constexpr (std::is_integral_v<T> && sizeof(T) > sizeof(int64_t)) return detail::narrowed(from);
    else if constexpr (std::is_unsigned_v<T>) return weft_value_uint(from);
    else if constexpr (std::is_signed_v<T>) return weft_value_int(from);
    else if constexpr (std::is_same_v<T, Binary>) return bytes(from);
    else if constexpr (std::is_same_v<T, weft_slice>) return weft_value_text(from);
    else if constexpr (std::is_pointer_v<T>) return from ? weft_value_text(slice(from)) : weft_value_nil();
    else {
        static_assert(std::is_convertible_v<const T &, std::string_view>, "weft has no value for this type");
        return weft_value_text(slice(from));
    }
}

namespace detail {

template <class T, class = void> constexpr bool is_list = false;
template <class T>
constexpr bool is_list<T, std::void_t<decltype(std::begin(std::declval<const T &>()))>> =
    !std::is_convertible_v<const T &, std::string_view>;

template <class T, template <class...> class Template> constexpr bool is_a = false;
template <template <class...> class Template, class... Ts> constexpr bool is_a<Template<Ts...>, Template> = true;

// Whether a T would point into the values that it was read from.
template <class T> constexpr bool borrows = std::is_same_v<T, std::string_view> || std::is_same_v<T, weft_value>;
template <class T> constexpr bool borrows<std::optional<T>> = borrows<T>;
template <class T> constexpr bool borrows<std::vector<T>> = borrows<T>;

// Whether a T that is made from a std::string_view may be a view too, as std::span is.
template <class T> constexpr bool may_borrow = std::is_class_v<T> && std::is_trivially_destructible_v<T> && !std::is_final_v<T>;
template <class T> constexpr bool may_borrow<std::optional<T>> = may_borrow<T>;
template <class T> constexpr bool may_borrow<std::vector<T>> = may_borrow<T>;

// Whether the items of a range stay where they are once its iterator has moved on.
template <class Range> using Iterator = decltype(std::begin(std::declval<Range &>()));
template <class Range, class = void> constexpr bool holds_its_items = false;
template <class Range>
constexpr bool holds_its_items<Range, std::void_t<typename std::iterator_traits<Iterator<Range>>::iterator_category>> =
    std::is_base_of_v<std::forward_iterator_tag, typename std::iterator_traits<Iterator<Range>>::iterator_category> &&
    std::is_lvalue_reference_v<typename std::iterator_traits<Iterator<Range>>::reference>;

// A range that changes as it is walked, such as Items or std::views::filter.
template <class Range> using IfConsumed = std::enable_if_t<!is_list<std::remove_reference_t<Range>>, std::void_t<Iterator<Range>>>;

// The values of a range's items, with a copy of any text that the range does not hold.
class List {
public:
    template <class Range> explicit List(Range &range) {
        for (const auto &item : range) {
            items.push_back(value(item));
            if (holds_its_items<Range> || !has_bytes(items.back())) continue;
            weft_slice text = items.back().data.s;
            copies_.insert(copies_.end(), text.ptr, text.ptr + text.len);
        }
        if (holds_its_items<Range>) return;
        const char *copy = copies_.data();
        for (weft_value &item : items) {
            if (has_bytes(item)) item.data.s.ptr = std::exchange(copy, copy + item.data.s.len);
        }
    }

    List(const List &) = delete;
    operator weft_value() const noexcept { return weft_value_list(items.data(), items.size()); }

    std::vector<weft_value> items;

private:
    static bool has_bytes(const weft_value &item) noexcept { return item.kind == WEFT_TEXT || item.kind == WEFT_BYTES; }

    std::vector<char> copies_;
};

template <class T> auto lend(const T &argument) {
    if constexpr (is_list<T>) return List(argument);
    else return value(argument);
}

// Makes `call(args, count)`. A std::vector<weft_value> on its own stands for all the arguments.
template <class Call, class... Ts> auto with_values(Call call, const Ts &...arguments) {
    // One expression, so that the lists outlive the call.
    return call(std::array<weft_value, sizeof...(Ts)>{{weft_value(lend(arguments))...}}.data(), sizeof...(Ts));
}

template <class Call> auto with_values(Call call, const std::vector<weft_value> &arguments) {
    return call(arguments.data(), arguments.size());
}

[[noreturn]] inline void refuse_value(weft_status status, size_t index, const std::string &reason) {
    throw Error(status, "value " + std::to_string(index + 1) + ": " + reason);
}

template <class T> T to_integer(const weft_value &from, size_t index) {
    if (from.kind != WEFT_INT && from.kind != WEFT_UINT) refuse_value(WEFT_ERR_TYPE, index, "not an integer");
    // The parentheses keep out the macros of <windows.h>.
    constexpr bool is_wide = std::is_signed_v<T> && sizeof(T) > sizeof(int64_t);
    constexpr auto least = is_wide ? INT64_MIN : static_cast<int64_t>((std::numeric_limits<T>::min)());
    constexpr auto most = static_cast<uint64_t>((std::numeric_limits<T>::max)());
    if (from.kind == WEFT_INT && from.data.i < 0) {
        if (from.data.i >= least) return static_cast<T>(from.data.i);
    } else if (from.data.u <= most) {
        return static_cast<T>(from.data.u);
    }
    std::string number = from.kind == WEFT_INT ? std::to_string(from.data.i) : std::to_string(from.data.u);
    refuse_value(WEFT_ERR_RANGE, index,
                 number + " does not fit its type (" + std::to_string(least) + " to " + std::to_string(most) + ")");
}

// The code point of the one character in `from`.
inline weft_value to_code_point(const weft_value &from, size_t index) {
    Handle<weft_string, weft_string_free> string(adopt, get<weft_string *>(weft_string_new, from.data.s));
    if (weft_string_char_count(string.get()) != 1) refuse_value(WEFT_ERR_TYPE, index, "not one character");
    return weft_value_uint(get<uint32_t>(weft_string_ord, string.get(), 0));
}

template <class T> T convert(const weft_value &from, size_t index) {
    if constexpr (std::is_same_v<T, weft_value>) {
        return from;
    } else if constexpr (is_a<T, std::optional>) {
        return convert<typename T::value_type>(from, index);
    } else if constexpr (is_a<T, std::vector>) {
        if (from.kind != WEFT_LIST) refuse_value(WEFT_ERR_TYPE, index, "not a list");
        T items;
        items.reserve(from.data.list.len);
        for (size_t i = 0; i < from.data.list.len; i++) {
            items.push_back(convert<typename T::value_type>(from.data.list.items[i], index));
        }
        return items;
    } else if constexpr (std::is_enum_v<T>) {
        return static_cast<T>(to_integer<std::underlying_type_t<T>>(from, index));
    } else if constexpr (std::is_same_v<T, char> || std::is_same_v<T, char32_t>) {
        weft_value code = from.kind == WEFT_TEXT ? to_code_point(from, index) : from;
        return static_cast<T>(to_integer<std::make_unsigned_t<T>>(code, index));
    } else if constexpr (std::is_integral_v<T>) {
        return to_integer<T>(from, index);
    } else if constexpr (std::is_floating_point_v<T>) {
        if (from.kind == WEFT_INT) return static_cast<T>(from.data.i);
        if (from.kind == WEFT_UINT) return static_cast<T>(from.data.u);
        if (from.kind != WEFT_FLOAT) refuse_value(WEFT_ERR_TYPE, index, "not a number");
        return static_cast<T>(from.data.f);
    } else {
        static_assert(std::is_constructible_v<T, std::string_view>, "weft cannot unpack into this type");
        if (from.kind != WEFT_TEXT && from.kind != WEFT_BYTES) refuse_value(WEFT_ERR_TYPE, index, "neither text nor bytes");
        return T(view(from.data.s));
    }
}

} // namespace detail

// Unpacked values. Unpacking into the same one again allocates nothing.
class Values : public Handle<weft_values, weft_values_free> {
public:
    using Handle::Handle;
    Values() : Values(detail::make<Values>(weft_values_new)) {}

    size_t size() const noexcept { return weft_values_len(get()); }
    const weft_value *begin() const noexcept { return weft_values_data(get()); }
    const weft_value *end() const noexcept { return begin() + size(); }

    // The value at `index` as a number that it fits, an enum, a type made from a std::string_view,
    // or a std::vector for a list. A std::optional of any of these is empty past the last value.
    template <class T> T at(size_t index) const {
        if (index < size()) return detail::convert<T>(begin()[index], index);
        if constexpr (detail::is_a<T, std::optional>) return std::nullopt;
        else detail::refuse_value(WEFT_ERR_RANGE, index, "missing, as there are only " + std::to_string(size()));
    }

    // All the values, one for each type.
    template <class... Ts> std::tuple<Ts...> as() const {
        if (size() > sizeof...(Ts)) detail::refuse_value(WEFT_ERR_ARGUMENT, sizeof...(Ts), "no type was given for it");
        return each_at<Ts...>(std::index_sequence_for<Ts...>());
    }

private:
    template <class... Ts, size_t... indexes> std::tuple<Ts...> each_at(std::index_sequence<indexes...>) const {
        return {at<Ts>(indexes)...};
    }
};

namespace detail {

template <class T> auto kept_if_view(T item, [[maybe_unused]] const Values &values) {
    if constexpr (may_borrow<T>) return kept(std::move(item), values.keeper());
    else return item;
}

} // namespace detail

// std::tuple<Ts...>, but a type that may be a view, such as std::span, comes as a Kept one.
template <class... Ts> using Unpacked = std::tuple<decltype(detail::kept_if_view(std::declval<Ts>(), std::declval<Values>()))...>;

namespace detail {

// What `fill` unpacks, as a tuple that owns its contents.
template <class... Ts, class Fill> std::optional<Unpacked<Ts...>> unpack(Fill fill) {
    static_assert(!(borrows<Ts> || ...), "a view would dangle: ask for std::string, or unpack into a weft::Values");
    Values values;
    if (!fill(values)) return std::nullopt;
    return std::apply([&](auto &&...items) { return Unpacked<Ts...>(kept_if_view(std::move(items), values)...); }, values.as<Ts...>());
}

} // namespace detail
} // namespace weft

#endif
