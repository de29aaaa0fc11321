-- Packs or unpacks headers with string.pack, once for each request: see child.hpp.

local direction, path = ...
local spec, data = ">BBHHHBBHI4I4", assert(io.open(path, "rb")):read("a")
local pack, unpack, spread = string.pack, string.unpack, table.unpack
local rows = {}
for at = 1, #data, 20 do rows[#rows + 1] = {spread({unpack(spec, data, at)}, 1, 10)} end

for request in io.lines() do
  if request == "time" then
    local start = os.clock()
    if direction == "pack" then
      for i = 1, #rows do pack(spec, spread(rows[i])) end
    else
      for at = 1, #data, 20 do unpack(spec, data, at) end
    end
    print(os.clock() - start)
  else
    for _, row in ipairs(rows) do
      io.write(table.concat(direction == "pack" and {pack(spec, spread(row)):byte(1, -1)} or row, " "), " ")
    end
    print()
  end
  io.flush()
end
