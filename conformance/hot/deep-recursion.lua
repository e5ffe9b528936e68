-- Deep recursions in turn, of different functions, leave nothing of one to the next.
-- only: 5.2+
local function sum(n) if n == 0 then return 0 end return n + sum(n - 1) end
local function wide(n, ...)
  local a, b, c, d = n, n * 2, select("#", ...), nil
  if n == 0 then return debug.getinfo(2, "t").istailcall, debug.getlocal(5000, 2) end
  local tail, name, value = wide(n - 1, a)
  assert(b == 2 * a and d == nil and c <= 1)
  return tail, name, value
end
local function hop(n) if n == 0 then return 0 end return (function() return 1 + hop(n - 1) end)() end
for round = 1, 3 do
  print(sum(20000 + round), hop(8000), wide(9000))
end
