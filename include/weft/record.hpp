// Part of weft.hpp: records.

#ifndef WEFT_RECORD_HPP
#define WEFT_RECORD_HPP

#include "layout.hpp"

namespace weft {

// A fixed layout bound to members of a struct: weft::Record point(layout, &Point::x, &Point::y).
template <class Struct> class Record : public Handle<weft_record, weft_record_free> {
    static_assert(std::is_trivially_copyable_v<Struct>, "a record copies its struct's bytes");

    template <class T> using IfDerived = std::enable_if_t<std::is_base_of_v<Struct, T> && !std::is_same_v<std::remove_cv_t<T>, Struct>>;

public:
    // A member may be one of a base class, if you name the struct: weft::Record<Derived>.
    template <class... Members>
    Record(const Layout &layout, Members... members)
        : Handle(adopt, bind(layout, members...)), packed_size_(layout.size().value_or(0)) {}

    void unpack(std::string_view data, Struct *structs, size_t count) const {
        check(weft_record_unpack(get(), slice(data), structs, count));
    }

    // Unpacks all of `data`, which must end with a whole record.
    std::vector<Struct> unpack(std::string_view data) const {
        std::vector<Struct> structs(packed_size_ ? (data.size() + packed_size_ - 1) / packed_size_ : 0);
        unpack(data, structs.data(), structs.size());
        return structs;
    }

    template <class Range, detail::IfBytes<Range> = true> std::vector<Struct> unpack(const Range &data) const { return unpack(view(data)); }
    template <class Range, class Target, detail::IfBytes<Range> = true>
    void unpack(const Range &data, Target *structs, size_t count) const { unpack(view(data), structs, count); }

    // Returns the length.
    size_t pack_into(void *buffer, size_t capacity, const Struct *structs, size_t count) const {
        return detail::get<size_t>(weft_record_pack, get(), structs, count, buffer, capacity);
    }

    // Derived structs lie further apart than the record steps, so these two go through copies.
    template <class Derived, class = IfDerived<Derived>> void unpack(std::string_view data, Derived *structs, size_t count) const {
        std::vector<Struct> bases(structs, structs + count);
        unpack(data, bases.data(), count);
        for (size_t i = 0; i < count; i++) static_cast<Struct &>(structs[i]) = bases[i];
    }

    template <class Derived, class = IfDerived<Derived>>
    size_t pack_into(void *buffer, size_t capacity, const Derived *structs, size_t count) const {
        return pack_into(buffer, capacity, std::vector<Struct>(structs, structs + count).data(), count);
    }

    // Packs an array or a std::vector of structs.
    template <class Container> std::string pack(const Container &structs) const {
        std::string data(std::size(structs) * packed_size_, '\0');
        pack_into(data.data(), data.size(), std::data(structs), std::size(structs));
        return data;
    }

private:
    template <class... Members> static weft_record *bind(const Layout &layout, Members... members) {
        static_assert((std::is_member_object_pointer_v<Members> && ...), "write each member as &Struct::name");
        const Struct sample{};
        auto address = [](const auto &object) { return reinterpret_cast<const char *>(std::addressof(object)); };
        std::array<weft_member, sizeof...(Members)> places{
            {{static_cast<size_t>(address(sample.*members) - address(sample)), sizeof(sample.*members)}...}};
        return detail::get<weft_record *>(weft_record_new, layout.get(), places.data(), places.size(), sizeof(Struct));
    }

    size_t packed_size_;
};

template <class Member, class Struct, class... Others> Record(const Layout &, Member Struct::*, Others...) -> Record<Struct>;

} // namespace weft

#endif
