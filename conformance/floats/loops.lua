-- A numeric for loop adds floats: it subtracts the step first, takes strings, and allows a step of zero.
-- only: 5.1-5.2
local support = require "support"

function steps(first, last, step)
  local seen = {}
  for i = first, last, step or 1 do
    seen[#seen + 1] = i
    if #seen == 5 then break end
  end
  return seen
end
negativeZero = support.negativeZero

support.cases [=[
steps(1, 3), steps(1, 2.9), steps(0.5, 3), steps(3, 1, -1), steps(-1, -2.9, -1), steps(0, 1, 0.25)
steps(0.1, 0.35, 0.1), steps(1e-20, 2), steps(0.3, 3), steps(1, 1e17, 1e17)
steps(negativeZero, 1), steps(0, -1, -1), steps(negativeZero, -1, -1), steps(-1, 1), steps(1, -1, -1)
steps(1, 2, 0), steps(2, 1, 0), steps(1, 1, 0), steps(1, 1, negativeZero)
steps(1, 1 / 0), steps(1, -1 / 0, -1), steps(1, 3, 1 / 0), steps(-1 / 0, 0), steps(1 / 0, 1 / 0)
steps(0 / 0, 1), steps(1, 0 / 0), steps(1, 0 / 0, -1), steps(1, 2, 0 / 0)
steps(2 ^ 31 - 2, 2 ^ 31 + 1), steps(1 - 2 ^ 31, -2 - 2 ^ 31, -1)
steps(2 ^ 53 - 2, 2 ^ 53 + 4), steps(2 ^ 53 - 2, 2 ^ 53), steps(2 - 2 ^ 53, -2 ^ 54, -1), steps(2 ^ 53 - 3, 2 ^ 54, 3)
steps(-2 ^ 53 + 1, 0, 2), steps(2 ^ 63, 2 ^ 63), steps(0, 2 ^ 64, 2 ^ 62)
steps("1", "3"), steps(" 0x10 ", 17), steps(1, 2, "0.5")
steps("x", 1)
steps(1, nil)
steps(1, 2, {})
for i = 1, 3 do note(i); i = i + 0.5; note(i) end
for i = 0, 0 do note(1 / i, 1 / -i, 1 / (i * -1)) end
]=]
