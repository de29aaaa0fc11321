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
