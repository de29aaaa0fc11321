-- All the ways in which Lua comes to call snprintf.

math.randomseed(5)
local function pick(list) return list[math.random(#list)] end
local flags = { d = "-+0 ", i = "-+0 ", u = "-0", o = "-#0", x = "-#0", X = "-#0", a = "-+#0 ", A = "-+#0 ", f = "-+#0 ", e = "-+#0 ",
                E = "-+#0 ", g = "-+0 ", G = "-+0 ", s = "-", c = "-" }
local letters = { "d", "i", "u", "o", "x", "X", "a", "A", "f", "e", "E", "g", "G", "s", "c" }

for _ = 1, 20000 do
  local integer = math.random(0) >> math.random(0, 63)
  local float = pick { string.unpack("d", string.pack("j", math.random(0))), integer / 1000, -math.random(), integer + 0.0, 1 / 0 }
  local letter = pick(letters)
  local at = math.random(#flags[letter] + 2)
  local precision = letter == "c" and "" or pick { "", "." .. math.random(0, 20), "." .. math.random(0, 99) }
  local format = "%" .. flags[letter]:sub(at, at) .. pick { "", math.random(99) } .. precision .. letter
  local value = letter == "s" and pick { "né\xff", float, integer, true } or letter == "c" and integer % 95 + 32
    or letter:find "[aAfeEgG]" and float or integer
  print(format, format:format(value), float, -integer .. "", ("%q %q %q"):format(float, ~integer, string.char(integer % 32, 49)))
  assert(float ~= float or load("return " .. ("%q"):format(float))() == float)
end

local object = {}
assert(tostring(object) == ("table: %p"):format(object) and tostring(object):find "^table: 0x%x+$")
print(("%p|%10p|"):format(1, nil), math.mininteger, pcall(string.rep, "a", 1.5))
print(select(2, pcall(string.format, "%y", 1)), ("%99.99f"):format(-1e308))
