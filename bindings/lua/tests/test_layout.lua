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

gives(weft.layout("<i2 z", "lua"):pack(-2, "a"), weft.layout(">h 2s ?", "python"):pack(-2, "a", 5))("\xfe\xffa\0", "\xff\xfea\0\1")

local udp = weft.layout("source:u16 target:u16 length:u16 _:u16 payload:bytes[length-8]", "wire")
local datagram = "\0\53\4\0\0\10\0\0hi"
gives(udp:unpack_table("-" .. datagram, 2))({ source = 53, target = 1024, length = 10, payload = "hi" }, 12)
gives(udp:pack_table { source = 53, target = 1024, payload = "hi", other = true }, udp:pack(53, 1024, nil, "hi"))(datagram, datagram)
gives(udp:pack_table(setmetatable({ payload = "hi" }, { __index = { source = 53, target = 1024 } })))(datagram)
raises("'target': expected an integer but got nil", udp.pack_table, udp, { source = 1, payload = "" })
raises("'length': it is 9", udp.pack_table, udp, { source = 1, target = 1, length = 9, payload = "" })
raises("'source': -1 does not fit u16", udp.pack_table, udp, { source = -1, target = 1, payload = "" })
raises("'source' is not a number", udp.pack_table, udp, { source = true })
raises("'target' is not a number", udp.pack_table, udp, { target = { "a" } })
raises("table expected", udp.pack_table, udp)
raises("'payload'", udp.unpack_table, udp, datagram:sub(1, -2))

local arriving = weft.buffer(datagram:sub(1, -2))
local at = arriving:pointer()
gives(at:unpack_table(udp))(nil, "need more")
arriving:append "i"
gives(at:unpack_table(udp))({ source = 53, target = 1024, length = 10, payload = "hi" }, 11)

for _, case in ipairs {
  { "u8 all:u64[u8] 'x' {sjis} name:text[2] uleb", "wire", { 7, -1, all = { -2 }, name = "日" }, "\7\1" .. (">i8"):pack(-2) .. "x\x93\xfa" .. ("\xff"):rep(9) .. "\1" },
  { "2B x *H", "gura", { 1, 2, 3, 4 }, "\1\2\0\3\0\4\0" },
} do
  local layout, fields, packed = weft.layout(case[1], case[2]), case[3], case[4]
  gives(layout:pack_table(fields), layout:unpack_table(packed))(packed, fields, #packed + 1)
end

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
