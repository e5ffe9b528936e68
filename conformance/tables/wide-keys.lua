-- Integer keys past 53 bits, among floats and objects, as a table grows and loses them.
-- only: 5.3+
local t, object = {}, {}
local function key(i) return i * 0x9E3779B97F4A7C15 | 1 << 62 end
for i = 1, 500 do
  t[key(i)], t[i + 0.5] = i, -i
  assert(t[key(i)] == i and t[key(i + 1)] == nil and t[object] == nil)
end
for i = 1, 500, 2 do t[key(i)] = nil end
for i = 501, 1500 do t[key(i)] = i end
t[object], t[2.0 ^ 62], t[2.0 ^ 63] = 1, "whole", "float"
local count, sum = 0, 0
for k, value in pairs(t) do
  assert(t[k] == value)
  count, sum = count + 1, sum + (math.tointeger(value) or 0)
end
print(count, sum, t[key(1)], t[key(2)], t[1 << 62], t[2.0 ^ 63], t[math.maxinteger], t[object])
