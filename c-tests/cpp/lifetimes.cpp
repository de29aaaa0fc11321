// weft.hpp: no view outlives its bytes, and iterators meet their concepts. Valgrind and the address
// sanitizer see the faults here. It is built as C++17, and as C++20 for ranges.

#include "check.hpp"

#include <algorithm>
#include <sstream>
#include <unordered_set>
#if __cplusplus >= 202002L
#include <ranges>
#include <span>
#endif

using weft::Binary, weft::Layout, weft::Pointer, weft::Regex, weft::Stream, weft::String;

static Stream two_lines() { return Stream::reader(weft::encode("one\ntwo\nthree", "utf-16"), "utf-16"); }

static void views_of_temporaries_keep_their_bytes() {
    auto name = String(" Hi ").lower().strip();
    auto all = String("né").view(), last = String("né")[-1], first = String("né").at(0), left = String("né").left(1);
    auto right = String("né").right(1), mid = String("abc").mid(1, 1), chopped = String("a\n").chop();
    auto part = String("abc").view().substr(1);
    auto rest = String("abc").starts_with("a"), start = String("abc").ends_with("c");
    auto picked = String("abc").pick({2, 0});
    CHECK(name == "hi" && all == "né" && last == "é" && first == "n" && left == "n" && right == "é" && mid == "b");
    CHECK(chopped == "a" && part == "bc" && rest == "bc" && start == "ab" && picked[0] == "c");

    auto bytes = Binary("abc").view(), some = Binary("abc").mid(1);
    auto [head, tail] = Binary("a b").split_once();
    auto read = Pointer(Binary("abc")).read(2), peeked = Pointer(Binary("abc")).peek();
    auto converted = weft::Converter("latin1", "utf-8").feed("\xe9");
    CHECK(bytes == "abc" && some == "bc" && head == "a" && tail == "b" && read == "ab" && peeked == "abc" && converted == "é");

    auto line = two_lines().read_line(), character = two_lines().read_char(), raw = two_lines().read(2);
    auto next_line = two_lines().lines().next(), next_piece = String("a,b").split(",").next();
    auto first_line = *two_lines().lines().begin(), first_piece = *String("a,b").split(",").begin();
    auto group = Regex("(?<key>a)").group_name(1);
    CHECK(line == "one\n" && character == "o" && raw == "\xff\xfe" && next_line == "one\n" && next_piece == "a");
    CHECK(first_line == "one\n" && first_piece == "a" && group == "key");
}

static void searches_keep_a_temporary_subject() {
    Regex word("\\w+");
    auto match = word.match(String(" AB ").lower().strip());
    auto pieces = Regex(",").split(String(" a,b ").strip());
    std::string found;
    for (const weft::Match &each : word.find_all(String(" a b ").strip())) found += each[0];
    CHECK((*match)[0] == "ab" && listed(pieces) == "a|b|" && found == "ab" && !word.match(String(" ").strip()));
}

static void a_kept_view_serves_as_a_plain_one() {
    auto kept = [] { return String(" a ").strip(); };
    std::string_view plain = "b";
    std::ostringstream out;
    out << kept() << std::string(kept()) << (plain.empty() ? plain : kept()) << (plain.empty() ? "" : kept());
    CHECK_VIEW(out.str() + weft::format("%s", kept()), "aaaaa");
    CHECK(kept() == kept() && kept() < plain && kept() == "a"s && String("a") == kept() && String(kept()) == "a");
    CHECK(String("a").starts_with("b").value_or("c") == "c" && String("a").starts_with("b").value_or(plain) == "b");
    CHECK(Binary("a b").split_once() == std::pair("a"sv, "b"sv) && Binary("a b").split_once() != std::pair("a"sv, ""sv));
    CHECK(std::unordered_set{kept()}.count("a") == 1);
    auto shortened = String("abc").view();
    shortened = std::string_view(shortened).substr(1);
    CHECK(shortened == "bc");

    // Casting to an rvalue takes nothing from an object that lives on.
    Stream stream = two_lines();
    std::optional<std::string_view> line = std::move(stream).read_line();
    CHECK(line == "one\n" && stream.read_line() == "two\n" && Stream(weft::adopt, stream.release()).read_line() == "three");
}

static void post_increment_gives_the_item_before_the_step() {
    auto matches = Regex("\\d").find_all("1 2 3");
    auto match = matches.begin();
    const weft::Match &one = *match++;
    CHECK(one[0] == "1" && (*match)[0] == "2");
    CHECK(match++->group() == "2" && (*match++)[0] == "3" && match == matches.end());

    auto lines = two_lines().lines(WEFT_STREAM_CHOP);
    auto line = lines.begin();
    auto first = *line++;
    std::string_view second = *line++;
    CHECK(first == "one" && second == "two" && *line++ == "three" && line == lines.end());

    auto codes = String("ab").code_points();
    auto code = codes.begin();
    const auto &a = *code++;
    CHECK(a == 'a' && *code == 'b');
}

