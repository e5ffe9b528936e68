-- The manual leaves the order of `pairs` open, but for integer keys the reference always takes the same one.
-- only: 5.3-5.4
local function keys(t)
  local list = {}
  for key in pairs(t) do list[#list + 1] = key end
  return table.concat(list, " ")
end

print(keys { [0] = "a", [1] = "b", [2] = "c" })
print(keys { [1] = "a", [2] = "b", [3] = "c", [4] = "d" })
print(keys { [0] = "zero", "one", "two", [-1] = "minus" })
print(keys { [200] = true, [404] = true, [301] = true, [500] = true, [302] = true })
local first, second = 7, -3
print(keys { [first] = 1, [second] = 2, [1 << 40] = 3 })

local source = {}
for key = 0, 199 do source[#source + 1] = ("[%d] = true"):format(key * 37 % 211) end
print(keys(load("return {" .. table.concat(source, ",") .. "}")()))

for count = 1, 12 do
  local down, fromZero, floats = {}, {}, {}
  for key = count, 1, -1 do down[key] = true end
  for key = 0, count do fromZero[key], floats[key] = true, key + 0.5 end
  print(keys(down), keys(fromZero), keys(floats))
end

local seed = 1
local function random(bound)
  seed = (seed * 1103515245 + 12345) % 2147483648
  return (seed >> 8) % bound
end
for round = 1, 150 do
  local t = round % 3 == 0 and { 1, 2, 3 } or round % 3 == 1 and {} or { [2] = 1, [5] = 1 }
  local spread = 4 + random(60)
  for _ = 1, random(30) do
    local key = random(spread) - spread // 5
    if random(5) > 0 or t[key] == nil then t[key] = true else t[key] = nil end
  end
  print(keys(t))
end

-- Which border a small table with holes has.
for count = 1, 9 do
  local lengths = {}
  for hole = 1, count do
    local t = {}
    for key = 1, count do t[key] = key end
    t[hole] = nil
    lengths[hole] = #t
  end
  print(table.concat(lengths, " "))
end

-- A loop that adds keys as it goes comes to an end.
local growing = { a = 1, b = 2 }
local turns = 0
pcall(function()
  for key, value in pairs(growing) do
    growing["old_" .. key], turns = value, turns + 1
    if turns == 5000 then break end
  end
end)
assert(turns < 5000)
print(growing.a, growing.b)
