-- Numbers change their type or outgrow their size in the middle of a hot loop.
-- only: 5.3+
local support = require "support"

local function accumulate(start, step, late)
  local x = start
  for i = 1, 700 do
    x = step(x, i)
    if i == 500 and late then x = late end
  end
  support.show(x)
end

for _, start in ipairs { 0, 0.0, 0x7fffffff - 600, (1 << 53) - 600, math.maxinteger - 600 } do
  accumulate(start, function(x) return x + 1 end)
  accumulate(-start, function(x) return x - 1 end)
end
for _, late in ipairs { 0.5, 2.0, "3", 1 << 62, 0 / 0, -0.0 } do accumulate(1, function(x, i) return x * 3 % 1000 + i end, late) end
accumulate(0.5, function(x) return x + 0.5 end, 1)
accumulate(1, function(x, i) return i > 600 and x * 7 or x end)
accumulate(1, function(x, i) return i % 2 == 0 and math.floor(x) + i or x / 2 end)

local sum, product, mixed = 0, 1, 0
for i = 1, 900 do
  sum = sum + i * i * i * i * i * i
  product = product * (i < 700 and 1 or i | 1)
  mixed = mixed + (i == 800 and 1.0 or 1)
end
support.show(sum, product, mixed)

local late = { [400] = 0, [420] = -1, [440] = 2.0, [460] = 0.0, [480] = math.mininteger, [500] = "2", [520] = {} }
for _, operator in ipairs { "*", "//", "%", "/", "&", "<<", "<", "==", ".." } do
  local f = load("local a, b = ...; return a " .. operator .. " b", "=operator")
  support.changes(operator, function(i) return f(-6, late[i] or 2) end)
end
support.changes("negation", function(i) return 1 / -(late[i] or 2) end)
support.changes("loop bounds", function(i)
  local last
  for j = i == 450 and 1.0 or 1, i == 470 and 2.5 or 3, i == 490 and 0.5 or 1 do last = j end
  return last
end)
