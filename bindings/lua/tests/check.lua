-- The tests' checks. The first that fails ends the test.

local check = {}

local function show(value)
  if type(value) ~= "table" then return string.format("%q", value) end
  local fields = {}
  for key, item in pairs(value) do fields[#fields + 1] = string.format("[%q] = %s", key, show(item)) end
  table.sort(fields)
  return "{" .. table.concat(fields, ", ") .. "}"
end

-- check.gives(f())(1, "a") compares all the results: tables by content, integers apart from floats.
function check.gives(...)
  local actual = show(table.pack(...))
  return function(...)
    local expected = show(table.pack(...))
    if actual ~= expected then error("got " .. actual .. ", expected " .. expected, 2) end
  end
end

function check.raises(words, action, ...)
  local succeeded, message = pcall(action, ...)
  if succeeded then error("no error, expected: " .. words, 2) end
  if not message:find(words, 1, true) then error("got '" .. message .. "', expected: " .. words, 2) end
end

-- The first value of each turn of a loop.
function check.collect(iterator)
  local items = {}
  for item in iterator do items[#items + 1] = item end
  return items
end

-- Starts this interpreter on `code`, in the place of a shell, and gives its output as a file.
-- It may use 20 seconds of processor time.
function check.start(code, redirections)
  local function quote(text) return "'" .. text:gsub("'", [['\'']]) .. "'" end
  local first = 0
  while arg[first - 1] do first = first - 1 end
  code = ("package.path, package.cpath = %q, %q; %s"):format(package.path, package.cpath, code)
  return assert(io.popen(("ulimit -t 20; exec %s -E -e %s %s"):format(quote(arg[first]), quote(code), redirections or "")))
end

-- How many cases to run: fewer under valgrind.
function check.rounds(full)
  return os.getenv("WEFT_TEST_BRIEF") and full // 50 + 1 or full
end

return check
