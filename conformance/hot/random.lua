-- `math.random` keeps to its sequence in hot code, and to its errors.
-- only: 5.1-5.4
local support = require "support"

math.randomseed(42)
local sum, fractions = 0, 0
for i = 1, 3000 do
  fractions = fractions + math.random()
  sum = (sum * 31 + math.random(i) + math.random(-i, 7) + math.random(5, 5)) % 1000003
  sum = (sum + math.random(-1000000000, 1000000000)) % 1000003
end
support.show(sum, fractions)

local function draw(lower, upper) return math.random(lower, upper) end
support.changes("bounds", function(i)
  local lower, upper = 1, i < 400 and 9 or i < 450 and 2 ^ 30 or i < 500 and "3" or 0
  local value = draw(lower, upper)
  return value >= lower and value <= upper + 0
end)
support.show(math.random(1000))
