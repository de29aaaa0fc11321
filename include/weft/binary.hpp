// Part of weft.hpp: binaries.

#ifndef WEFT_BINARY_HPP
#define WEFT_BINARY_HPP

#include "string.hpp"

namespace weft {

class Layout;
class Pointer;

// The type tag of the objects that Binary::append_object stores. Give C objects any other.
inline constexpr uint32_t object_tag = 0x432b2b00;

namespace detail {

struct Object {
    virtual ~Object() = default;
};

template <class T> struct ObjectOf : Object {
    explicit ObjectOf(T &&from) : value(std::move(from)) {}
    T value;
};

} // namespace detail

// A growing buffer of bytes. It is moved, and copied only by `copy`.
class Binary : public Handle<weft_binary, weft_binary_free>, detail::ViewOperators {
public:
    using Handle::Handle;
    Binary() : Binary(std::string_view()) {}
    explicit Binary(std::string_view contents) : Binary(detail::make<Binary>(weft_binary_new, slice(contents))) {}
    template <class Range, detail::IfBytes<Range> = true> explicit Binary(const Range &contents) : Binary(weft::view(contents)) {}

    static Binary constant(std::string_view contents) { return detail::make<Binary>(weft_binary_new_constant, slice(contents)); }
    template <class Range, detail::IfBytes<Range> = true>
    static Binary constant(const Range &contents) { return constant(weft::view(contents)); }
    static Binary alloc(size_t len) { return detail::make<Binary>(weft_binary_alloc, len); }

    // Joins the numbers, texts or bytes in a container.
    template <class Container> static Binary join(std::string_view separator, const Container &parts) {
        return join(separator, detail::List(parts));
    }

    template <class Range, class = detail::IfConsumed<Range>> static Binary join(std::string_view separator, Range &&parts) {
        return join(separator, detail::List(parts));
    }

    static Binary join(std::string_view separator, const detail::List &list) {
        return detail::make<Binary>(weft_binary_join, slice(separator), list.items.data(), list.items.size());
    }

    std::string_view view() const & noexcept { return weft::view(weft_binary_view(get())); }
    operator std::string_view() const noexcept { return view(); }
    const char *data() const noexcept { return view().data(); }
    size_t size() const noexcept { return weft_binary_len(get()); }
    bool empty() const noexcept { return weft_binary_is_empty(get()); }
    bool is_frozen() const noexcept { return weft_binary_is_frozen(get()); }
    uint8_t at(ptrdiff_t index) const { return detail::get<uint8_t>(weft_binary_at, get(), index); }
    uint8_t operator[](ptrdiff_t index) const { return at(index); }

    std::string_view mid(ptrdiff_t start, size_t count = WEFT_ALL) const & noexcept {
        return weft::view(weft_binary_mid(get(), start, count));
    }

    void append(std::string_view more) { check(weft_binary_append(get(), slice(more))); }
    template <class Range, detail::IfBytes<Range> = true> void append(const Range &more) { append(weft::view(more)); }
    void append(const Binary &other) { check(weft_binary_append_binary(get(), other.get())); }
    void append_mark() { check(weft_binary_append_mark(get())); }
    void set(ptrdiff_t index, uint8_t byte) { check(weft_binary_set(get(), index, byte)); }
    void set_range(ptrdiff_t start, std::string_view with) { check(weft_binary_set_range(get(), start, slice(with))); }
    void freeze() { check(weft_binary_freeze(get())); }
    void unfreeze() { check(weft_binary_unfreeze(get())); }
    inline void trim(const Pointer &up_to);
    void clear() { check(weft_binary_clear(get())); }
    template <class... Ts> void pack(const Layout &layout, const Ts &...arguments);

    template <class... Ts> void format(std::string_view format, const Ts &...arguments) {
        check(detail::with_values([&](auto... args) { return weft_binary_format(get(), slice(format), args...); }, arguments...));
    }

    // Moves any C++ value into the binary, which destroys it. Pointer::retrieve_object finds it.
    template <class T> void append_object(T object) {
        std::unique_ptr<detail::Object> stored = std::make_unique<detail::ObjectOf<T>>(std::move(object));
        auto destroy = [](void *address) noexcept { delete static_cast<detail::Object *>(address); };
        check(weft_binary_append_object(get(), stored.get(), object_tag, destroy));
        static_cast<void>(stored.release());
    }

    int compare(const Binary &other) const noexcept { return weft_binary_compare(get(), other.get()); }
    bool contains(std::string_view needle) const { return check(weft_binary_contains(get(), slice(needle))); }
    bool starts_with(std::string_view prefix) const { return check(weft_binary_starts_with(get(), slice(prefix))); }
    int64_t to_int(uint32_t order) const { return detail::get<int64_t>(weft_binary_to_int, get(), order); }
    uint64_t to_uint(uint32_t order) const { return detail::get<uint64_t>(weft_binary_to_uint, get(), order); }
    String dump(uint32_t flags = 0) const { return detail::make<String>(weft_binary_dump, get(), flags); }

    Binary copy() const { return detail::make<Binary>(weft_binary_copy, get()); }
    Binary concat(const Binary &other) const { return detail::make<Binary>(weft_binary_concat, get(), other.get()); }
    Binary upper() const { return detail::make<Binary>(weft_binary_upper, get()); }
    Binary lower() const { return detail::make<Binary>(weft_binary_lower, get()); }

    Binary strip(std::string_view unwanted = {}, uint32_t flags = 0) const {
        return detail::make<Binary>(weft_binary_strip, get(), slice(unwanted), flags);
    }

    Items<uint8_t> each() const { return detail::make<Items<uint8_t>>(weft_binary_each, get()); }
    Items<> split(std::string_view separator = {}) const { return detail::make<Items<>>(weft_binary_split, get(), slice(separator)); }

    std::pair<std::string_view, std::string_view> split_once(std::string_view separator = {}) const & {
        weft_slice head, tail;
        check(weft_binary_split_once(get(), slice(separator), &head, &tail));
        return {weft::view(head), weft::view(tail)};
    }

    // A temporary's views keep its bytes alive.
    KeptView view() const && { return keep(view()); }
    KeptView mid(ptrdiff_t start, size_t count = WEFT_ALL) const && { return keep(mid(start, count)); }
    detail::KeptPair split_once(std::string_view separator = {}) const && { return {split_once(separator), keeper()}; }
};

} // namespace weft

#endif
