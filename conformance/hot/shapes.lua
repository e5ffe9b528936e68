-- Tables change their fields and element types under hot code.
local support = require "support"

local point = { x = 1.5, y = 2 }
local edits = {
  [300] = function() point.x = 3 end,
  [320] = function() point.x = 4.0 end,
  [340] = function() point.z = 0 end,
  [360] = function() point.y = nil end,
  [380] = function() point.y = 0x1000000000000000 end,
  [400] = function() point = { y = 1, x = 2 } end,
  [420] = function() for i = 1, 200 do point["k" .. i] = i end; point.x = 7 end,
  [440] = function() rawset(point, "x", "8") end,
  [460] = function() for key in pairs(point) do point[key] = 0.5 end end,
  [480] = function() point = "text" end,
  [500] = function() point = nil end,
}
support.changes("fields", function(i)
  if edits[i] then edits[i]() end
  return point.x + point.y
end)

local a, b, copies = { v = 0.5 }, { v = 0.5 }, {}
for i = 1, 600 do
  b.v = a.v
  a.v = a.v + 0.5
  if i % 199 == 0 then copies[#copies + 1] = a.v end
end
support.show("floats are copied, not shared", a, b, copies)

local function alias(p, q)
  p.v = 1
  q.v = 2.0
  return p.v
end
support.changes("aliasing", function(i) return alias(a, i < 500 and b or a) end)

local objects, total = {}, 0
for i = 1, 30 do objects[i] = { ["pad" .. i] = 0, value = i % 3 == 0 and i + 0.5 or i } end
for i = 1, 900 do
  local object = objects[i % 30 + 1]
  object.value = object.value + 1
  total = total + object.value
end
support.show("many shapes", total)

local list = { 0.5, 1.5, 2.5, 3.5 }
support.changes("elements", function(i)
  if i == 300 then list[2] = 2 elseif i == 330 then list[5] = 1.0 elseif i == 360 then list[3] = "3" end
  if i == 390 then table.remove(list, 1) elseif i == 420 then list[#list] = nil elseif i == 450 then list[1] = false end
  local sum = 0
  for j = 1, #list do sum = sum + list[j] end
  return sum, list[1]
end)

local keys, t = { [400] = 0, [420] = 2.0, [440] = 1.5, [460] = "1", [480] = 4, [500] = 0x100000001, [520] = 0 / 0 }, { 1, 2 }
support.changes("keys", function(i)
  local key = keys[i] or 1
  local old = t[key]
  t[key] = "set"
  return old, #t
end)
