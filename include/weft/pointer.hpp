// Part of weft.hpp: pointers into binaries.

#ifndef WEFT_POINTER_HPP
#define WEFT_POINTER_HPP

#include "layout.hpp"

namespace weft {

class Match;
class Search;

// A place in a binary, which it keeps alive. A copy moves on its own. A read gives nothing, and
// stays, while its bytes have not all arrived.
class Pointer : public Handle<weft_pointer, weft_pointer_free> {
public:
    using Handle::Handle;
    explicit Pointer(Binary &binary, int64_t offset = 0) : Pointer(detail::make<Pointer>(weft_pointer_new, binary.get(), offset)) {}
    explicit Pointer(Binary &&binary, int64_t offset = 0) : Pointer(binary, offset) {}
    Pointer(const Pointer &other) : Pointer(detail::make<Pointer>(weft_pointer_clone, other.get())) {}
    Pointer(Pointer &&) noexcept = default;
    Pointer &operator=(const Pointer &other) { return *this = Pointer(other); }
    Pointer &operator=(Pointer &&) noexcept = default;

    uint64_t index() const noexcept { return weft_pointer_index(get()); }
    bool is_frozen() const noexcept { return weft_pointer_is_frozen(get()); }
    size_t remaining() const { return detail::get<size_t>(weft_pointer_remaining, get()); }
    int compare(const Pointer &other) const { return detail::get<int>(weft_pointer_compare, get(), other.get()); }
    int64_t distance(const Pointer &other) const { return detail::get<int64_t>(weft_pointer_distance, get(), other.get()); }
    Binary sub(const Pointer &end) const {
        weft_binary *out;
        if (!check(weft_pointer_sub(get(), end.get(), &out))) throw Error(WEFT_NEED_MORE, "the bytes have not all arrived");
        return Binary(adopt, out);
    }

    bool advance(uint64_t count) { return check(weft_pointer_advance(get(), count)); }
    void skip(int64_t count) { check(weft_pointer_skip(get(), count)); }
    void seek(uint64_t to) { check(weft_pointer_seek(get(), to)); }
    bool find(std::string_view needle) { return check(weft_pointer_find(get(), slice(needle))); }
    // The next match, which it moves past. Its groups lie in the binary until that changes.
    inline std::optional<Match> match(Search &search);

    std::optional<std::string_view> read(size_t count = WEFT_ALL) & { return detail::get_view_if(weft_pointer_read, get(), count); }
    std::optional<std::string_view> peek(size_t count = WEFT_ALL) const & { return detail::get_view_if(weft_pointer_peek, get(), count); }
    std::optional<KeptView> read(size_t count = WEFT_ALL) && { return keep(read(count)); }
    std::optional<KeptView> peek(size_t count = WEFT_ALL) const && { return keep(peek(count)); }

    bool unpack(const Layout &layout, Values &values) { return check(weft_pointer_unpack(get(), layout.get(), values.get())); }
    bool peek_unpack(const Layout &layout, Values &values) const { return check(weft_pointer_peek_unpack(get(), layout.get(), values.get())); }

    // A copy reads ahead, so that a value which does not suit its type leaves this pointer in place.
    template <class... Ts> std::optional<Unpacked<Ts...>> unpack(const Layout &layout) {
        Pointer ahead(*this);
        auto result = detail::unpack<Ts...>([&](Values &values) { return ahead.unpack(layout, values); });
        if (result) *this = std::move(ahead);
        return result;
    }

    template <class... Ts> std::optional<Unpacked<Ts...>> peek_unpack(const Layout &layout) const {
        return detail::unpack<Ts...>([&](Values &values) { return peek_unpack(layout, values); });
    }

    // Packs, and moves past the bytes. To stay, pack at a copy.
    template <class... Ts> void pack(const Layout &layout, const Ts &...arguments) {
        check(detail::with_values([&](auto... args) { return weft_pointer_pack(get(), layout.get(), args..., 0); }, arguments...));
    }

    bool at_mark() const { return check(weft_pointer_at_mark(get())); }
    bool next_mark() { return check(weft_pointer_next_mark(get())); }
    bool at_object(uint32_t tag = WEFT_OBJECT_ANY) const { return check(weft_pointer_at_object(get(), tag, nullptr)); }
    bool next_object() { return check(weft_pointer_next_object(get())); }
    void skip_object() { check(weft_pointer_skip_object(get())); }

    // The object that Binary::append_object put here. WEFT_ERR_TYPE unless it is a T.
    template <class T> T &retrieve_object() const {
        auto *object = static_cast<detail::Object *>(detail::get<void *>(weft_pointer_retrieve_object, get(), object_tag));
        if (auto *typed = dynamic_cast<detail::ObjectOf<T> *>(object)) return typed->value;
        throw Error(WEFT_ERR_TYPE, "the object at the pointer has another type");
    }
};

inline void Binary::trim(const Pointer &up_to) { check(weft_binary_trim(get(), up_to.get())); }

} // namespace weft

#endif
