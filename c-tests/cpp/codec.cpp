// weft.hpp: bad input to codecs, and checked armor.

#include "check.hpp"

static void replacing() {
    auto reference = [](const weft::CodecFault &fault) -> std::optional<std::string> {
        if (!fault.character) return std::nullopt;
        return "&#" + std::to_string(*fault.character) + ";";
    };
    weft::Converter converter("utf-8", "ascii");
    CHECK_VIEW(converter.feed_with("5 €", reference), "5 &#8364;");
    CHECK_THROWS(WEFT_ERR_ENCODING, "offset 6", converter.feed_with("a\xff", reference));
    CHECK_THROWS(WEFT_ERR_RANGE, "mine", converter.feed_with("é", [](auto &) -> const char * { throw weft::Error(WEFT_ERR_RANGE, "mine"); }));
    auto kept = weft::Converter("sjis", "utf-8").feed_with("a\xff", [](const weft::CodecFault &fault) {
        return std::to_string(fault.offset) + ":" + std::string(weft::hex_encode(fault.bytes));
    });
    CHECK_VIEW(kept, "a1:ff");
    CHECK(weft::decode("a\xff", "ascii", WEFT_CODEC_SKIP) == "a" && weft::encode("né", "ascii", WEFT_CODEC_SKIP) == "n");
}

static void the_good_part() {
    weft::Converter converter("sjis", "utf-8");
    weft::GoodPart part = converter.feed_partial("\x93\xfa\xff!");
    CHECK(part.bytes == "日" && part.error && part.error->offset() == 2u);
    part = converter.feed_partial("!", WEFT_CONVERTER_LAST);
    CHECK(part.bytes == "!" && !part.error);
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "feed_partial", converter.feed("a", WEFT_CODEC_PARTIAL));
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "flags", converter.feed_partial("a", 1));
}

static void checked_armor() {
    CHECK(weft::base64_encode("\xfb\xff", 0, "", WEFT_BASE64_URL | WEFT_BASE64_NO_PAD) == "-_8");
    CHECK(weft::base64_decode("-_8\n", WEFT_ARMOR_CHECKED | WEFT_BASE64_URL) == "\xfb\xff");
    CHECK_THROWS(WEFT_ERR_ENCODING, "lone", weft::hex_decode("abc", WEFT_ARMOR_CHECKED));
}

int main() {
    replacing();
    the_good_part();
    checked_armor();
    return finish();
}
