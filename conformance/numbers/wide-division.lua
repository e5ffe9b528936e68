-- `%` and `//` past 53 bits, in loops that are long enough to be compiled.
-- only: 5.3+
local function check(divisor)
  local run = load(([[
    local x, sum = 1, 0
    for i = 1, 3000 do
      x = x * 6364136223846793005 + 1442695040888963407
      local near = (x // %d) * %d + i %% 3 - 1
      sum = sum * 31 + x %% %d + x // %d + near %% %d + near // %d
    end
    return sum
  ]]):format(divisor, divisor, divisor, divisor, divisor, divisor))
  print(divisor, run())
end
for _, divisor in ipairs { 1 << 33, 1 << 48, 1 << 52, (1 << 36) + 1, (1 << 53) - 1, 1 << 53, (1 << 61) - 1, math.maxinteger, -(1 << 60) } do
  check(divisor)
end

local x, sum = 1, 0
for _ = 1, 5000 do
  x = x * 6364136223846793005 + 1442695040888963407
  local divisor = (x * x >> 1 + x % 30) | 1 << 34
  sum = sum * 31 + x % divisor + x // divisor + math.mininteger % divisor + math.maxinteger // divisor
end
print(sum)
