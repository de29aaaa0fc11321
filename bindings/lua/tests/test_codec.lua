-- Codecs, hex and base64.

local weft, check = require "weft", require "check"
local gives, raises = check.gives, check.raises

local shift_jis = "\x93\xfa\x96\x7b\x8c\xea"
gives(weft.encode("日本語", "shift_jis"), weft.decode(shift_jis, "CP932"))(shift_jis, "日本語")
gives(weft.decode("\xff\xfea\0"), weft.decode("\xef\xbb\xbfa"))("a", "a")
gives(weft.encode("é日", "latin1", "replace"), weft.decode("a\xff", "utf-8", "replace"))("\xe9?", "a\u{fffd}")
raises("WEFT_ERR_ENCODING", weft.encode, "日", "latin1")
raises("WEFT_ERR_ENCODING", weft.decode, "a\xff")
raises("WEFT_ERR_ARGUMENT", weft.decode, "", "%s")
raises("cannot hold a NUL", weft.decode, "", "utf-8\0x")

local names = weft.codecs()
assert(#names > 30)
for _, name in ipairs(names) do gives(weft.decode(weft.encode("abc", name), name))("abc") end

local converter = weft.converter("shift_jis", "utf-16be")
gives(shift_jis:gsub(".", function(byte) return converter:feed(byte) end) .. converter:finish())("\x65\xe5\x67\x2c\x8a\x9e")
raises("WEFT_ERR_ENCODING", converter.finish, converter, "\x93")
gives(weft.converter("shift_jis", "utf-8", "replace"):finish("\x93"))("\u{fffd}")
raises("WEFT_ERR_ARGUMENT", weft.converter, "utf-8", "klingon")

gives(weft.encode_hex("\0\xab"), weft.decode_hex("00 AB"))("00ab", "\0\xab")
gives(weft.encode_base64("foobar"), weft.encode_base64("foobar", 4, "\r\n"), weft.decode_base64("Zm9v\nYg=="))("Zm9vYmFy", "Zm9v\r\nYmFy", "foob")
raises("WEFT_ERR_ENCODING", weft.decode_hex, "00 AB", "strict")
raises("WEFT_ERR_ENCODING", weft.decode_base64, "Zm9v!", "strict")

gives(weft.decode_base64("YQ==\nYg==", "checked"), weft.decode_hex("61 62", "checked"), weft.uudecode("#80\n", "checked"))("ab", "ab", "a\0\0")
raises("WEFT_ERR_ENCODING", weft.decode_base64, "Pz8_Pj4-", "checked")
raises("WEFT_ERR_ENCODING", weft.decode_hex, "abc", "checked")
gives(weft.decode_base64("Pz8_Pj4-", "checked", "url"), weft.decode_base64("Pz8_", nil, "url"))("???>>>", "???")
gives(weft.encode_base64("???>", "url", "no_pad"), weft.encode_base64("???>", 4, " ", "url"))("Pz8_Pg", "Pz8_ Pg==")
gives(weft.uuencode("Cat"), weft.uuencode("a", "pad"), weft.uudecode("#0V%T\n"))("#0V%T\n", "!80``\n", "Cat")
raises("invalid option 'url'", weft.uuencode, "a", "url")
raises("WEFT_ERR_ARGUMENT", weft.decode_hex, "61", "url")

-- Other ways with what cannot be converted.
gives(weft.encode("a日b", "latin1", "skip"), weft.decode("a\xffb", nil, "skip"), weft.converter(nil, "ascii", "skip"):finish("aé"))("ab", "ab", "a")
gives(weft.decode("\x93\xfa\xffa", "shift_jis", "partial"))("日", 3)
gives(weft.encode("é日b", "latin1", "partial"))("\xe9", 3)
gives(weft.decode("\xef\xbb\xbfok", nil, "partial"))("ok")
local careful = weft.converter("utf-8", "latin1", "partial")
gives(careful:feed("é"), careful:feed("a\xffb"))("\xe9", "a", 4)

local function describe(bytes, position, code) return ("<%s %d %s>"):format(weft.encode_hex(bytes), position, code) end
gives(weft.decode("a\xffb", "utf-8", describe), weft.encode("a日", "ascii", describe))("a<ff 2 nil>b", "a<e697a5 2 26085>")
raises("WEFT_ERR_ENCODING", weft.decode, "\xff", "utf-8", function() end)
raises("invalid replacement value (a table)", weft.decode, "\xff", "utf-8", function() return {} end)
raises("yield across", coroutine.wrap(weft.decode), "\xff", "utf-8", coroutine.yield)
local failure = {}
assert(select(2, pcall(weft.decode, "\xff", "utf-8", function() error(failure) end)) == failure)

-- The function cannot use or free the converter that calls it.
local meddled
meddled = weft.converter("utf-8", "utf-8", function()
  raises("closed converter", meddled.feed, meddled, "a")
  meddled:close()
  return 0
end)
gives(meddled:feed("a\xff"), meddled:finish("b"))("a0", "b")
