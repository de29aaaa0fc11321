// Part of weft.hpp: layouts.

#ifndef WEFT_LAYOUT_HPP
#define WEFT_LAYOUT_HPP

#include "binary.hpp"

namespace weft {

// A compiled pack specification.
class Layout : public Handle<weft_layout, weft_layout_free> {
public:
    using Handle::Handle;

    explicit Layout(std::string_view spec, uint32_t dialect = WEFT_DIALECT_GURA)
        : Layout(detail::make<Layout>(weft_layout_new, slice(spec), dialect)) {}

    // Empty if the size varies.
    std::optional<size_t> size() const { return detail::get_if<size_t>(weft_layout_size, get()); }
    size_t field_count() const noexcept { return weft_layout_field_count(get()); }
    weft_field field(size_t index) const { return detail::get<weft_field>(weft_layout_field, get(), index); }
    // Empty if the field has none.
    std::string_view field_name(size_t index) const & noexcept { return view(weft_layout_field_name(get(), index)); }
    KeptView field_name(size_t index) const && { return keep(field_name(index)); }
    // Where among the values the field called `name` is.
    std::optional<size_t> value_index(std::string_view name) const { return detail::get_if<size_t>(weft_layout_value_index, get(), slice(name)); }

    template <class... Ts> Binary pack(const Ts &...arguments) const {
        return detail::with_values([&](auto... args) { return detail::make<Binary>(weft_layout_pack, get(), args...); }, arguments...);
    }

    // Returns the length.
    template <class... Ts> size_t pack_into(void *buffer, size_t capacity, const Ts &...arguments) const {
        auto call = [&](auto... args) { return detail::get<size_t>(weft_layout_pack_into, get(), args..., buffer, capacity); };
        return detail::with_values(call, arguments...);
    }

    // Returns where the cursor ended.
    size_t unpack(std::string_view data, Values &values) const {
        return detail::get<size_t>(weft_layout_unpack, get(), slice(data), values.get());
    }

    // The types are those of Values::at.
    template <class... Ts> Unpacked<Ts...> unpack(std::string_view data) const {
        return *detail::unpack<Ts...>([&](Values &values) { return check(weft_layout_unpack(get(), slice(data), values.get(), nullptr)); });
    }

    template <class Range, detail::IfBytes<Range> = true>
    size_t unpack(const Range &data, Values &values) const { return unpack(view(data), values); }
    template <class... Ts, class Range, detail::IfBytes<Range> = true>
    Unpacked<Ts...> unpack(const Range &data) const { return unpack<Ts...>(view(data)); }
};

template <class... Ts> void Binary::pack(const Layout &layout, const Ts &...arguments) {
    check(detail::with_values([&](auto... args) { return weft_binary_pack(get(), layout.get(), args...); }, arguments...));
}

// These two compile a spec in Gura's dialect for one use.
template <class... Ts> Binary pack(std::string_view spec, const Ts &...arguments) { return Layout(spec).pack(arguments...); }
template <class... Ts> Unpacked<Ts...> unpack(std::string_view spec, std::string_view data) { return Layout(spec).unpack<Ts...>(data); }
template <class... Ts, class Range, detail::IfBytes<Range> = true>
Unpacked<Ts...> unpack(std::string_view spec, const Range &data) { return unpack<Ts...>(spec, view(data)); }

} // namespace weft

#endif
