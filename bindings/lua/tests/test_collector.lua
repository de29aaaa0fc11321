-- The collector is told of what weft holds, however it came to hold it, and so keeps up.

local weft = require "weft"

local size = 1 << 18
local big, small = ("x"):rep(size), ("x"):rep(500)
local whole, byte = weft.layout(size .. "s"), weft.layout "B"

local function repeated(step)
  local buffer = weft.buffer()
  for _ = 1, size // #small do step(buffer) end
  return buffer
end

local makers = {
  new = function() return weft.buffer(big) end,
  append = function() return weft.buffer():append(big) end,
  format = function() return weft.buffer():format("%*d", size, 1) end,
  pack = function() return weft.buffer():pack(whole, "") end,
  ["format after an object"] = function() return weft.buffer():append_object(1):format("%*d", size, 1) end,
  ["pack after an object"] = function() return weft.buffer():append_object(1):pack(whole, "") end,
  ["pack past the end"] = function() return weft.buffer():pointer():seek(size):pack(byte, 1) end,
  ["small appends"] = function() return repeated(function(buffer) buffer:append(small) end) end,
  reader = function() return weft.reader(big) end,
  writer = function() return weft.writer(weft.buffer()):write(big) end,
  converter = function()
    local converter = weft.converter("latin1", "utf-16")
    converter:feed(big)
    return converter
  end,
  ["a loop over a buffer"] = function() return weft.regex("x"):gmatch(weft.buffer(big)) end,
  text = function() return weft.text(big) end,
  layout = function() return weft.layout(("BH"):rep(size // 256)) end,
  regex = function()
    local regex = weft.regex(("(ab|c%d)"):format(size):rep(size // 1024))
    regex:find(small)
    return regex
  end,
}

for _, mode in ipairs { "incremental", "generational" } do
  collectgarbage(mode)
  for name, make in pairs(makers) do
    collectgarbage()
    local held, most = setmetatable({}, { __mode = "v" }), 0
    for turn = 1, os.getenv("WEFT_TEST_BRIEF") and 2 or 40 do
      held[turn] = make()
      local count = 0
      for _ in pairs(held) do count = count + 1 end
      most = math.max(most, count)
    end
    assert(most < 30, ("%s, %s: %d are held"):format(mode, name, most))
  end
end
