// Part of weft.hpp: sequences for range-for.

#ifndef WEFT_ITEMS_HPP
#define WEFT_ITEMS_HPP

#include "core.hpp"

#include <iterator>

namespace weft {
namespace detail {

// Gives `begin` and `end` to a Source whose `next` returns an optional Item, or a pointer to one.
template <class Source, class Item, class Next = std::optional<Item>> class Range {
public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Item;
        using difference_type = std::ptrdiff_t;
        using pointer = const Item *;
        using reference = const Item &;

        iterator() = default;
        explicit iterator(Source *source) : source_(source), item_(source->next()) {}

        reference operator*() const { return *item_; }
        pointer operator->() const { return &*item_; }
        bool operator==(const iterator &other) const noexcept { return !item_ == !other.item_; }
        bool operator!=(const iterator &other) const noexcept { return !(*this == other); }

        iterator &operator++() {
            item_ = source_->next();
            return *this;
        }

        iterator operator++(int) { return std::exchange(*this, iterator(source_)); }

    private:
        Source *source_ = nullptr;
        Next item_{};
    };

    iterator begin() { return iterator(static_cast<Source *>(this)); }
    iterator end() noexcept { return {}; }
};

} // namespace detail

// A weft_iter, whose items are std::string_views or numbers. It is walked once.
template <class Item = std::string_view>
class Items : public Handle<weft_iter, weft_iter_free>, public detail::Range<Items<Item>, Item> {
public:
    using Handle::Handle;

    std::optional<Item> next() {
        if constexpr (std::is_integral_v<Item>) {
            auto value = detail::get_if<weft_value>(weft_iter_next_value, get());
            return value ? std::optional(static_cast<Item>(value->data.u)) : std::nullopt;
        } else {
            return detail::get_view_if(weft_iter_next, get());
        }
    }
};

} // namespace weft

#endif