// Its iterator makes each item, and forgets it at the next step.
struct Numerals {
    struct iterator {
        const std::string &operator*() const { return text; }
        bool operator!=(const iterator &) const { return text.size() < 43; }
        void operator++() { text = std::string(text.size() + 1, 'i'); }
        std::string text = std::string(40, 'x');
    };
    iterator begin() const { return {}; }
    iterator end() const { return {}; }
};

static void join_copies_what_a_range_does_not_hold() {
    std::string expected = std::string(40, 'x') + "," + std::string(41, 'i') + "," + std::string(42, 'i');
    CHECK(String::join(",", Numerals()) == expected && Binary::join(",", Numerals()) == expected);
    CHECK(String::join("|", two_lines().lines(WEFT_STREAM_CHOP)) == "one|two|three");
    CHECK(Binary::join("|", String("a b").split(" ")) == "a|b" && String::join<std::vector<int>>("", {1, 2}) == "12");
}

struct Borrower {
    explicit Borrower(std::string_view from) : text(from) {}
    std::string_view text;
};

static void unpacked_views_keep_their_bytes() {
    auto name = std::get<1>(weft::unpack<int, Borrower>("B 3s", "\1abc"));
    auto [maybe] = *Pointer(Binary("abc")).unpack<std::optional<Borrower>>(Layout("3s"));
    CHECK(name.text == "abc" && maybe->text == "abc");
    static_assert(std::is_same_v<decltype(weft::unpack<int, std::string, std::vector<int>, std::optional<char>>("", "")),
                                 std::tuple<int, std::string, std::vector<int>, std::optional<char>>>);
}

static void records_step_over_derived_structs() {
    struct Base {
        uint16_t id;
    };
    struct Derived : Base {
        uint32_t more;
    };
    weft::Record record(Layout(">H"), &Base::id);
    std::vector<Derived> structs{{{1}, 7}, {{2}, 8}};
    CHECK_VIEW(record.pack(structs), "\0\1\0\2");
    record.unpack("\0\3\0\4"sv, structs.data(), 2);
    CHECK_THROWS(WEFT_ERR_TRUNCATED, "", record.unpack("\0\5\0"sv, structs.data(), 2));
    CHECK(structs[0].id == 3 && structs[0].more == 7 && structs[1].id == 4 && structs[1].more == 8);
}

static void wide_integers_fit_or_are_refused() {
#if defined(__SIZEOF_INT128__) && !defined(__STRICT_ANSI__)
    __extension__ typedef __int128 Wide;
    CHECK_VIEW(weft::format("%d %d", Wide{-1}, Wide{UINT64_MAX}), "-1 18446744073709551615");
    CHECK_THROWS(WEFT_ERR_RANGE, "64 bits", weft::format("%d", Wide{UINT64_MAX} + 1));
    CHECK(std::get<0>(weft::unpack<Wide>("b", "\xff")) == -1);
#endif
}

#if __cplusplus >= 202002L
template <class Range>
constexpr bool is_input = std::ranges::input_range<Range> && std::ranges::viewable_range<Range> &&
                          std::input_iterator<decltype(std::declval<Range>().begin())>;
static_assert(is_input<weft::Items<>> && is_input<weft::Items<char32_t>> && is_input<weft::Matches>);
static_assert(is_input<decltype(std::declval<Stream &>().lines())> && is_input<decltype(std::declval<Stream>().lines())>);
static_assert(std::ranges::contiguous_range<weft::Values>);

static void ranges_and_spans() {
    auto padded = std::views::iota(1, 3) | std::views::transform([](int number) { return weft::format("%020d", number); });
    CHECK(String::join(",", padded) == "00000000000000000001,00000000000000000002");
    Stream stream = two_lines();
    CHECK(String::join("", stream.lines() | std::views::filter([](auto line) { return line[0] == 't'; })) == "two\nthree");
    auto whole = [](const weft::Match &match) { return match[0]; };
    CHECK(String::join("+", Regex("\\d").find_all("1 2") | std::views::transform(whole)) == "1+2");
    auto [span] = weft::unpack<std::span<const char>>("3s", "abc");
    CHECK(std::ranges::equal(span, "abc"sv));
}
#endif

int main() {
    views_of_temporaries_keep_their_bytes();
    searches_keep_a_temporary_subject();
    a_kept_view_serves_as_a_plain_one();
    post_increment_gives_the_item_before_the_step();
    join_copies_what_a_range_does_not_hold();
    unpacked_views_keep_their_bytes();
    records_step_over_derived_structs();
    wide_integers_fit_or_are_refused();
#if __cplusplus >= 202002L
    ranges_and_spans();
#endif
    return finish();
}
