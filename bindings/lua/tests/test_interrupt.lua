-- Ctrl-C stops a search in the `lua` program, and nothing else does.

local weft, check = require "weft", require "check"
local gives = check.gives

-- Left alone, a search of `subject` takes minutes, and the system ends the child first.
local prelude = [[
  local weft = require "weft"
  local bytes = {}
  math.randomseed(1)
  for i = 1, 8000 do bytes[i] = math.random(97, 98) end
  local regex, subject = weft.regex("[ab]*a[ab]{2000}[^ab]"), string.char(table.unpack(bytes)):rep(2000)
  -- The shell's parent is this interpreter.
  local function interrupt_soon() SIGNALLER = io.popen("sleep 0.1; kill -INT $PPID") end
]]

local function interrupted(code)
  local child = check.start(prelude .. code, "2>&1")
  return child:read("a"), select(3, child:close())
end

local searches = {
  "regex.find, regex, subject",
  "regex.match, regex, weft.buffer(subject)",
  "regex:gmatch(subject)",
  "regex.split, regex, subject",
  "regex.gsub, regex, subject, ''",
  "regex.gsub, regex, subject, {}",
  "at.match, at, regex:search()",
  -- Each of these searches is short, and there are millions.
  "many.gsub, many, capitals, {}",
}
for _, search in ipairs(searches) do
  -- As with any other function, pcall catches the one error, and the regex goes on working.
  gives(interrupted(([[
    local at, many, capitals = weft.buffer(subject):pointer(), weft.regex("(?=[A-Z]*[a-z])|A"), (("A"):rep(2000) .. " "):rep(20000)
    local _, message = pcall(function(search, ...) interrupt_soon() search(...) end, %s)
    print(message:match("interrupted!$"), regex:find(("a"):rep(2001) .. "!"))
  ]]):format(search)))("interrupted!\t1\t2002\n", 0)
end

for _, code in ipairs {
  "interrupt_soon() regex:find(subject)",
  "debug.sethook(function() end, 'crl', 1) interrupt_soon() regex:find(subject)",
  "interrupt_soon() coroutine.resume(coroutine.create(regex.find), regex, subject)",
  -- The signal comes while the coroutine runs Lua code.
  "coroutine.wrap(function() interrupt_soon() SIGNALLER:close() regex:find(subject) end)()",
} do
  local output, exit_code = interrupted(code .. " print 'went on'")
  assert(output:find("interrupted!") and not output:find("went on") and exit_code == 1, output)
end

-- A read that waits is stopped too, and loses nothing. The line's end comes once the file is gone.
gives(interrupted [[
  local path, stream = os.tmpname()
  local script = "printf ear; sleep 0.1; kill -INT $PPID; for i in $(seq 200); do [ -e %s ] && sleep 0.05; done; echo ly"
  local _, message = pcall(function()
    stream = weft.stream(io.popen(script:format(path)), "utf-8")
    stream:read()
  end)
  os.remove(path)
  print(message:match("interrupted!$"), stream:read())
]])("interrupted!\tearly\n", 0)

-- A debugger's hook looks like Ctrl-C's. This search is long enough to poll.
local regex, subject = weft.regex([[(\w+)\s\1!]]), ("ab cd "):rep(check.rounds(100000)) .. "x x!"
local function search() return regex:match(subject) end
local function ignore() end
local older = coroutine.wrap(search)
debug.sethook(ignore, "crl", 1)
gives(search(), older(), coroutine.wrap(search)())("x", "x", "x")
debug.sethook()
gives(weft.regex("a"):gsub("aa", function() debug.sethook(ignore, "crl", 1) return search() end))("xx", 2)
debug.sethook()

-- A host's own poll callback is still asked, and is left in place.
local polling = require "polling"
local succeeded, message, is_in_place = polling(function() return regex:match(("ab cd "):rep(100000) .. "x x!") end)
assert(not succeeded and message:find("WEFT_ERR_STOPPED") and is_in_place, message)
gives(search())("x")
