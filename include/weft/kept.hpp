// Part of weft.hpp: views that keep their bytes alive.

#ifndef WEFT_KEPT_HPP
#define WEFT_KEPT_HPP

#include <memory>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>

#if __has_include(<version>)
#include <version>
#endif
#ifdef __cpp_lib_format
#include <format>
#endif

namespace weft {

// A share in whatever holds a view's bytes.
using Keeper = std::shared_ptr<const void>;

// A view, with a share in what holds its bytes. A temporary gives one in place of a plain View.
template <class View> class Kept : public View {
    template <class From> using IfView = std::enable_if_t<std::is_convertible_v<From, View> && !std::is_same_v<std::decay_t<From>, Kept>>;

public:
    Kept() = default;
    Kept(View viewed, Keeper keeper) : View(std::move(viewed)), keeper_(std::move(keeper)) {}
    template <class From, class = IfView<From>> Kept(From &&from) : View(plain(std::forward<From>(from))) {}

    // The share stays, as the new view is often a part of the old one.
    template <class From, class = IfView<From>> Kept &operator=(From &&from) {
        View::operator=(plain(std::forward<From>(from)));
        return *this;
    }

    Kept substr(size_t start = 0, size_t count = std::string_view::npos) const { return {View::substr(start, count), keeper_}; }

private:
    static View plain(View viewed) { return viewed; }

    Keeper keeper_;
};

using KeptView = Kept<std::string_view>;

namespace detail {

template <class View> Kept<View> kept(View viewed, Keeper keeper) { return {std::move(viewed), std::move(keeper)}; }

template <class View> auto kept(std::optional<View> viewed, Keeper keeper) {
    std::optional<decltype(kept(std::move(*viewed), keeper))> result;
    if (viewed) result.emplace(kept(std::move(*viewed), std::move(keeper)));
    return result;
}

// Compares with a pair of plain views, as std::pair does only from C++23.
struct KeptPair : std::pair<KeptView, KeptView> {
    using Plain = std::pair<std::string_view, std::string_view>;

    KeptPair(Plain views, const Keeper &keeper) : pair({views.first, keeper}, {views.second, keeper}) {}

    friend bool operator==(const Plain &left, const Plain &right) { return left.first == right.first && left.second == right.second; }
    friend bool operator!=(const Plain &left, const Plain &right) { return left.first != right.first || left.second != right.second; }
};

} // namespace detail
} // namespace weft

template <> struct std::hash<weft::KeptView> : std::hash<std::string_view> {};

#ifdef __cpp_lib_format
template <> struct std::formatter<weft::KeptView> : std::formatter<std::string_view> {};
#endif

#endif
