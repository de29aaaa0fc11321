// Part of weft.hpp: errors, limits, and the ownership of handles.

#ifndef WEFT_CORE_HPP
#define WEFT_CORE_HPP

#include "../weft.h"
#include "kept.hpp"

#include <exception>
#include <iosfwd>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace weft {

// The only exception that weft itself throws.
class Error : public std::runtime_error {
public:
    Error(weft_status status, const std::string &message, std::optional<size_t> offset = std::nullopt)
        : std::runtime_error(message), status_(status), offset_(offset) {}

    weft_status status() const noexcept { return status_; }
    // Where the cause lies in the format, layout, pattern or data, if it has a place.
    std::optional<size_t> offset() const noexcept { return offset_; }

private:
    weft_status status_;
    std::optional<size_t> offset_;
};

// Takes the status of a C call: throws if it failed, and otherwise says whether it is WEFT_OK.
inline bool check(weft_status status) {
    if (status >= 0) return status == WEFT_OK;
    size_t offset = weft_last_error_offset();
    throw Error(status, weft_last_error(), offset == SIZE_MAX ? std::nullopt : std::optional(offset));
}

inline weft_slice slice(std::string_view view) noexcept { return {view.data(), view.size()}; }
inline std::string_view view(weft_slice slice) noexcept { return {slice.ptr, slice.len}; }

namespace detail {

template <class Range> using Element = std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<const Range &>()))>>;

// A contiguous range of bytes that is not already text, such as a std::vector<uint8_t>.
template <class Range>
using IfBytes = std::enable_if_t<sizeof(Element<Range>) == 1 && (std::is_integral_v<Element<Range>> || std::is_enum_v<Element<Range>>) &&
                                     std::is_integral_v<decltype(std::size(std::declval<const Range &>()))> &&
                                     !std::is_convertible_v<const Range &, std::string_view>,
                                 bool>;

// One whose bytes outlive the expression: a variable, or a std::span.
template <class Range, class = void> constexpr bool lasts = std::is_lvalue_reference_v<Range>;
template <class Range> constexpr bool lasts<Range, std::void_t<typename Range::element_type>> = std::is_trivially_destructible_v<Range>;
template <class Range> using IfLastingBytes = std::enable_if_t<lasts<Range>, IfBytes<std::remove_reference_t<Range>>>;

} // namespace detail

template <class Range, detail::IfBytes<Range> = true> std::string_view view(const Range &bytes) noexcept {
    return {reinterpret_cast<const char *>(std::data(bytes)), static_cast<size_t>(std::size(bytes))};
}

inline std::string_view version() noexcept { return weft_version(); }
inline void set_limit(uint32_t which, size_t value) { check(weft_set_limit(which, value)); }

inline void set_thread_limit(uint32_t which, size_t value) { check(weft_set_thread_limit(which, value)); }
inline void clear_thread_limits() noexcept { weft_clear_thread_limits(); }

inline size_t get_limit(uint32_t which) {
    size_t value = 0;
    check(weft_get_limit(which, &value));
    return value;
}

// While this lives, the thread's long calls ask `goes_on()`, and throw WEFT_ERR_STOPPED if that gives
// false or throws.
template <class Callback> class Poll {
public:
    explicit Poll(Callback goes_on) : goes_on_(std::move(goes_on)) {
        weft_get_poll(&outer_, &outer_user_);
        weft_set_poll(ask, this);
    }
    Poll(const Poll &) = delete;
    Poll &operator=(const Poll &) = delete;
    ~Poll() { weft_set_poll(outer_, outer_user_); }

private:
    static weft_status ask(void *user) noexcept {
        try {
            return static_cast<Poll *>(user)->goes_on_() ? WEFT_OK : WEFT_ERR_STOPPED;
        } catch (...) {
            return WEFT_ERR_STOPPED;
        }
    }

    Callback goes_on_;
    weft_poll outer_;
    void *outer_user_;
};

// A name for a codec, a path or a mode: a C string, nullptr or a std::string.
class Name {
public:
    Name(const char *text = nullptr) noexcept : text_(text) {}

    Name(const std::string &text) : text_(text.c_str()) {
        if (size_t nul = text.find('\0'); nul != text.npos) throw Error(WEFT_ERR_ARGUMENT, "a name holds a NUL", nul);
    }

    operator const char *() const noexcept { return text_; }

private:
    const char *text_;
};

// Marks the constructor that takes over a C handle: weft::String(weft::adopt, handle).
inline constexpr struct Adopt {
} adopt;

