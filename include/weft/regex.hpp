// Part of weft.hpp: regular expressions.

#ifndef WEFT_REGEX_HPP
#define WEFT_REGEX_HPP

#include "pointer.hpp"

namespace weft {

// The groups of a match, which lie in its subject.
class Match : public Handle<weft_match, weft_match_free> {
public:
    using Handle::Handle;
    Match() : Match(detail::make<Match>(weft_match_new)) {}

    size_t group_count() const noexcept { return weft_match_group_count(get()); }

    // These are empty if the group took no part.
    std::optional<std::string_view> group(size_t index = 0) const { return detail::get_view_if(weft_match_group, get(), index); }
    std::optional<std::string_view> group(std::string_view name) const { return detail::get_view_if(weft_match_named, get(), slice(name)); }
    std::optional<weft_span> span(size_t index = 0) const { return detail::get_if<weft_span>(weft_match_span, get(), index); }
    std::string_view operator[](size_t index) const { return group(index).value_or(""); }
    std::string_view operator[](std::string_view name) const { return group(name).value_or(""); }
};

// The matches in a subject. Each takes the place of the one before.
class Matches : public Handle<weft_iter, weft_iter_free>, public detail::Range<Matches, Match, const Match *> {
public:
    using Handle::Handle;

    // Returns nullptr after the last.
    const Match *next() { return check(weft_iter_next_match(get(), match_.get())) ? &match_ : nullptr; }

private:
    friend detail::Range<Matches, Match, const Match *>;

    Keeper set_aside(const Match *&item) {
        if (!previous_) previous_.emplace();
        std::swap(match_, *previous_);
        item = &*previous_;
        return {};
    }

    Match match_;
    std::optional<Match> previous_;
};

namespace detail {

// What is made from a subject borrows it, so a temporary that owns its text would leave it dangling.
template <class T> constexpr bool is_owner = std::is_same_v<T, std::string> || std::is_same_v<T, String> || std::is_same_v<T, Binary>;
template <class T> using IfOwner = std::enable_if_t<is_owner<std::remove_const_t<T>>>;

// Any other temporary that may own its text, such as a KeptView, is moved into the result.
template <class T>
using IfHeld = std::enable_if_t<!is_owner<std::remove_const_t<T>> && !std::is_trivially_destructible_v<T> &&
                                    std::is_move_constructible_v<T> && std::is_convertible_v<T &, std::string_view>,
                                bool>;

template <class Subject, class Search> auto search_held(Subject &&subject, Search search) {
    auto held = std::make_shared<Subject>(std::move(subject));
    auto result = search(std::string_view(*held));
    if constexpr (!is_a<decltype(result), std::optional>) result.hold(held);
    else if (result) result->hold(held);
    return result;
}

// Lets a lambda be a weft_regex_replacer.
template <class Lambda> struct Replacer {
    static weft_status call(void *user, const weft_match *match, weft_binary *out) noexcept {
        auto &self = *static_cast<Replacer *>(user);
        Match lent(adopt, const_cast<weft_match *>(match));
        weft_status status = self.thrown.guard([&] {
            check(weft_binary_append(out, slice(self.lambda(std::as_const(lent)))));
            return WEFT_OK;
        });
        static_cast<void>(lent.release());
        return status;
    }

    Lambda &lambda;
    Thrown thrown;
};

} // namespace detail

class Regex : public Handle<weft_regex, weft_regex_free> {
public:
    using Handle::Handle;
    explicit Regex(std::string_view pattern, uint32_t flags = 0) : Regex(detail::make<Regex>(weft_regex_new, slice(pattern), flags)) {}

    static String escape(std::string_view text, uint32_t flags = 0) { return detail::make<String>(weft_regex_escape, slice(text), flags); }

    size_t group_count() const noexcept { return weft_regex_group_count(get()); }
    std::optional<std::string_view> group_name(size_t index) const & { return detail::get_view_if(weft_regex_group_name, get(), index); }
    std::optional<KeptView> group_name(size_t index) && { return keep(group_name(index)); }
    std::optional<size_t> group_index(std::string_view name) const { return detail::get_if<size_t>(weft_regex_group_index, get(), slice(name)); }

    // Where the first match is. It allocates nothing.
    std::optional<weft_span> find(std::string_view subject, size_t from = 0, uint32_t flags = 0) const {
        weft_span whole;
        return check(weft_regex_find(get(), slice(subject), from, flags, &whole, 1)) ? std::optional(whole) : std::nullopt;
    }

    // The first match, with its groups.
    std::optional<Match> match(std::string_view subject, size_t from = 0, uint32_t flags = 0) const {
        Match found;
        if (!check(weft_regex_match(get(), slice(subject), from, flags, found.get()))) return std::nullopt;
        return found;
    }

    Matches find_all(std::string_view subject, uint32_t flags = 0) const { return find_all_from(subject, 0, flags); }

    Matches find_all_from(std::string_view subject, size_t from, uint32_t flags = 0) const {
        return detail::make<Matches>(weft_regex_find_all_from, get(), slice(subject), from, flags);
    }

    Items<> split(std::string_view subject, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return detail::make<Items<>>(weft_regex_split, get(), slice(subject), count, flags);
    }

