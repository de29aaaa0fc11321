-- Buffers and pointers.

local weft, check = require "weft", require "check"
local gives, raises = check.gives, check.raises

local length = weft.layout(">H")

local buffer = weft.buffer("ab"):append("\0"):format("%02d", 7):pack(length, 0x4142):append(weft.buffer("!"))
gives(tostring(buffer), #buffer)("ab\00007AB!", 8)
gives(buffer:set(1, "xy"):set(-1, "?"):sub(), weft.buffer("A\n"):dump())("xy\00007AB?", "41 0a" .. (" "):rep(44) .. "A.\n")
raises("WEFT_ERR_RANGE", buffer.set, buffer, 8, "xy")
raises("position out of range", buffer.set, buffer, 0, "x")
raises("WEFT_ERR_VALUE", buffer.append, buffer, buffer)
gives(buffer:is_frozen(), buffer:freeze():is_frozen())(false, true)
raises("WEFT_ERR_FROZEN", buffer.append, buffer, "x")
gives(buffer:unfreeze():is_frozen())(false)

-- Messages come out the same whatever the size of the packets.
local wire = string.pack(">s2s2s2", "hello", "", "world")
for size = 1, #wire do
  local input, messages = weft.buffer(), {}
  local at = input:pointer()
  for start = 1, #wire, size do
    input:append(wire:sub(start, start + size - 1))
    while true do
      local len = at:peek_unpack(length)
      local message = len and at:read(2 + len)
      if not message then break end
      messages[#messages + 1] = message:sub(3)
    end
    input:trim(at)
  end
  gives(messages, #input, at:position())({ "hello", "", "world" }, 0, #wire + 1)
end

buffer = weft.buffer("one\r\ntwo\r")
local start, at = buffer:pointer(), buffer:pointer()
gives(at:find("\r\n"), at:position(), start:sub(at), at - start, start - at)(true, 4, "one", 3, -3)
gives(start < at, at <= start, at == at:clone(), at == start, at == weft.buffer("one\r"):pointer(4), at == buffer)(true, false, true, false, false, false)
gives(at:advance(2), at:find("\r\n"), at:position(), at:remaining(), at:peek())(true, false, 9, 1, "\r")
gives(at:read(2))(nil, "need more")
gives(at:unpack(length))(nil, "need more")
gives(start:sub(buffer:pointer(20)))(nil, "need more")
gives(buffer:pointer(-4):unpack(length))(0x7477, 8)
gives(at:advance(5), at:position(), at:skip(-4):read(3), at:seek(1):read())(false, 10, "two", "one\r\ntwo\r")
gives(at:skip(1):pack(length, 0x4142):position(), buffer:sub(9))(13, "\r\0AB")
gives(buffer:trim(at:seek(6)):sub(1, 3), buffer:pointer():position())("two", 6)
raises("was trimmed", start.read, start, 1)
raises("position out of range", at.seek, at, 0)
raises("another binary", buffer.trim, buffer, weft.buffer():pointer())
raises("WEFT_ERR_LIMIT", at.pack, at:clone():seek(1 << 40), length, 1)
buffer:freeze()
raises("WEFT_ERR_TRUNCATED", at.read, at, 99)

-- Marks, and Lua values as objects.
local gap = { lost = 3 }
buffer = weft.buffer("a"):append_mark():append("b"):append_object(gap):append_object(false):append("c")
at = buffer:pointer()
gives(#buffer, at:at_mark(), at:next_mark(), at:at_mark(), at:at_object(), at:next_object(), at:at_object())(2, false, true, true, false, true, true)
assert(at:object() == gap and at:clone():object() == gap)
gives(at:skip_object():object(), at:skip_object():next_object(), at:next_mark(), at:position())(false, false, false, 4)
raises("no object", at.object, at)
raises("value expected", buffer.append_object, buffer, nil)

-- An object lives as long as it is in the buffer, and no longer.
local alive = setmetatable({}, { __mode = "v" })
local function tracked(name, value)
  alive[name] = value
  return value
end
local function survivors()
  collectgarbage()
  collectgarbage()
  local names = {}
  for name in pairs(alive) do names[#names + 1] = name end
  table.sort(names)
  return table.concat(names)
end
buffer = weft.buffer():append_object(tracked("a", {})):append_object(tracked("b", {})):append("x"):append_object(tracked("c", {}))
raises("WEFT_ERR_FROZEN", buffer.append_object, buffer:freeze(), tracked("d", {}))
at = buffer:unfreeze():pointer()
gives(survivors())("abc")
buffer:trim(at:skip_object())
gives(survivors())("bc")
buffer:trim(at:skip(9))
gives(survivors())("")
buffer:append("old"):append_object(tracked("f", {})):append("older")
gives(tostring(buffer:clear():append("new")), survivors())("new", "")
buffer:append_object(tracked("e", { cycle = buffer }))
buffer = nil
gives(survivors())("e")
at = nil
gives(survivors())("")
