-- Functions on any bytes, and numbers.

local weft, check = require "weft", require "check"
local gives, raises, collect, slice = check.gives, check.raises, check.collect, weft.slice

gives(slice.find("é\xff \u{212a}m", "KM", nil, "i"))(5, 8)
gives(slice.find("a.b.c", ".", nil, "r"))(4, 4)
for _, init in ipairs { math.mininteger, -6, -2, 0, 1, 2, 5, 6, 7, math.maxinteger } do
  for _, needle in ipairs { "ab", "" } do
    gives(slice.find("abcab", needle, init))(("abcab"):find(needle, init, true))
  end
end
gives(slice.starts_with("Ab\xff", "a", "i"), slice.starts_with("Ab", "a"), slice.ends_with("\xff.c", ".c"))("b\xff", nil, "\xff")
gives(slice.compare("\xff", "a"), slice.compare("É", "é", "i"), slice.strip(" \xff "), slice.strip(" a ", "left"))(1, 0, "\xff", "a ")
gives(slice.split_once("a=b=c", "="))("a", "b=c")
gives(slice.split_once("aXbxc", "X", "ir"))("aXb", "c")
gives(slice.split_once("a", "="))(nil)
gives(collect(slice.lines("a\r\n\n\xff")), collect(slice.lines("a\r\nb", "L")))({ "a", "", "\xff" }, { "a\r\n", "b" })
gives(collect(slice.clusters("e\u{301}🇯🇵\xff")), collect(slice.codes("é\xff")))({ "e\u{301}", "🇯🇵", "\xff" }, { 0xe9, 0xfffd })
-- The hashes are libxxhash's.
gives(slice.width("日\xff"), slice.hash(""), slice.hash("\0\1\2", 1))(3, 0x2d06800538d394c2, 0x3b3b85a968c7f81d)

gives(slice.upper("ß\xff"), slice.lower("É\xff"), slice.capitalize("ﬁsh"), slice.casefold("Maße"))("SS\xff", "é\xff", "Fish", "masse")
gives(slice.normalize("e\u{301}"), slice.normalize("é²", "NFKD"))("é", "e\u{301}2")
gives(slice.encode_uri("http://[::1]/\xff#a", "whole"), slice.decode_uri("%83z+", "form"))("http://[::1]/%FF#a", "\x83z ")
gives(slice.escape_html("<\xff"), slice.unescape_html("&lt;\xff"), slice.replace("aAa", "a", "-", 2, "i"))("&lt;\xff", "<\xff", "--a")
for _, count in ipairs { 0, 200, 5000 } do
  gives(slice.escape_html(("\""):rep(count)), slice.upper(("a"):rep(count)))(("&quot;"):rep(count), ("A"):rep(count))
end
raises("invalid option 'nfc'", slice.normalize, "a", "nfc")
raises("string expected", slice.upper, 1)
raises("string expected", slice.lines)

gives(weft.parse_int("-42x"))(-42, 4)
gives(weft.parse_int("n = 0x1f;", 0, 4, "s"))(31, 9)
gives(weft.parse_uint("ffffffffffffffff", 16))(-1, 17)
gives(weft.parse_float("1.5e3,2"))(1500.0, 6)
gives(weft.parse_float("1.5e3,2", 7, "a"))(2.0, 8)
gives(weft.parse_int("12o", 10, 1, "a"))(nil, "expected the end of the number at offset 2 of '12o'")
gives(weft.parse_float("1e999"))(nil, "'1e999' at offset 0 does not fit a double")
gives((weft.parse_int("1", 10, 5)))(nil)
raises("base out of range", weft.parse_int, "1", 37)
