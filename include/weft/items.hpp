// Part of weft.hpp: sequences for range-for.

#ifndef WEFT_ITEMS_HPP
#define WEFT_ITEMS_HPP

#include "core.hpp"

#include <iterator>

namespace weft {
namespace detail {

// Gives `begin` and `end` to a Source whose `next` returns an optional Item, or a pointer to one.
// A Source of views has a `keeper`. One whose `next` overwrites its last item has a `set_aside`.
template <class Source, class Item, class Next = std::optional<Item>> class Range {
    static constexpr bool gives_views = std::is_same_v<Item, std::string_view>;

public:
    class keeping_iterator;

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
        friend bool operator==(const iterator &left, const iterator &right) noexcept { return !left.item_ == !right.item_; }
        friend bool operator!=(const iterator &left, const iterator &right) noexcept { return !(left == right); }

        iterator &operator++() {
            item_ = source_->next();
            return *this;
        }

        keeping_iterator operator++(int) {
            Keeper keeper = source_->set_aside(item_);
            keeping_iterator before(*this, std::move(keeper));
            ++*this;
            return before;
        }

    private:
        Source *source_ = nullptr;
        Next item_{};
    };

    // An iterator that is soon gone, or whose range is. So its item is a copy that keeps its bytes.
    class keeping_iterator : public iterator {
    public:
        using reference = std::conditional_t<gives_views, KeptView, std::conditional_t<std::is_pointer_v<Next>, const Item &, Item>>;

        keeping_iterator(iterator plain = {}, Keeper keeper = {}) : iterator(plain), keeper_(std::move(keeper)) {}

        reference operator*() const {
            if constexpr (gives_views) return {iterator::operator*(), keeper_};
            else return iterator::operator*();
        }

        keeping_iterator &operator++() {
            iterator::operator++();
            return *this;
        }

        keeping_iterator operator++(int) { return iterator::operator++(0); }

    private:
        Keeper keeper_;
    };

    iterator begin() & { return iterator(static_cast<Source *>(this)); }
    iterator end() & noexcept { return {}; }
    keeping_iterator end() && noexcept { return {}; }

    keeping_iterator begin() && {
        if constexpr (gives_views) return {begin(), static_cast<Source *>(this)->keeper()};
        else return begin();
    }

protected:
    // Moves `item` to where the next step leaves it alone.
    Keeper set_aside(Next &) const noexcept { return {}; }
};

} // namespace detail

// A weft_iter, whose items are std::string_views or numbers. It is walked once.
template <class Item = std::string_view>
class Items : public Handle<weft_iter, weft_iter_free>, public detail::Range<Items<Item>, Item> {
public:
    using Handle::Handle;

    std::optional<Item> next() & {
        if constexpr (std::is_integral_v<Item>) {
            auto value = detail::get_if<weft_value>(weft_iter_next_value, get());
            return value ? std::optional(static_cast<Item>(value->data.u)) : std::nullopt;
        } else {
            return detail::get_view_if(weft_iter_next, get());
        }
    }

    std::optional<std::conditional_t<std::is_integral_v<Item>, Item, KeptView>> next() && {
        if constexpr (std::is_integral_v<Item>) return next();
        else return keep(next());
    }
};

} // namespace weft

#endif
