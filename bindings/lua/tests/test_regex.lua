-- Regexes, against Lua's own patterns where the two can say the same.

local weft, check = require "weft", require "check"
local gives, raises, collect = check.gives, check.raises, check.collect

local function join(...) return table.concat({ ... }, "|") end

math.randomseed(1)
for regex, pattern in pairs { ["a+"] = "a+", ["([ab]+)=(\\d*)"] = "([ab]+)=(%d*)", ["(a)\\s"] = "(a)%s", ["b$"] = "b$" } do
  regex = weft.regex(regex)
  for _ = 1, check.rounds(500) do
    local subject = string.rep(".", math.random(0, 12)):gsub(".", function()
      local at = math.random(7)
      return ("aab=1 \xff"):sub(at, at)
    end)
    local start, limit = math.random(-14, 14), math.random(0, 3)
    gives(regex:find(subject, start))(subject:find(pattern, start))
    gives(regex:match(subject, start))(subject:match(pattern, start))
    gives(collect(regex:gmatch(subject)))(collect(subject:gmatch(pattern)))
    gives(collect(regex:gmatch(subject, start)))(collect(subject:gmatch(pattern, start)))
    gives(regex:find(subject, start, "anchored"))(subject:find("^" .. pattern, start))
    gives(regex:match(subject, start, "anchored"))(subject:match("^" .. pattern, start))
    gives(regex:gsub(subject, join, 1, "anchored"))(subject:gsub("^" .. pattern, join))
    gives(regex:gsub(subject, "<\\0>", limit))(subject:gsub(pattern, "<%0>", limit))
    gives(regex:gsub(subject, join, limit))(subject:gsub(pattern, join, limit))
    gives(regex:gsub(subject, { a = 1.5, aa = false, b = "" }))(subject:gsub(pattern, { a = 1.5, aa = false, b = "" }))
  end
end

local time = weft.regex([[(?<hour>\d\d):(?<min>\d\d)(am|pm)?]])
gives(time:find("né 12:34"))(5, 9, "12", "34", false)
gives(time:groups("at 12:34"))({ [0] = "12:34", "12", "34", false, hour = "12", min = "34" })
gives(time:groups("never"))(nil)
gives(time:gsub("12:34 %1", [[\k<min>%1]]))("34%1 %1", 1)
gives(weft.regex("#+"):gsub("### #### ##### ## #####", string.len))("3 4 5 2 5", 5)
gives(weft.regex("x*"):gsub("aéxd", function() return "-" end))("-a-é--d-", 5)
gives(weft.regex([[\s*,\s*]]):split("a , b,,c"), weft.regex(","):split("a,b,c", 1))({ "a", "b", "", "c" }, { "a", "b,c" })
gives(weft.regex("^ é .", "imsx"):match("a\nÉ\n"), weft.regex(".", "b"):match("é"))("É\n", "\xc3")
gives(weft.regex(weft.escape_regex("1+[")):match("11+["), weft.regex(weft.escape_regex("\xff", "b"), "b"):match("\xff"))("1+[", "\xff")
gives(select("#", weft.regex(string.rep("(a)", 100)):match(string.rep("a", 100))))(100)

local digit = weft.regex([[\d]])
gives(collect(weft.regex([[\b\w]]):gmatch("ab cd", 2)), collect(weft.regex(""):gmatch("a", 2)))({ "c" }, { "" })
gives(collect(digit:gmatch("a12b3", 2, "anchored")), digit:groups("a1", 1, "anchored"))({ "1", "2" }, nil)
gives(digit:gsub("12b3", "-", nil, "anchored"))("--b3", 2)
gives(digit:find("a1", 1, true))(2, 2)

raises("invalid option 'a'", digit.find, digit, "1", 1, "a")
raises("WEFT_ERR_SYNTAX", weft.regex, "(")
raises("WEFT_ERR_SYNTAX", weft.regex, [[(a)\1]], "l")
raises("flags must be among", weft.regex, "a", "g")
raises("WEFT_ERR_SYNTAX", time.gsub, time, "12:34", [[\7]])
raises("invalid replacement value (a table)", time.gsub, time, "12:34", function() return {} end)
raises("string/function/table expected", time.gsub, time, "12:34")
raises("weft.regex expected", time.find, "12:34")

