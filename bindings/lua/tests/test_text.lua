-- UTF-8 operations, on strings and on texts.

local weft, check = require "weft", require "check"
local gives, raises, collect = check.gives, check.raises, check.collect

assert(weft.version:match("^%d+%.%d+%.%d+$"))

for _, form in ipairs { tostring, weft.text } do
  local name = form("Größe 日本\0!")
  gives(weft.len(name), weft.width(form("日本é")))(10, 5)
  gives(weft.sub(name, 3, 4), weft.sub(name, -4), weft.sub(name, 20))("öß", "日本\0!", "")
  gives(weft.upper(name), weft.lower(form("ΟΔΟΣ")), weft.capitalize(form("éa B")))("GRÖSSE 日本\0!", "οδος", "Éa B")
  gives(weft.find(name, "日本"))(7, 8)
  gives(weft.find(name, "日本", 8))(nil)
  gives(weft.find(name, "RÖ", nil, "i"))(2, 3)
  gives(weft.find(form("é.é.é"), ".", nil, "r"))(4, 4)
  gives(weft.find(form("é.é.é"), ".", 3, "r"))(2, 2)
  gives(weft.starts_with(name, "Größe "), weft.starts_with(name, "g"), weft.starts_with(name, "GRÖßE 日本\0!", "i"))("日本\0!", nil, "")
  gives(weft.ends_with(name, "本\0!"), weft.ends_with(name, "?"))("Größe 日", nil)
  gives(weft.compare(form("é"), "z"), weft.compare(form("É"), "é", "i"), weft.compare(form(""), "a"))(1, 0, -1)
  gives(weft.replace(form("a.b.c"), ".", "%1"), weft.replace(form("aAa"), "a", "-", 2, "i"))("a%1b%1c", "--a")
  gives(weft.strip(form("\u{3000} a\n")), weft.strip(form(" a "), "left"), weft.strip(form(" a "), "right"))("a", "a ", " a")
  gives(weft.chop(form("a\r\n")))("a")
  gives(weft.align(form("日"), 5), weft.align(form("日"), 4, "right", "."), weft.align(form("a"), 2, "left"))(" 日  ", "..日", "a ")
  gives(weft.split(form("a,,é"), ","), weft.split(form("aXbxc"), "x", 1, "i"))({ "a", "", "é" }, { "a", "bxc" })
  gives(weft.fold(form("日本語a"), 2), weft.fold(form("日本語a"), 3, "columns"))({ "日本", "語a" }, { "日", "本", "語a" })
  gives(collect(weft.chars(form("aé日"))), collect(weft.chars(name, 3, -7)))({ "a", "é", "日" }, { "ö", "ß" })
  gives(collect(weft.lines(form("a\r\n\nb"))), collect(weft.lines(form("a\r\nb"), "L")))({ "a", "", "b" }, { "a\r\n", "b" })
  gives(weft.encode_uri(form("a/é b")), weft.encode_uri(form("a/ "), "component"), weft.encode_uri(form("a b"), "form"))("a/%C3%A9%20b", "a%2F%20", "a+b")
  gives(weft.decode_uri(form("%C3%A9+"), "component"), weft.decode_uri(form("a+b"), "form"))("é+", "a b")
  gives(weft.encode_uri(form("http://[::1]/é#top"), "whole"), weft.capitalize(form("ǆep")))("http://[::1]/%C3%A9#top", "ǅep")
  gives(weft.casefold(form("Maße")), weft.normalize(form("e\u{301}")), weft.normalize(form("é²"), "NFKD"))("masse", "é", "e\u{301}2")
  gives(weft.escape_html(form("<&>")), weft.unescape_html(form("&eacute;&#33;")))("&lt;&amp;&gt;", "é!")
end

local text = weft.text("né")
gives(#text, tostring(text), text:upper(), text:sub(-1))(2, "né", "NÉ", "é")
gives(text == weft.text("né"), text == weft.text("ne"), text == io.stdout)(true, false, false)

-- Positions mean what they do to Lua's own functions.
local positions = { math.mininteger, -6, -5, -2, -1, 0, 1, 2, 5, 6, 7, math.maxinteger }
for _, i in ipairs(positions) do
  for _, j in ipairs(positions) do
    gives(weft.sub("abcab", i, j), weft.buffer("abcab"):sub(i, j))(("abcab"):sub(i, j), ("abcab"):sub(i, j))
  end
  for _, needle in ipairs { "ab", "" } do
    gives(weft.find("abcab", needle, i))(("abcab"):find(needle, i, true))
  end
end

gives(weft.is_valid("é"))(true)
gives(weft.is_valid("é\xff"))(false, 3)
raises("offset 1: byte 0xff (WEFT_ERR_ENCODING)", weft.upper, "a\xff")
raises("WEFT_ERR_ENCODING", weft.text, "\xc3")
raises("WEFT_ERR_ENCODING", weft.find, "é", "\xc3")
raises("WEFT_ERR_VALUE", weft.fold, "abc", 0)
raises("WEFT_ERR_LIMIT", weft.align, "a", math.maxinteger)
raises("string or weft.text expected, got table", weft.len, {})
raises("string expected, got nil", weft.find, "a")
raises("negative count", weft.split, "a", ",", -1)
raises("flags must be among 'ir'", weft.find, "a", "a", 1, "\0")
raises("invalid option 'up'", weft.strip, "a", "up")
