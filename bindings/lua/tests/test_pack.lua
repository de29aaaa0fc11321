-- weft.pack, unpack and packsize against string's own, on random formats and values, good and bad.

local weft, check = require "weft", require "check"

local function pick(items) return items[math.random(#items)] end

local function some_bytes(len)
  local bytes, palette = {}, pick { { 0 }, { 0, 0, 0, 1, 2 }, { 255 }, { 97, 98, 0xc3 }, { 0, 3, 127, 128, 255, 65 } }
  for i = 1, len do bytes[i] = string.char(pick(palette)) end
  return table.concat(bytes)
end

local function some_integer()
  local edge = 1 << pick { 0, 3, 6, 7, 8, 15, 16, 23, 24, 31, 32, 55, 56, 63 }
  return pick { 0, 1, math.random(100), math.random(100), math.random(100), edge - 1, edge, -edge, -edge - 1, "12", 3.0 }
end

local function some_float() return pick { 0.5, -0.0, math.random() * 10 ^ math.random(-50, 50), math.huge, 7, math.mininteger, "1e3" } end
local function some_string() return pick { "", "ab", "text", 12, 1.5, some_bytes(math.random(8)), ("x"):rep(pick { 255, 256, 600 }) } end
local function some_size() return pick { "", "", 1, 2, 4, 8, 16, math.random(16) } end

-- Each gives an option, and what makes its value.
local makers = {
  function() return pick { "b", "B", "h", "H", "l", "L", "j", "J", "T" }, some_integer end,
  function() return pick { "i", "I" } .. some_size(), some_integer end,
  function() return pick { "f", "d", "n" }, some_float end,
  function() return pick { "z", "s" .. some_size(), "c" .. pick { 0, 4, 8, 700 } }, some_string end,
  function() return pick { "<", ">", "=", " ", "x", "!" .. some_size(), "!", "X" .. pick { "h", "i8", "i16", "d", "s4", "x", "i3" } } end,
}
local bad_options = { "i0", "I17", "s99", "!0", "!17", "c", "X", "Xz", "Xc1", "X ", "XX", "Xi17", "X!3", "y", "5", "é", "%", "\n", "\0y", "i99999999999" }
local bad_values = { 0.5, "many", true, {}, 2 ^ 63, print, "1.5" }

local function outcome(library, name, ...)
  local call = library[name]
  local results = table.pack(pcall(function(...) return table.pack(call(...)) end, ...))
  if not results[1] then return (results[2]:gsub("^.-:%d+: ", "")) end
  for i, value in ipairs(results[2]) do results[2][i] = value ~= value and "NaN" or value end
  return results[2]
end

local seen = {}

local function agree(name, format, ...)
  local expected = outcome(string, name, format, ...)
  local agrees, message = pcall(check.gives(outcome(weft, name, format, ...)), expected)
  if not agrees then error(("%s of %q: %s"):format(name, format, message)) end
  if type(expected) == "table" then return expected[1] end
  seen[#seen + 1] = expected
end

math.randomseed(1)
local rounds, packed_count = check.rounds(6000), 0
for _ = 1, rounds do
  local format, values, count = "", {}, 0
  for _ = 1, math.random(0, pick { 3, 6, 6, 60 }) do
    local option, value = pick(makers)()
    if math.random(60) == 1 then option, value = pick(bad_options), nil end
    format = format .. option
    if value then count = count + 1; values[count] = math.random(60) == 1 and pick(bad_values) or value() end
  end
  agree("packsize", format)
  local packed = agree("pack", format, table.unpack(values, 1, math.random(30) == 1 and count - 1 or count))
  if packed then
    packed_count = packed_count + 1
    agree("unpack", format, packed)
    agree("unpack", format, packed:sub(1, math.random(0, #packed)))
  end
  agree("unpack", format, some_bytes(math.random(0, 80)), pick { 1, 1, math.random(-90, 90), math.random(20) })
end
assert(packed_count > rounds // 5)

for _, format in ipairs { "c2147483639 c8", "c2147483639 c9", "c2147483639 c9 z", "z c2147483639 c9", "!16 c2147483639 i16", "s y" } do
  agree("packsize", format)
end
for _, name in ipairs { "pack", "unpack", "packsize" } do
  agree(name, nil)
  agree(name, 1, 2)
  agree(name, "b", {})
  agree(name, "b", 12, 1.5)
  check.gives(outcome(weft, name))(outcome(string, name))
end

if not os.getenv("WEFT_TEST_BRIEF") then
  -- No finalizer could run on a full stack.
  collectgarbage "stop"
  agree("unpack", ("b"):rep(1000001), ("b"):rep(1000001))
  collectgarbage "restart"
  local messages = table.concat(seen, "\n")
  for words in ([[integer overflow,unsigned overflow,longer than,length does not fit,contains zeros,too short,unfinished,16-byte
,out of string,variable-length,too large,out of limits,missing size,next option,power of 2,invalid format option,got nil]]):gmatch("[^,\n]+") do
    assert(messages:find(words, 1, true), words)
  end
end

-- Unlike string's, a result is held to weft's limit.
check.raises("WEFT_ERR_LIMIT", weft.pack, "c2000000000", "")

-- A finalizer may unpack while results are being pushed.
local pieces, finalized = {}, 0
for i = 1, 50 do pieces[i] = ("piece %d "):format(i):rep(20) end
local format = ("z"):rep(#pieces)
local packed = weft.pack(format, table.unpack(pieces))
for _ = 1, check.rounds(1000) do
  setmetatable({}, { __gc = function() finalized = finalized + #weft.unpack("c9999", ("-"):rep(9999)) end })
  assert(table.concat({ weft.unpack(format, packed) }, "", 1, #pieces) == table.concat(pieces))
end
assert(finalized > 0)
