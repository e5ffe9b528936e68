-- `%` subtracts a multiple of the divisor, which is rounded once it passes 2^53. Hot code must round it too.
-- only: 5.1-5.2
local function remainders(offset, divisor)
  local sum = 0
  for i = 1, 20000 do
    sum = sum + (offset - 9007199254740991 + i % 3) % divisor % 1000
  end
  return sum
end

for _, offset in ipairs { 1000000, 0, 1 } do
  print(remainders(offset, 7), remainders(offset, 11), remainders(offset, 9007199254740989), remainders(offset, -7))
end
