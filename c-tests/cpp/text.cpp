// weft.hpp: errors, ownership, strings, formatting, codecs and regexes.

#include "check.hpp"

#include <sstream>

using weft::Regex, weft::String;

static void errors_carry_status_message_and_offset() {
    try {
        String bad("ab\xff");
        CHECK(false);
    } catch (const weft::Error &error) {
        CHECK(error.status() == WEFT_ERR_ENCODING && error.offset() == 2u && strstr(error.what(), "0xff"));
    }
    weft::set_limit(WEFT_LIMIT_RESULT_SIZE, 5000);
    CHECK_INT(weft::get_limit(WEFT_LIMIT_RESULT_SIZE), 5000);
    CHECK_THROWS(WEFT_ERR_LIMIT, "5000", String("ab").repeat(5000));
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "NUL", weft::decode("", "utf-8\0x"s));
    CHECK(weft::version() == WEFT_VERSION);
}

static void handles_are_copied_moved_released_and_adopted() {
    String first("név"), copy = first, moved = std::move(first), assigned;
    assigned = copy;
    CHECK(!first.get() && first.view().empty() && copy == moved && "név"s == assigned && copy != "nev" && copy < "z");
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "NULL", first.upper());
    CHECK(String(weft::adopt, moved.release()) == "név" && !moved.get());
    std::ostringstream out;
    out << copy;
    CHECK_VIEW(out.str(), "név");
}

static void strings_select_and_search() {
    String text("日本 név\n");
    CHECK(text.char_count() == 7 && text.width() == 8 && String::validate("né") == 2 && strlen(text.c_str()) == 12);
    CHECK(text[1] == "本" && text.at(-3) == "é" && text.ord(4) == U'é' && String::chr(U'é') == "é");
    CHECK(text.byte_offset(2) == 6 && text.char_index(6) == 2);
    CHECK(text.left(1) == "日" && text.right(2) == "v\n" && text.mid(3, 2) == "né" && text.chop() == text.strip());
    CHECK(text.find("É", 0, WEFT_STRING_ICASE) == 4u && !text.find("É") && text.compare("日") == 1);
    CHECK(text.starts_with("日本 ") == "név\n" && text.ends_with(" név\n") == "日本" && !text.starts_with("x"));
    CHECK_VIEW(listed(text.pick({1, 0})), "本|日|");
    CHECK_THROWS(WEFT_ERR_RANGE, "7", text[7]);
}

static void strings_iterate_and_transform() {
    CHECK_VIEW(listed(String("aé").each()), "a|é|");
    CHECK_VIEW(listed(String("aé").code_points()), "97|233|");
    CHECK_VIEW(listed(String("aé").utf8_codes(1)), "50089|");
    CHECK_VIEW(listed(String("a\r\nb").lines(WEFT_STRING_CHOP)), "a|b|");
    CHECK_VIEW(listed(String("abc").fold(2)), "ab|c|");
    auto pieces = String("a,,b,c").split(",", 2);
    CHECK((std::vector<std::string>(pieces.begin(), pieces.end()) == std::vector{"a"s, ""s, "b,c"s}));
    CHECK(String("straße").upper() == "STRASSE" && String("É").lower() == "é" && String("éa").capitalize() == "Éa");
    CHECK(String("a").concat("b").repeat(2).replace("b", "-", 1).align(6, "*") == "*a-ab*");
    CHECK(String("a é").encode_uri() == "a%20%C3%A9" && String("%41").decode_uri() == "A");
    CHECK(String("<").escape_html() == "&lt;" && String("&gt;").unescape_html() == ">");
    CHECK(String::join(", ", std::vector{1, 2}) == "1, 2" && String::join("", std::vector{"a"s, "b"s}) == "ab");
}

static void format_takes_ordinary_arguments() {
    enum class Colour : uint8_t { red = 7 };
    const char *pointer = "p", *null = nullptr;
    CHECK_VIEW(weft::format("100%%"), "100%");
    CHECK_VIEW(weft::format("%d %u %.1f %c %d %d", -1, UINT64_MAX, 2.5f, 'x', true, Colour::red), "-1 18446744073709551615 2.5 x 1 7");
    CHECK_VIEW(weft::format("%s%s%s%s%s%s", "a", pointer, "b\0"s, "c"sv, String("d"), weft::Binary("\xff")), "apb\0cd\xff");
    CHECK_VIEW(weft::format("%d %s", std::vector{weft::value(1), weft::bytes("b")}), "1 b");
    for (size_t width = 254; width < 259; width++) CHECK(weft::format("%*d", width, 1) == std::string(width - 1, ' ') + "1");
    CHECK(weft::value(null).kind == WEFT_NIL && weft::value(nullptr).kind == WEFT_NIL);
    CHECK_THROWS(WEFT_ERR_TYPE, "argument 1", weft::format("%d", "text"));
    CHECK_THROWS(WEFT_ERR_SYNTAX, "", weft::print("%n"));
    char buffer[4];
    CHECK(weft::format_into(buffer, sizeof buffer, "%d", 12345) == 5 && buffer == "123"sv);
}

