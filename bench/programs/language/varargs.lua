-- Variable arguments and multiple results.
local unpack = table.unpack or unpack

local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do total = total + select(i, ...) end
  return total
end

local function bounds(...)
  local low, high = math.huge, -math.huge
  for _, value in ipairs({ ... }) do
    if value < low then low = value end
    if value > high then high = value end
  end
  return low, high
end

local function doubled(first, ...)
  if first then return first * 2, doubled(...) end
end

local function bind(f, argument)
  return function(...) return f(argument, ...) end
end

local plusTen, row, total = bind(sum, 10), { 3, 1, 4, 1, 5 }, 0
for i = 1, 900000 do
  local low, high = bounds(i % 10, unpack(row))
  total = (total + plusTen(doubled(low, high, i % 100)) + sum(unpack(row, 2, 4))) % 1000003
end
print(total)