namespace detail {
inline size_t memory(const weft_binary *handle) noexcept { return weft_binary_memory(handle); }
inline size_t memory(const weft_converter *handle) noexcept { return weft_converter_memory(handle); }
inline size_t memory(const weft_iter *handle) noexcept { return weft_iter_memory(handle); }
inline size_t memory(const weft_layout *handle) noexcept { return weft_layout_memory(handle); }
inline size_t memory(const weft_match *handle) noexcept { return weft_match_memory(handle); }
inline size_t memory(const weft_pointer *handle) noexcept { return weft_pointer_memory(handle); }
inline size_t memory(const weft_record *handle) noexcept { return weft_record_memory(handle); }
inline size_t memory(const weft_regex *handle) noexcept { return weft_regex_memory(handle); }
inline size_t memory(const weft_search *handle) noexcept { return weft_search_memory(handle); }
inline size_t memory(const weft_stream *handle) noexcept { return weft_stream_memory(handle); }
inline size_t memory(const weft_string *handle) noexcept { return weft_string_memory(handle); }
inline size_t memory(const weft_values *handle) noexcept { return weft_values_memory(handle); }
} // namespace detail

// Owns a C handle. One that was moved from is NULL, and behaves as weft.h says.
template <class C, void (*free_handle)(C *)> class Handle {
public:
    using c_type = C;

    Handle(Adopt, C *handle) noexcept : handle_(handle) {}

    C *get() const noexcept { return owned().get(); }
    size_t memory() const noexcept { return detail::memory(get()); }
    // Gives up the handle, which the caller must then free.
    [[nodiscard]] C *release() noexcept { return owned().release(); }

    // Keeps the handle from being freed, and so its views alive, when this object goes.
    Keeper keeper() const { return shared(); }
    // Keeps alive what the handle borrows.
    void hold(Keeper borrowed) { shared()->borrowed = std::move(borrowed); }

protected:
    template <class View> auto keep(View viewed) const { return detail::kept(std::move(viewed), keeper()); }

private:
    struct Free {
        void operator()(C *handle) const noexcept { free_handle(handle); }
    };
    using Owned = std::unique_ptr<C, Free>;

    struct Shared {
        Keeper borrowed;
        Owned handle;
    };

    Owned &owned() const noexcept { return shared_ ? shared_->handle : handle_; }

    // Few handles are ever shared, so the block that counts shares is made on demand.
    const std::shared_ptr<Shared> &shared() const {
        if (!shared_) {
            shared_ = std::make_shared<Shared>();
            shared_->handle = std::move(handle_);
        }
        return shared_;
    }

    mutable Owned handle_;
    mutable std::shared_ptr<Shared> shared_;
};

namespace detail {

// What a C function gives through its last parameter.
template <class T, class Function, class... Args> T get(Function function, Args... args) {
    T result{};
    check(function(args..., &result));
    return result;
}

template <class T, class Function, class... Args> std::optional<T> get_if(Function function, Args... args) {
    T result{};
    return check(function(args..., &result)) ? std::optional(result) : std::nullopt;
}

template <class Function, class... Args> std::string_view get_view(Function function, Args... args) {
    return view(get<weft_slice>(function, args...));
}

template <class Function, class... Args> std::optional<std::string_view> get_view_if(Function function, Args... args) {
    auto result = get_if<weft_slice>(function, args...);
    return result ? std::optional(view(*result)) : std::nullopt;
}

template <class Owner, class Function, class... Args> Owner make(Function function, Args... args) {
    return Owner(adopt, get<typename Owner::c_type *>(function, args...));
}

// Carries an exception from a callback around the C frames. weft holds cancellation back while a
// callback runs, so the unwinding of a cancelled thread never meets this `catch`.
class Thrown {
public:
    template <class Callback> weft_status guard(Callback callback) noexcept {
        try {
            return callback();
        } catch (...) {
            if (!exception_) exception_ = std::current_exception();
            return WEFT_ERR_CALLBACK;
        }
    }

    // Rethrows what was caught, once. Otherwise it returns the status of the call that ran the callback.
    weft_status rethrow_or(weft_status status) {
        if (exception_) std::rethrow_exception(std::exchange(exception_, nullptr));
        return status;
    }

private:
    std::exception_ptr exception_;
};

// Lets a class that converts to std::string_view be compared and printed as one.
struct ViewOperators {
    friend bool operator==(std::string_view left, std::string_view right) noexcept { return left.compare(right) == 0; }
    friend bool operator!=(std::string_view left, std::string_view right) noexcept { return left.compare(right) != 0; }
    friend bool operator<(std::string_view left, std::string_view right) noexcept { return left.compare(right) < 0; }
    friend bool operator>(std::string_view left, std::string_view right) noexcept { return left.compare(right) > 0; }
    friend bool operator<=(std::string_view left, std::string_view right) noexcept { return left.compare(right) <= 0; }
    friend bool operator>=(std::string_view left, std::string_view right) noexcept { return left.compare(right) >= 0; }
};

} // namespace detail
} // namespace weft

#endif
