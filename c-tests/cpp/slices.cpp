// weft.hpp: slices, numbers, hashing, `+`, and input from any contiguous range of bytes.

#include "check.hpp"

#include <cstddef>
#include <unordered_set>

using weft::Slice, weft::String;
using Bytes = std::vector<uint8_t>;

static_assert(!std::is_constructible_v<Slice, std::string> && !std::is_constructible_v<Slice, Bytes>, "these would dangle");
static_assert(!std::is_constructible_v<Slice, std::array<uint8_t, 2>> && !std::is_constructible_v<Slice, std::vector<int> &>);

static void slices_select() {
    Slice text(" Key = \xff value\n");
    auto [key, value] = *text.split_once("=");
    CHECK(key.strip() == "Key" && value.strip().width() == 7 && !text.split_once(":"));
    CHECK(text.find("KEY", 0, WEFT_STRING_ICASE) == 1u && !text.find("KEY") && text.compare(" L") == -1);
    CHECK(*text.starts_with(" Key = ") == "\xff value\n" && *key.ends_with("y ") == " Ke" && !text.ends_with("x"));
    CHECK(text.hash(7) == weft_slice_hash(weft::slice(text), 7) && text.hash() != text.hash(7));

    Slice rest("a\r\ne\u0301é");
    CHECK(*rest.next_line(WEFT_STRING_CHOP) == "a" && *rest.next_cluster() == "e\u0301" && rest.next_char() == U'é');
    CHECK(rest.empty() && !rest.next_line() && !rest.next_cluster() && !rest.next_char());
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "flags", text.strip(WEFT_STRING_CHOP));
}

static void slices_change() {
    CHECK(Slice("ß\xff").upper() == "SS\xff" && Slice("É").lower() == "é" && Slice("ﬁsh").capitalize() == "Fish");
    CHECK(Slice("Maße").casefold() == "masse" && Slice("é").normalize(WEFT_NFD) == "e\u0301" && Slice("aXa").replace("a", "b", 1) == "bXa");
    CHECK(Slice("#é").encode_uri(WEFT_STRING_URI_WHOLE) == "#%C3%A9" && Slice("%83z").decode_uri() == "\x83z");
    for (size_t count : {0u, 1u, 200u, 5000u}) {
        std::string signs(count, '<'), escaped = Slice(signs).escape_html();
        CHECK(escaped == String("&lt;").repeat(count) && Slice(escaped).unescape_html() == signs);
    }
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "form 9", Slice("a").normalize(9));
    CHECK(String("Maße").casefold() == "masse" && String("e\u0301").normalize() == "é");
}

static void numbers() {
    size_t used = 0;
    CHECK(weft::parse_int("-12px", 10, 0, &used) == -12 && used == 3);
    CHECK(weft::parse_uint("0xff", 0) == 255 && weft::parse_float(" 2.5 ", WEFT_PARSE_SPACE | WEFT_PARSE_ALL) == 2.5);
    CHECK_THROWS(WEFT_ERR_SYNTAX, "'x'", weft::parse_int("x"));
    CHECK_THROWS(WEFT_ERR_RANGE, "-1", weft::parse_uint("-1"));
}

static void strings_add_and_hash() {
    String name("név"), all = "<" + name + ", "s + name + ">"sv;
    CHECK(all == "<név, név>" && "a"s + name == "anév" && (name += "!") == "név!");
    CHECK_THROWS(WEFT_ERR_ENCODING, "0xff", "\xff" + name);
    CHECK((std::unordered_set<String>{name, all, String("név!")}.size() == 2));
    CHECK(std::hash<String>()(name) == std::hash<std::string_view>()("név!") && std::hash<Slice>()(Slice(name)) == std::hash<String>()(name));
}

struct Pair {
    uint8_t first, second;
};

template <class Range> void takes(const Range &ab) {
    CHECK(weft::view(ab) == "ab" && Slice(ab).upper() == "AB" && String(ab) == "ab" && String::validate(ab) == 2);
    weft::Binary binary(ab);
    binary.append(ab);
    CHECK(binary == "abab" && weft::Binary::constant(ab) == "ab" && weft::pack("{binary}2s", weft::bytes(ab)) == "ab");
    CHECK(weft::decode(ab, "utf-16le") == "扡" && weft::Converter("latin1", "utf-8").feed(ab) == "ab");
    CHECK(weft::hex_encode(ab) == "6162" && weft::base64_encode(ab) == "YWI=" && weft::uudecode(weft::uuencode(ab)) == "ab");
    CHECK(weft::hex_decode(ab) == "\xab" && weft::base64_decode(ab) == "i");

    weft::Layout layout("B B");
    weft::Values values;
    CHECK(layout.unpack(ab, values) == 2 && std::get<1>(layout.unpack<int, int>(ab)) == 'b' && std::get<0>(weft::unpack<int>(">H", ab)) == 0x6162);
    CHECK(weft::Record(layout, &Pair::first, &Pair::second).unpack(ab)[0].second == 'b');

    weft::Regex regex("b");
    CHECK(regex.find(ab)->start == 1 && (*regex.match(ab))[0] == "b" && regex.find_all(ab).next() && listed(regex.split(ab)) == "a||");
    CHECK(regex.substitute(ab, "c") == "ac" && regex.substitute_bytes(ab, "c") == "ac");
    weft::Stream::writer(binary).write(ab);
    CHECK(binary == "ababab");
}

int main() {
    slices_select();
    slices_change();
    numbers();
    strings_add_and_hash();
    const unsigned char array[] = {'a', 'b'};
    takes(array);
    takes(Bytes{'a', 'b'});
    takes(std::vector<char>{'a', 'b'});
    takes(std::array{std::byte{'a'}, std::byte{'b'}});
    CHECK(String(Bytes()) == "");
    return finish();
}
