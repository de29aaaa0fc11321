-- Streams, against Lua's own files where the two do the same.

local weft, check = require "weft", require "check"
local gives, raises, collect = check.gives, check.raises, check.collect

local path = os.tmpname()
local _ <close> = setmetatable({}, { __close = function() os.remove(path) end })

local function save(bytes) assert(assert(io.open(path, "wb")):write(bytes)):close() end
local function saved()
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

-- Every kind of source reads and seeks as a file does.
local content = "one\n\ntwo and three\nlast"
save(content)
local sources = {
  function() return weft.open(path) end,
  function() return weft.stream(io.open(path, "rb")) end,
  function() return weft.reader(content) end,
  function() return weft.reader(weft.buffer(content)) end,
}
math.randomseed(1)
for _, source in ipairs(sources) do
  local stream <close>, formats = source(), { "l", "L", "a", "*line", 1, 4, 100 }
  local file <close> = io.open(path, "rb")
  collectgarbage()
  for _ = 1, check.rounds(500) do
    local format, offset = formats[math.random(#formats)], math.random(0, #content)
    gives(stream:read(format))(file:read(format))
    gives(stream:seek())(file:seek())
    if offset % 3 == 0 then gives(stream:seek("set", offset))(file:seek("set", offset)) end
    if offset % 7 == 0 then gives(stream:seek("end", -offset))(file:seek("end", -offset)) end
  end
  gives(collect(source():lines()), collect(source():lines(10)))(collect(io.lines(path)), collect(io.lines(path, 10)))
end

-- A file as people save it.
for _, bytes in ipairs { "é\nb\n", "\xef\xbb\xbfé\r\nb", "\xff\xfe\xe9\0\r\0\n\0b\0" } do
  save(bytes)
  gives(collect(weft.open(path):lines()))({ "é", "b" })
end
gives(collect(weft.reader("a\rb\r\n"):lines("l", "lone_cr")), collect(weft.reader("\x93\xfaa", "shift_jis"):lines("c")))({ "a", "b" }, { "日", "a" })
gives(weft.reader("a\xff", nil, "replace"):read("a"), weft.reader("a\xffb", nil, "skip"):read(), weft.reader("\xff\xfe"):read("b"))("a\u{fffd}", "ab", "\xff\xfe")
local damaged = weft.reader("a\n\xff\nc\n")
gives(damaged:read())("a")
raises("line 2", damaged.read, damaged)
gives(damaged:read(), damaged:offset(), damaged:read())("c", 6, nil)

-- Writing.
local header = weft.layout ">H B"
do
  local out <close> = weft.open(path, "w", "latin1")
  out:write("é", 1, 2.5):format("%3s|", "à"):pack(header, 258, 3):write_bytes("\xff"):write_bytes(weft.buffer("!")):write()
  raises("WEFT_ERR_ENCODING", out.write, out, "a", "日")
  raises("WEFT_ERR_ENCODING", out.write, out, "\xff")
  raises("string expected, got table", out.write, out, "a", {})
  raises("WEFT_ERR_ARGUMENT", out.read, out)
end
gives(saved())("\xe912.5  \xe0|\1\2\3\xff!")
gives(weft.open(path, "w"):write("\xff"):close(), weft.open(path, "a"):write("é"):flush():seek(), saved())(true, 3, "\xffé")
weft.open(path, "w"):write("forgotten")
collectgarbage()
gives(saved())("forgotten")

local records = weft.reader("\1\2\3\4")
gives(records:unpack(header))(258, 3, 3)
raises("WEFT_ERR_TRUNCATED", records.unpack, records, header)
gives(records:read(1), records:unpack(header))("\4", nil)
gives(weft.reader("\7\2hi!"):unpack_table(weft.layout("id:u8 body:text[u8]", "wire")))({ id = 7, body = "hi" }, 4)

-- A buffer at both ends.
local buffer = weft.buffer()
local writer, reader = weft.writer(buffer, "utf-16be"), weft.reader(buffer, "utf-16be", nil, "follow")
writer:write("hé")
gives(reader:read())(nil, "need more")
writer:write("\n"):write_bytes("\1\2")
gives(reader:read(), reader:unpack(header))("hé", nil, "need more")
gives(tostring(buffer:trim(buffer:pointer():seek(reader:offset() + 1))), reader:read(9, "partial"))("\1\2", "\1\2")
buffer:freeze()
gives(reader:read())(nil)
raises("WEFT_ERR_FROZEN", writer.write, writer, "a")
raises("WEFT_ERR_IO", writer.seek, writer)

-- A Lua file is shared, and may be closed first.
do
  local file = assert(io.open(path, "w+b"))
  local stream = weft.stream(file)
  stream:write("a\n")
  file:write("b\n")
  stream:write("c\nd\n"):seek("set")
  gives(stream:read(), file:read(), stream:read(), weft.stream(file):close(), file:read())("a", "b", "c", true, "d")
  local lines = stream:lines()
  file:close()
  for _, method in ipairs { "read", "lines", "write", "flush", "seek" } do raises("closed file", stream[method], stream) end
  raises("closed file", lines)
  raises("closed file", weft.stream, file)
  gives(stream:close(), stream:close())(true, true)
  raises("closed stream", stream.read, stream)
end

-- The standard streams.
save("\xff\xfea\0\n\0")
local child = check.start([[io.write("<") require("weft").stream("stdout", "latin1"):write("é", require("weft").stream("stdin"):read()) io.write(">")]], "<" .. path)
gives(child:read("a"), child:close())("<\xe9a>", true, "exit", 0)

-- Failures.
local missing, message = weft.open(path .. ".missing")
assert(missing == nil and message:find(path .. ".missing", 1, true) and message:find("WEFT_ERR_IO"), message)
gives((weft.open(path, "wx")))(nil)
raises("WEFT_ERR_ARGUMENT", weft.open, path, "q")
raises("WEFT_ERR_ARGUMENT", weft.open, path, "r", "klingon")
raises("cannot hold a NUL", weft.open, path .. "\0x")
raises("invalid option 'file.txt'", weft.stream, "file.txt")
raises("FILE* expected", weft.stream, buffer)
raises("string or weft.buffer expected", weft.reader, 1)
raises("invalid format", records.read, records, "n")
raises("one format", records.read, records, 1, 1)
raises("WEFT_ERR_RANGE", records.seek, records, "set", -1)

local full = weft.open("/dev/full", "w")
if full then
  raises("WEFT_ERR_IO", full.close, full:write("lost"))
  raises("WEFT_ERR_IO", function() local _ <close> = weft.open("/dev/full", "w"):write("lost") end)
else
  assert(not os.getenv("CI"), "there is no /dev/full")
  print("skipped: a full disk, as there is no /dev/full")
end