static void codecs_and_armor() {
    CHECK_VIEW(weft::encode("日", "sjis"), "\x93\xfa");
    CHECK(weft::decode("\x93\xfa", "sjis"s) == "日" && weft::decode("\xef\xbb\xbfz") == "z");
    CHECK_THROWS(WEFT_ERR_ENCODING, "", weft::encode(String("日"), "ascii"));
    CHECK(weft::codec_lookup("CP932") == "shift_jis"sv && weft::codec_names().size() > 30);
    weft::Converter converter("sjis", "utf-8");
    CHECK(converter.feed("\x93").empty() && converter.feed("\xfa", WEFT_CONVERTER_LAST) == "日");
    CHECK(weft::hex_encode("Cat") == "436174" && weft::hex_decode("436174") == "Cat");
    CHECK(weft::base64_encode("Cat") == "Q2F0" && weft::base64_decode("Q2F0") == "Cat");
    CHECK(weft::uuencode("Cat") == "#0V%T\n" && weft::uudecode("#0V%T\n") == "Cat");
}

template <class Subject, class = void> constexpr bool can_search = false;
template <class Subject> constexpr bool can_search<Subject, decltype(void(Regex("").find_all(std::declval<Subject>())))> = true;
static_assert(can_search<std::string &> && can_search<std::string_view> && !can_search<std::string> && !can_search<String>);

static void regexes_match() {
    Regex pair("(?<key>\\w+)=(\\d)?");
    CHECK(pair.group_count() == 3 && pair.group_name(1) == "key" && !pair.group_name(2) && pair.group_index("key") == 1u);
    CHECK(pair.find(" a=1")->start == 1 && !pair.find("a") && !pair.match("a"));
    auto match = pair.match("ab=");
    CHECK(match && (*match)[0] == "ab=" && (*match)["key"] == "ab" && !match->group(2) && match->span(1)->end == 2 && match->group_count() == 3);
    std::string keys;
    for (const weft::Match &each : Regex("(\\w)=").find_all("a=1 b=2")) keys += each[1];
    CHECK_VIEW(keys, "ab");
    CHECK_VIEW(listed(Regex(", *").split("a, b")), "a|b|");
    CHECK(Regex::escape("a.b") == "a\\.b");
    CHECK_THROWS(WEFT_ERR_SYNTAX, "", Regex("("));
}

static void regexes_take_dialects_and_arriving_input() {
    CHECK(Regex("a|ab", WEFT_REGEX_POSIX).find("ab")->end == 2);
    CHECK(Regex::escape("a+.", WEFT_REGEX_POSIX_BASIC) == "a+\\.");
    CHECK(!Regex("^a").find("a", 0, WEFT_REGEX_NOT_BOL));
    CHECK_VIEW(listed(Regex(",").split("a,b", WEFT_ALL, WEFT_REGEX_KEEP_SEPARATORS)), "a|,|b|");
    CHECK_THROWS(WEFT_ERR_SYNTAX, "look-behind", weft::Search(Regex("(?<=a.*)b")));

    weft::Search numbers(Regex("=(?<number>\\d+)"));
    std::optional<weft::Match> found;
    {
        weft::Binary input("a=1");
        weft::Pointer at(input);
        CHECK(!at.match(numbers) && numbers.needs_more() && at.index() == 1);
        input.trim(at);
        input.append("2 b");
        input.freeze();
        found = at.match(numbers);
        CHECK(found && !numbers.needs_more() && at.index() == 4);
        CHECK(!at.match(numbers) && !numbers.needs_more());
    }
    // The match has kept the binary alive.
    CHECK_VIEW((*found)["number"], "12");
    CHECK_INT(found->span()->start, 1);
}

static void regexes_substitute_and_carry_exceptions() {
    Regex word("\\w+");
    int calls = 0;
    CHECK(word.substitute("a b", "<\\0>", 1) == "<a> b" && word.substitute_bytes("a\xff", "b"s) == "b\xff");
    CHECK(word.substitute("é b", [](const weft::Match &match) { return String(match[0]).upper(); }) == "É B");
    CHECK(word.substitute_bytes("a b", [n = 0](auto &) mutable { return std::to_string(++n); }) == "1 2");
    auto second_throws = [&](auto &) { return ++calls == 2 ? throw Foreign{7} : "x"; };
    CHECK_INT(foreign_code([&] { word.substitute("a b c", second_throws); }), 7);
    CHECK_INT(calls, 2);
    CHECK_THROWS(WEFT_ERR_RANGE, "", word.substitute("a", [](auto &match) { return match[5]; }));
    auto nested = [&](auto &match) { return word.substitute(match[0], [](auto &) -> std::string { throw Foreign{8}; }); };
    CHECK_INT(foreign_code([&] { word.substitute("a", nested); }), 8);
}

int main() {
    errors_carry_status_message_and_offset();
    handles_are_copied_moved_released_and_adopted();
    strings_select_and_search();
    strings_iterate_and_transform();
    format_takes_ordinary_arguments();
    codecs_and_armor();
    regexes_match();
    regexes_take_dialects_and_arriving_input();
    regexes_substitute_and_carry_exceptions();
    return finish();
}
