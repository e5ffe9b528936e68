-- The list functions agree on lists of every make: floats only, filled backwards, with holes, with a class.
-- only: 5.3+
local support = require "support"

local Class = { [12] = "inherited" }
Class.__index = Class

local function forwards(value)
  local list = {}
  for i = 1, 9 do list[i] = value(i) end
  return list
end

local makers = {
  function() return forwards(function(i) return i * 7 % 10 end) end,
  function() return forwards(function(i) return i * 7 % 10 / 2 end) end,
  function() return forwards(function(i) return i % 2 == 0 and i % 3 or i % 3 + 0.0 end) end,
  function() return forwards(function(i) return i % 2 == 0 and 0.0 or -0.0 end) end,
  function() return forwards(function(i) return ("\200aB"):sub(i % 3 + 1) .. i end) end,
  function() return setmetatable(forwards(function(i) return 10 - i end), Class) end,
  function()
    local list = { name = "backwards" }
    for i = 9, 1, -1 do list[i] = -i end
    return list
  end,
}

for _, source in ipairs {
  "table.insert(t, 1, 0.5)", "table.insert(t, 4, 'x')", "table.insert(t, 10, 2.0)", "return table.remove(t, 1)",
  "return table.remove(t)", "return table.remove(t, 10)", "table.move(t, 1, 9, 3)", "table.move(t, 3, 12, 1)",
  "table.move(t, -1, 5, 1)", "table.move(t, 1, 5, 0)", "return table.move(t, 2, 5, 1, { 0.5, 1.5 })",
  "return table.concat(t, ' ')", "return table.unpack(t, 8, 12)", "table.sort(t)",
  "table.sort(t, function(a, b) return #tostring(a) > #tostring(b) end)",
} do
  print(source)
  local action = assert(load("local t = ...; " .. source))
  for _, make in ipairs(makers) do
    local list = make()
    print("", support.list(action(list)), support.list(list))
  end
end

-- Long lists of one type, which need no comparison to be made in Lua's order.
for _, value in ipairs {
  function(n) return n - 50 end,
  function(n) return n << 33 end,
  function(n) return n / 4 end,
  function(n) return n % 2 == 0 and n or n + 0.5 end,
  function(n) return (n << 56) - 1 end,
  function(n) return string.char(n * 2, n % 3) end,
} do
  local list = {}
  for i = 1, 90 do list[i] = value(i * i % 101) end
  table.sort(list)
  support.show(list[1], list[2], list[45], list[89], list[90])
end
