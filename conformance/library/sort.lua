-- table.sort, including the order that it gives to equal elements.
local support = require "support"

function sorted(t, order)
  table.sort(t, order)
  return t
end

function numbers(count, range)
  local t, seed = {}, 1
  for i = 1, count do
    seed = (seed * 75 + 74) % 65537
    t[i] = seed % range
  end
  return t
end

support.cases [=[
sorted {}, sorted { 1 }, sorted { 2, 1 }, sorted { "b", "", "a\0", "B", "a" }, sorted({ 1, 2, 3 }, function(a, b) return a > b end)
[5.3+] sorted { 2.5, 1 << 62, -1 / 0, 2, 2 ^ 63, math.maxinteger, (1 << 53) + 1, 2 ^ 53 }
sorted({ 3, 1, 2, 5, 4 }, function(a, b) note(a, b); return a < b and 0 or nil end)
sorted(numbers(60, 1000), function(a, b) return a % 4 < b % 4 end)
local t = sorted(numbers(3000, 50)); for i = 2, #t do assert(t[i - 1] <= t[i]) end; return t[1], t[1500], t[3000]
local m = { __lt = function(a, b) return a[1] < b[1] end }; return sorted { setmetatable({ 2 }, m), setmetatable({ 1 }, m) }
sorted({ { 3, 1 }, { 2, 0 }, { 9, 4 } }, function(a, b) return sorted(a)[1] < sorted(b)[1] end)
sorted { 1, "2" }
sorted { {}, {} }
sorted { 1, nil, 3 }
sorted({ 1, 2, 3, 4, 5 }, function() return true end)
sorted({ 1, 2 }, 5)
[5.3+] sorted(setmetatable({}, { __len = function() return math.maxinteger end }))
]=]
