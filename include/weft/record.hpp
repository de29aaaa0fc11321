// Part of weft.hpp: records.

#ifndef WEFT_RECORD_HPP
#define WEFT_RECORD_HPP

#include "pointer.hpp"

#include <cstring>

namespace weft {

// A layout bound to members of a struct: weft::Record point(layout, &Point::x, &Point::y). A value of
// variable size needs a std::string_view or a weft_slice, which points into the data.
template <class Struct> class Record : public Handle<weft_record, weft_record_free> {
    static_assert(std::is_trivially_copyable_v<Struct>, "a record copies its struct's bytes");

    template <class T> using IfDerived = std::enable_if_t<std::is_base_of_v<Struct, T> && !std::is_same_v<std::remove_cv_t<T>, Struct>>;

public:
    // A member may be one of a base class, if you name the struct: weft::Record<Derived>.
    template <class... Members>
    Record(const Layout &layout, Members... members)
        : Handle(adopt, bind(layout, members...)), packed_size_(layout.size().value_or(0)), views_(find_views(layout, members...)) {}

    // Fills `message` from the start of `data`, and returns where it ended.
    template <class Data> size_t unpack_one(Data &&data, Struct &message) const {
        static_assert(std::is_lvalue_reference_v<Data> || std::is_trivially_destructible_v<Data>, "members would dangle: name the data");
        size_t used = detail::get<size_t>(weft_record_unpack_one, get(), as_slice(data), std::addressof(message));
        make_views(message);
        return used;
    }

    // False, with nothing changed, while its bytes have not all arrived. Views hold until the binary changes.
    bool unpack_one(Pointer &at, Struct &message) const {
        if (!check(weft_pointer_unpack_record(at.get(), get(), std::addressof(message)))) return false;
        make_views(message);
        return true;
    }

    // Returns the length.
    size_t pack_one_into(void *buffer, size_t capacity, const Struct &message) const {
        return detail::get<size_t>(weft_record_pack_one, get(), with_slices(message).data(), buffer, capacity);
    }

    std::string pack_one(const Struct &message) const {
        size_t len = packed_size_;
        if (len == 0) {
            weft_status status = weft_record_pack_one(get(), with_slices(message).data(), nullptr, 0, &len);
            if (status != WEFT_ERR_BUFFER) check(status);
        }
        std::string data(len, '\0');
        data.resize(pack_one_into(data.data(), len, message));
        return data;
    }

    // The others convert arrays, and need a layout of fixed size.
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
    template <class Member> static weft_member place(Member member) {
        static_assert(std::is_member_object_pointer_v<Member>, "write each member as &Struct::name");
        const Struct sample{};
        auto address = [](const auto &object) { return reinterpret_cast<const char *>(std::addressof(object)); };
        return {static_cast<size_t>(address(sample.*member) - address(sample)), sizeof(sample.*member)};
    }

    template <class... Members> static weft_record *bind(const Layout &layout, Members... members) {
        std::array<weft_member, sizeof...(Members)> places{{place(members)...}};
        return detail::get<weft_record *>(weft_record_new, layout.get(), places.data(), places.size(), sizeof(Struct));
    }

    template <class Member, class T>
    static constexpr bool is = std::is_same_v<std::decay_t<decltype(std::declval<Struct &>().*std::declval<Member>())>, T>;

    // The offsets of the members that are a std::string_view. C checks only sizes, so types are checked here.
    template <class... Members> static std::vector<size_t> find_views(const Layout &layout, Members... members) {
        const std::array<bool, sizeof...(Members)> is_view{{is<Members, std::string_view>...}}, is_slice{{is<Members, weft_slice>...}};
        const std::array<weft_member, sizeof...(Members)> places{{place(members)...}};
        std::vector<size_t> views;
        for (size_t index = 0, at = 0; index < layout.field_count(); index++) {
            weft_field field = layout.field(index);
            bool is_open = field.value_count == SIZE_MAX, is_number = field.kind < WEFT_TEXT && !field.is_list && !is_open;
            bool varies = field.count == SIZE_MAX && !is_number;
            for (size_t end = at + (is_open ? 1 : field.value_count); at < end; at++) {
                if (varies != (is_view.at(at) || is_slice.at(at))) {
                    std::string needs = varies ? " must be a std::string_view or a weft_slice" : " cannot be a view: its field has a fixed size";
                    throw Error(WEFT_ERR_ARGUMENT, "member " + std::to_string(at + 1) + needs, field.offset);
                }
                if (is_view.at(at)) views.push_back(places.at(at).offset);
            }
        }
        return views;
    }

    static weft_slice as_slice(weft_slice data) noexcept { return data; }
    static weft_slice as_slice(std::string_view data) noexcept { return slice(data); }
    template <class Range, detail::IfBytes<Range> = true> static weft_slice as_slice(const Range &data) noexcept { return slice(view(data)); }

    // A std::string_view has the size of a weft_slice, but may keep its two parts in the other order.
    template <class From, class Convert> void convert_views(void *message, Convert convert) const {
        for (size_t offset : views_) {
            From from;
            std::memcpy(&from, static_cast<char *>(message) + offset, sizeof from);
            auto to = convert(from);
            std::memcpy(static_cast<char *>(message) + offset, &to, sizeof to);
        }
    }

    void make_views(Struct &message) const {
        convert_views<weft_slice>(std::addressof(message), [](weft_slice member) { return view(member); });
    }

    std::array<char, sizeof(Struct)> with_slices(const Struct &message) const {
        std::array<char, sizeof(Struct)> copy;
        std::memcpy(copy.data(), std::addressof(message), sizeof(Struct));
        convert_views<std::string_view>(copy.data(), slice);
        return copy;
    }

    size_t packed_size_;
    std::vector<size_t> views_;
};

template <class Member, class Struct, class... Others> Record(const Layout &, Member Struct::*, Others...) -> Record<Struct>;

} // namespace weft

#endif
