-- The numeric for loop.
local support = require "support"

function steps(first, last, step)
  local seen = {}
  for i = first, last, step or 1 do
    seen[#seen + 1] = i
    if #seen == 5 then break end
  end
  return seen
end

support.cases [=[
steps(1, 3), steps(3, 1), steps(3, 1, -1), steps(1, 1), steps(1, 10, 4), steps(0, -5, -2)
steps(1.0, 3), steps(1, 3, 1.0), steps(1, 2.9), steps(-1, -2.9, -1), steps(0, 1, 0.25), steps(0.1, 0.3, 0.1)
[5.3+] steps(1, 1 / 0), steps(1, -1 / 0), steps(1, -1 / 0, -1), steps(1, 1e100, 1 << 40), steps(1, 0 / 0)
[5.3+] steps(0x7ffffffe, 0x80000001), steps(-0x7fffffff, -0x80000002, -1), steps((1 << 53) - 2, (1 << 53) + 1)
[5.3+] steps(math.maxinteger - 1, math.maxinteger)
[5.3+] steps(math.mininteger + 1, math.mininteger, -1)
[5.3+] steps(math.mininteger, math.maxinteger, math.maxinteger)
[5.3+] steps(math.maxinteger, math.mininteger, math.mininteger)
[5.3+] steps(math.maxinteger, 2.0 ^ 63), steps(math.mininteger, -1e100), steps(math.maxinteger, 1e100, -1)
steps(1, 2, 0)
steps(2.0, 1, 0)
steps(nil, 1)
steps(1, {})
steps(1, 2, "x")
for i = 1, 3 do note(i); i = "changed" end
local n = 3; for i = 1, n do n = 10; note(i) end
for i = note(1), note(2), note(1) do end
local fs = {}; for i = 1, 3 do fs[i] = function() i = i + 10; return i end end; return fs[1](), fs[1](), fs[3]()
]=]