local word = weft.regex([[\w+]])

-- A replacement function's error arrives as it was raised.
local failure = {}
assert(select(2, pcall(word.gsub, word, "a b", function() error(failure) end)) == failure)

-- It may use the same regex, and even close it.
gives(word:gsub("ab c", function(text) return (word:gsub(text .. " x", string.upper)) end))("AB X C X", 2)
local doomed = weft.regex("a")
gives(doomed:gsub("a a", function() doomed:close() collectgarbage() return "b" end))("b b", 2)

-- It may yield, and need never be resumed.
local function asking() return word:gsub("one two", coroutine.yield) end
local ask = coroutine.wrap(asking)
gives(ask(), ask("1"), ask(false))("one", "two", "1 two", 2)
local abandoned, closed = coroutine.create(asking), coroutine.create(asking)
assert(coroutine.resume(abandoned) and coroutine.resume(closed) and coroutine.close(closed))

-- A loop keeps its subject and its regex.
local letters = weft.regex("[a-c]"):gmatch(string.rep("-", 100) .. "abc")
collectgarbage()
gives(collect(letters), letters())({ "a", "b", "c" }, nil)

-- Dialects and flags.
gives(weft.regex("a$", "", "pcre"):match("a\n"), weft.regex("a$"):match("a\n"))("a", nil)
gives(weft.regex([[\h+]], nil, "oniguruma"):match(" fa"))("fa")
gives(weft.regex("a|ab", "i", "posix"):match("AB"))("AB")
gives(weft.regex([[\(a\)\{2\}+]], "", "posix_basic"):match("aa+"))("a")
gives(weft.regex([[\w+]], "a"):match("éa"))("a")
gives(weft.escape_regex("a+.", "", "posix_basic"))([[a+\.]])
raises("invalid option 'perl'", weft.regex, "a", "", "perl")
gives(weft.regex("^a"):find("a", 1, "not_bol"), weft.regex("a$"):find("a", 1, "anchored", "not_eol"))(nil, nil)
gives(weft.regex("[,;]"):split("a,b;c", nil, "keep"))({ "a", ",", "b", ";", "c" })
gives(weft.regex([[=\K\d]]):gsub("a=1 b=2", join))("a=1 b=2", 2)
gives(weft.regex("(?<x>a)|(?<x>b)"):groups("a").x, weft.regex("(?<x>a)|(?<x>b)"):groups("b").x)("a", "b")

-- Input as it arrives.
local input = weft.buffer("-- a=1")
local at, settings = input:pointer(), weft.regex([[(\w)=(\d+)(!)?]]):search()
collectgarbage()
gives(at:match(settings))(nil, "need more")
gives(at:position())(4)
input:trim(at):append("2 b=")
gives(at:match(settings))("a", "12", false, 4)
input:freeze()
gives(at:match(settings))(nil)
at = weft.buffer("ab"):pointer()
gives(at:match(weft.regex("b"):search("anchored")))(nil)
gives(weft.buffer("ab"):pointer():match(weft.regex("b"):search()))("b", 2)
raises("look-behind", word.search, weft.regex("(?<=a.*)b"))
raises("weft.search expected", at.match, at, word)
settings:close()
raises("closed search", at.match, at, settings)

-- A buffer is searched as its string is.
local pair, line = weft.regex([[(?<key>\w+)=(\d)?]]), "a=1 b= \xff c=3"
for _, method in ipairs { "find", "match", "groups", "split" } do
  for start = 0, #line + 2 do gives(pair[method](pair, weft.buffer(line), start))(pair[method](pair, line, start)) end
end
gives(pair:gsub(weft.buffer(line), [[\2\1]]))("1a b \xff 3c", 3)
gives(weft.regex(""):find(weft.buffer()))(1, 0)
raises("string or weft.buffer expected, got number", pair.find, pair, 1)

-- A loop sees the bytes that were there when it began.
local changing = weft.buffer(line)
gives(pair:gsub(changing, function(key) changing:clear():append(line:rep(100)) return key end))("a b \xff c", 3)
local keys = pair:gmatch(changing:clear():append(line))
changing:close()
gives(collect(keys))({ "a", "b", "c" })
raises("closed buffer", pair.find, pair, changing)
