-- Handles that are closed, collected or resurrected, finalizers that interfere, and a lack of
-- memory. Under valgrind, none of it may leak or touch freed memory.

local weft, check, scarce = require "weft", require "check", require "scarce"
local gives, raises, collect = check.gives, check.raises, check.collect

local function handles()
  local buffer = weft.buffer("ab cd")
  return {
    text = weft.text("né à"), regex = weft.regex([[(?<first>\w)(\w)]]), converter = weft.converter("latin1", "utf-8"),
    layout = weft.layout("c2 a1", "tcl"), buffer = buffer, pointer = buffer:pointer(),
    stream = weft.reader("ab\ncd"),
  }
end

-- Each use of the module that allocates, with what it must give.
local uses = {
  function(it) return it.text:upper() .. it.text:sub(2, 2) .. it.text:align(5) .. it.text:replace("é", "e") == "NÉ Àéné à ne à" end,
  function(it) return it.text:split(" ")[2] .. collect(it.text:chars())[2] .. collect(weft.lines("a\nb"))[2] == "àéb" end,
  function(it) return it.regex:groups("-xy").first .. it.regex:match("xy") .. it.regex:split("-xy+")[2] == "xx+" end,
  function(it) return collect(it.regex:gmatch("ab cd"))[2] .. it.regex:gsub("ab", [[\2]]) == "cb" end,
  function(it) return it.regex:gsub("ab cd", function(a, b) return #(a .. b) end) .. it.regex:gsub("ab", { a = 1 }) == "2 21" end,
  function(it) return table.concat({ it.pointer:clone():match(it.regex:search()) }) == "ab1" end,
  function(it) return coroutine.wrap(function() return it.regex:gsub("ab", coroutine.yield) end)() == "a" end,
  function(it) return it.converter:feed("\xe9") .. weft.decode(weft.encode("é", "utf-16")) .. weft.encode_hex("a") == "éé61" end,
  function(it) return it.layout:unpack(it.layout:pack({ 1, 2 }, "x"))[2] == 2 end,
  function(it) return weft.format("%s %s %d", it.text, true, 1) == "né à true 1" end,
  function(it) return it.layout:pack_table((it.layout:unpack_table("abc"))) == "abc" end,
  function(it) return it.buffer:format("%s", it.text):pack(it.layout, { 1, 2 }, "x"):append(("y"):rep(2000)):dump():sub(1, 2) == "61" end,
  function(it) return it.pointer:clone():unpack(it.layout)[1] == 97 and it.pointer:sub(it.buffer:pointer(3)) == "ab" end,
  function(it) return it.pointer:clone():pack(it.layout, { 97, 98 }, " "):read(2) == "cd" end,
  function()
    local buffer = weft.buffer():append_object("x"):append_object("y")
    return buffer:trim(buffer:pointer():skip_object()):pointer():object() == "y"
  end,
  function() return select(2, weft.unpack("!4 z s2", weft.pack("!4 x z s2", 1, ("y"):rep(600)), 2)) == ("y"):rep(600) end,
  function() return weft.regex("a") and weft.text("a") and weft.layout("B") and weft.converter() and #weft.codecs() > 0 end,
  function(it) return it.stream:seek("set") .. it.stream:lines()() .. it.stream:read("a") == "0abcd" end,
  function(it) return it.stream:seek("set") and it.stream:unpack(it.layout)[2] == 98 end,
  function(it) return weft.writer(weft.buffer()):write("a", 1):format("%s", it.text):pack(it.layout, { 1, 2 }, "x"):write_bytes(it.buffer):close() end,
  function(it)
    local buffer <close> = weft.buffer("-xy")
    return it.regex:groups(buffer).first .. it.regex:gsub(buffer, "!") == "x-!"
  end,
  function() return weft.decode("a\xff", "utf-8", function(bytes) return weft.encode_hex(bytes) .. "." end) == "aff." end,
}

-- Lua makes the metatable of its long strings' boxes on first use, and never recovers if that fails.
assert(("y"):rep(2000))

-- Lua itself needs memory to call a finalizer, and skips it if there is none.
collectgarbage("stop")
local shared = handles()
for number, use in ipairs(uses) do
  local allocations = 0
  while true do
    local succeeded, result = scarce(allocations, function() return use(shared) end)
    if succeeded then assert(result, number) break end
    assert(result:find("not enough memory") or result:find("stack overflow"), result)
    allocations = allocations + 1
  end
  assert(allocations > 0, number)
end
collectgarbage("restart")

-- Calls `action` from a finalizer at every `interval`th chance, until the result is closed.
local function interfering(interval, action)
  local chances, stopped, meddler = 0, false, {}
  function meddler.__gc()
    if stopped then return end
    setmetatable({}, meddler)
    chances = chances + 1
    if chances % interval == 0 then action() end
  end
  -- With these settings every allocation runs a whole cycle.
  collectgarbage("incremental", 1, 1000, 30)
  collectgarbage()
  setmetatable({}, meddler)
  return setmetatable({}, { __close = function()
    stopped = true
    collectgarbage("incremental", 200, 100, 13)
  end })
end

local interrupted = 0
for number, use in ipairs(uses) do
  for interval = 1, 12, os.getenv("WEFT_TEST_BRIEF") and 3 or 1 do
    local it = handles()
    local _ <close> = interfering(interval, function()
      for _, handle in pairs(it) do handle:close() end
    end)
    local succeeded, result = pcall(use, it)
    assert(succeeded and result or result:find("attempt to use a closed"), number)
    interrupted = interrupted + (succeeded and 0 or 1)
  end
end
assert(interrupted > #uses)

do
  -- The buffer's bytes move, a list grows, and another error replaces weft's message.
  local it, list, layout, growth = handles(), { 1 }, weft.layout("c*", "tcl"), ("z"):rep(1000)
  local _ <close> = interfering(1, function()
    it.buffer:append(growth)
    list[#list + 1] = 1
    pcall(weft.layout, "?")
  end)
  for _ = 1, 10 do
    gives(it.buffer:sub(1, 5), it.pointer:peek(5), tostring(it.buffer):sub(1, 5))("ab cd", "ab cd", "ab cd")
    gives(it.pointer:clone():match(it.regex:search()))("a", "b", 1)
    raises("invalid UTF-8", weft.text, "\xff")
    raises("a finalizer changed a list", layout.pack, layout, list)
  end
end

do
  -- A buffer's bytes are freed between the search and the taking of its groups.
  local buffer, regex, changes = weft.buffer(), weft.regex(("(.)"):rep(50)), 0
  local _ <close> = interfering(3, function() buffer:clear() end)
  for _ = 1, 10 do
    local succeeded, message = pcall(regex.groups, regex, buffer:append(("x"):rep(1 << 17)))
    assert(succeeded or message:find("a finalizer changed a buffer"), message)
    changes = changes + (succeeded and 0 or 1)
  end
  assert(changes > 0)
end

-- Closing is prompt, can be repeated, and leaves what was made from the handle working.
do
  local it = handles()
  local chars, matches = it.text:chars(), it.regex:gmatch("ab")
  do local _ <close> = it.buffer end
  it.buffer:close()
  it.text:close()
  getmetatable(it.regex).__gc(it.regex)
  raises("attempt to use a closed buffer", tostring, it.buffer)
  raises("attempt to use a closed regex", it.regex.find, it.regex, "")
  raises("weft.text expected", it.text.close, it.pointer)
  gives(it.pointer:read(2), chars(), matches())("ab", "n", "a", "b")
end

-- A finalizer can bring back handles, loops and suspended substitutions whose own have run.
local back
local function bury()
  local it = handles()
  local suspended = coroutine.create(it.regex.gsub)
  assert(coroutine.resume(suspended, it.regex, "ab cd", coroutine.yield))
  setmetatable({ it, it.text:chars(), it.regex:gmatch("ab"), suspended }, { __gc = function(self) back = self end })
end
bury()
collectgarbage()
for _, number in ipairs { 1, 3, 7, 8, 10, 12 } do raises("attempt to use a closed", uses[number], back[1]) end
raises("attempt to use a closed iterator", back[2])
raises("attempt to use a closed", back[3])
assert(select(2, coroutine.resume(back[4], "x")):find("attempt to use a closed"))
