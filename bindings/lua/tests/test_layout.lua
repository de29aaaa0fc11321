-- Formats and layouts, against string.format and string.pack where the two can say the same.

local weft, check = require "weft", require "check"
local gives, raises = check.gives, check.raises

local header = weft.layout("<b H >i Q d {binary}3s")
math.randomseed(1)
for _ = 1, check.rounds(2000) do
  local integer, float = math.random(0) >> math.random(0, 63), (math.random() - 0.5) * 10 ^ math.random(-9, 9)
  gives(weft.format("%5d %x %.3f %g %a", integer, integer, float, float, float))(("%5d %x %.3f %g %a"):format(integer, integer, float, float, float))
  local fields = { math.random(-128, 127), math.random(0, 65535), math.random(-1 << 31, 0), math.random(0), float, ("<I3"):pack(integer & 0xffffff) }
  local packed = string.pack("<b I2 >i4 I8 d c3", table.unpack(fields))
  gives(header:pack(table.unpack(fields)))(packed)
  gives(header:unpack("ab" .. packed, 3))(string.unpack("<b I2 >i4 I8 d c3", "ab" .. packed, 3))
end

gives(weft.format("%-4s|%.1s|%c|%#b", "né", "日本", 0x8a9e, 5), weft.format("%2$s%1$s", "\xff\0", "%d"), weft.format("%%"))("né  |日|語|0b101", "%d\xff\0", "%")
gives(weft.format("%s %s %s %s", nil, true, weft.text("é"), setmetatable({}, { __tostring = function() return "it" end })))("nil true é it")
raises("WEFT_ERR_TYPE", weft.format, "%d", "many")
raises("WEFT_ERR_ARGUMENT", weft.format, "%d")
raises("WEFT_ERR_LIMIT", weft.format, "%99999999999d", 1)
raises("no text", weft.format, "%s", setmetatable({}, { __tostring = function() error("no text") end }))

gives(header:size(), weft.layout("*B"):size())(26, nil)
gives(weft.layout("{sjis}5s"):pack("日本語"), weft.layout("{binary}1s"):pack("é"))("\x93\xfa\x96\x7b\0", "\xc3")
gives(weft.layout("{sjis}5s c"):unpack("\x93\xfa\x96\x7b\0\xe9"))("日本", "é", 7)
gives(weft.layout("*B"):unpack("abc", -2))(98, 99, 4)

local lists = weft.layout("S2 a3 c*", "tcl")
gives(lists:pack({ 1, -2 }, "\xff", {}))("\0\1\xff\xfe\xff\0\0")
gives(lists:unpack("\0\1\xff\xfeabc\1\2"))({ 1, -2 }, "abc", { 1, 2 }, 10)
gives(lists:unpack("\0\1\0\2a"))({ 1, 2 }, 5)

local byte, bytes = weft.layout("B"), weft.layout("*B")
raises("WEFT_ERR_SYNTAX", weft.layout, "Z")
raises("WEFT_ERR_RANGE", byte.pack, byte, -1)
raises("WEFT_ERR_ARGUMENT", byte.pack, byte)
raises("number, string or table expected, got boolean", byte.pack, byte, true)
raises("a list must hold only numbers", lists.pack, lists, { 1, {} }, "", {})
raises("WEFT_ERR_TRUNCATED", byte.unpack, byte, "a", 2)
raises("initial position out of string", byte.unpack, byte, "a", 3)
raises("too many results", bytes.unpack, bytes, string.rep("a", 1000001))
gives(#bytes:pack(string.rep("a", 5000):byte(1, -1)), select("#", bytes:unpack(string.rep("a", 5000))))(5000, 5001)

check.raises("there is no %q that quotes", weft.format, "%q", "text")
check.raises("there is no %q that quotes", weft.format, "say %q\n", "text")
