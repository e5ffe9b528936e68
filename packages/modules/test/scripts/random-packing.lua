-- Gives what Redis's modules make of random values, formats and bytes. It runs inside Redis too, where they are globals.
local msgpack, struct, bit = cmsgpack or require 'cmsgpack', struct or require 'struct', bit or require 'bit'
local unpack = unpack or table.unpack
local state, lines = 1, {}

local function random(limit)
  state = state * 48271 % 2147483647
  return math.floor(state / 7) % limit + 1
end

local function pick(list) return list[random(#list)] end

local function show(value)
  if type(value) == 'number' then return value ~= value and 'nan' or ('%.17g'):format(value) end
  if type(value) == 'string' then return (value:gsub('%W', function(byte) return '\\' .. byte:byte() end)) end
  if type(value) ~= 'table' then return tostring(value) end
  local entries = {}
  for key, item in pairs(value) do entries[#entries + 1] = show(key) .. '=' .. show(item) end
  table.sort(entries)
  return '{' .. table.concat(entries, ',') .. '}'
end

-- Versions name a function differently in their messages.
local function try(callee, ...)
  local results = { pcall(callee, ...) }
  if not results[1] then results[2] = results[2]:gsub(" to '.-'", '') end
  lines[#lines + 1] = show { ... } .. ' ' .. show(results)
  return results[1] and results[2] or ''
end

local function number()
  return pick { 1, -1 } * 2 ^ random(51) + pick { 0, 0, 1, -1, 0.5, 0.1 }
end

local function text(length)
  return (('.'):rep(length):gsub('.', function() return string.char(pick { 0, 1, 2, random(256) - 1, 127 + random(128) }) end))
end

-- A map has one entry, since the order of more would differ.
local function value(depth)
  local kind = random(depth > 0 and 6 or 3)
  if kind <= 3 then return ({ number(), text(random(40) - 1), random(2) == 1 })[kind] end
  if kind == 4 then return { [value(0)] = value(depth - 1) } end
  local list = {}
  for index = 1, random(18 / depth) - 1 do list[index] = value(depth - 1) end
  return list
end

local OPTIONS = { 'b', 'B', 'h', 'H', 'i', 'I', 'i3', 'I5', 'i6', 'l', 'T', 'f', 'd', 'x', 's', 'c2', 'Bc0', '<', '>', '!', '!2', ' ' }

for _ = 1, 500 do
  local packed = try(msgpack.pack, value(2), value(1))
  try(msgpack.unpack, packed)
  try(msgpack.unpack_one, packed:sub(1, random(#packed)))
  try(msgpack.unpack_limit, text(random(6)), random(3), random(3) - 1)

  local format, values = '', {}
  for _ = 1, random(5) do
    local option = pick(OPTIONS)
    format = format .. option
    if option:find '^[^sxc<>! ]' then values[#values + 1] = option == 'Bc0' and 3 or number() end
    if option:find '[sc]' then values[#values + 1] = text(random(4)) end
  end
  try(struct.unpack, format, try(struct.pack, format, unpack(values)))
  try(struct.unpack, format, text(20), random(4))
  try(struct.size, format)

  try(bit[pick { 'band', 'bor', 'bxor', 'lshift', 'rshift', 'arshift', 'rol', 'ror', 'bswap', 'tobit' }], number(), number(), number())
  try(bit.tohex, number(), random(21) - 11)
end
return table.concat(lines, '\n')