    // These four borrow their subject: keep it in a variable.
    template <class T, class = detail::IfOwner<T>> void match(T &&subject, size_t = 0, uint32_t = 0) const = delete;
    template <class T, class = detail::IfOwner<T>> void find_all(T &&subject, uint32_t = 0) const = delete;
    template <class T, class = detail::IfOwner<T>> void find_all_from(T &&subject, size_t, uint32_t = 0) const = delete;
    template <class T, class = detail::IfOwner<T>> void split(T &&subject, size_t = 0, uint32_t = 0) const = delete;

    template <class T, detail::IfHeld<T> = true> std::optional<Match> match(T &&subject, size_t from = 0, uint32_t flags = 0) const {
        return detail::search_held(std::move(subject), [&](std::string_view held) { return match(held, from, flags); });
    }

    template <class T, detail::IfHeld<T> = true> Matches find_all(T &&subject, uint32_t flags = 0) const {
        return find_all_from(std::move(subject), 0, flags);
    }

    template <class T, detail::IfHeld<T> = true> Matches find_all_from(T &&subject, size_t from, uint32_t flags = 0) const {
        return detail::search_held(std::move(subject), [&](std::string_view held) { return find_all_from(held, from, flags); });
    }

    template <class T, detail::IfHeld<T> = true> Items<> split(T &&subject, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return detail::search_held(std::move(subject), [&](std::string_view held) { return split(held, count, flags); });
    }

    // `replacement` is a template, or a function from a `const Match &` to the text that replaces it.
    template <class Replacement>
    String substitute(std::string_view subject, Replacement &&replacement, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return replace<String>(weft_regex_substitute, weft_regex_substitute_with, subject, replacement, count, flags);
    }

    template <class Replacement>
    Binary substitute_bytes(std::string_view subject, Replacement &&replacement, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return replace<Binary>(weft_regex_substitute_bytes, weft_regex_substitute_bytes_with, subject, replacement, count, flags);
    }

    // The same, in any contiguous range of bytes.
    template <class Range, detail::IfBytes<Range> = true>
    std::optional<weft_span> find(const Range &subject, size_t from = 0, uint32_t flags = 0) const { return find(view(subject), from, flags); }
    template <class Range, detail::IfLastingBytes<Range> = true>
    std::optional<Match> match(Range &&subject, size_t from = 0, uint32_t flags = 0) const { return match(view(subject), from, flags); }
    template <class Range, detail::IfLastingBytes<Range> = true>
    Matches find_all(Range &&subject, uint32_t flags = 0) const { return find_all(view(subject), flags); }
    template <class Range, detail::IfLastingBytes<Range> = true>
    Matches find_all_from(Range &&subject, size_t from, uint32_t flags = 0) const { return find_all_from(view(subject), from, flags); }
    template <class Range, detail::IfLastingBytes<Range> = true>
    Items<> split(Range &&subject, size_t count = WEFT_ALL, uint32_t flags = 0) const { return split(view(subject), count, flags); }

    template <class Range, class Replacement, detail::IfBytes<Range> = true>
    String substitute(const Range &subject, Replacement &&replacement, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return substitute(view(subject), replacement, count, flags);
    }

    template <class Range, class Replacement, detail::IfBytes<Range> = true>
    Binary substitute_bytes(const Range &subject, Replacement &&replacement, size_t count = WEFT_ALL, uint32_t flags = 0) const {
        return substitute_bytes(view(subject), replacement, count, flags);
    }

private:
    template <class Result, class ByTemplate, class ByCallback, class Replacement>
    Result replace([[maybe_unused]] ByTemplate by_template, [[maybe_unused]] ByCallback by_callback, std::string_view subject,
                   Replacement &replacement, size_t count, uint32_t flags) const {
        typename Result::c_type *out = nullptr;
        if constexpr (std::is_convertible_v<Replacement &, std::string_view>) {
            check(by_template(get(), slice(subject), slice(replacement), count, flags, &out, nullptr));
        } else {
            detail::Replacer<Replacement> replacer{replacement, {}};
            check(replacer.thrown.rethrow_or(by_callback(get(), slice(subject), replacer.call, &replacer, count, flags, &out, nullptr)));
        }
        return Result(adopt, out);
    }
};

// The progress of a regex through input as it arrives, for Pointer::match. It keeps the regex alive.
class Search : public Handle<weft_search, weft_search_free> {
public:
    using Handle::Handle;
    explicit Search(const Regex &regex, uint32_t flags = 0) : Search(detail::make<Search>(weft_search_new, regex.get(), flags)) {}

    // Whether the last Pointer::match gave nothing only because more input could change the answer.
    bool needs_more() const noexcept { return needs_more_; }

private:
    friend Pointer;

    bool needs_more_ = false;
    // It takes the next result, so that a call which finds nothing allocates nothing.
    std::optional<Match> spare_;
};

inline std::optional<Match> Pointer::match(Search &search) {
    if (!search.spare_) search.spare_.emplace();
    // A share in the binary, taken first so that nothing can fail once the pointer has moved.
    search.spare_->hold(keeper());
    weft_status status = weft_pointer_match(get(), search.get(), search.spare_->get());
    search.needs_more_ = status == WEFT_NEED_MORE;
    if (status == WEFT_OK) return std::exchange(search.spare_, std::nullopt);
    search.spare_->hold({});
    check(status);
    return std::nullopt;
}

} // namespace weft

#endif
