-- Many keys that are floats, among others.
local t = { [math.huge] = "up", [-math.huge] = "down", [2 ^ 70] = "far", name = "text" }
for i = -500, 500 do t[i + 0.25], t[i] = i, true end
for i = -500, 500, 2 do t[i + 0.25] = nil end
for i = 1, 500 do t[1 / (i + 4)] = i end
local count, found = 0, 0
for key, value in pairs(t) do
  count = count + 1
  if t[key] == value then found = found + 1 end
end
print(count, found, t[1.25], t[2.25], t[3.0], t[0.1], t[0 / 0], t[math.huge], t[-math.huge], t[2 ^ 70], t.name)
