-- Errors, yields and changing call targets in hot code.
-- only: 5.2+
local support = require "support"

local targets = {
  function(a) return a end,
  function() end,
  function(a, b, c) return c, b, a end,
  function(...) return select("#", ...), ... end,
  math.max,
  setmetatable({}, { __call = function(_, a) return -a end }),
  coroutine.wrap(function(a) while true do a = coroutine.yield(a, "yielded") end end),
  error,
}
support.changes("call targets", function(i)
  local x, y = targets[math.max(1, math.floor(i / 20) - 15)](1, 2)
  return x, y
end, 490)

local done, failed, partial = 0, 0, 0.0
for i = 1, 900 do
  local ok = pcall(function()
    partial = partial + 0.5
    local value = i > 500 and i % 7 == 0 and {} or i
    done = done + value
  end)
  if not ok then failed = failed + 1 end
end
support.show("effects before an error stay", done, failed, partial)

local function sometimes(i) return i % 250 == 0 and coroutine.yield(i) or 1 end
print(support.drive(function(...)
  local count, scaled, wide, text = 0, 0.0, 1, ""
  for i = 1, 1000 do
    count = count + sometimes(i)
    scaled, wide = scaled + i / 4, wide * 33 + i
    if i % 400 == 0 then text = text .. i end
  end
  return count, scaled, wide, text, ...
end, "vararg"))

local generator, total = coroutine.wrap(function()
  for i = 1, 300 do
    for _, scale in ipairs { 1, i < 250 and 2 or 0.5 } do pcall(coroutine.yield, i * scale) end
  end
end), 0
for value in generator do total = total + value end
support.show("a hot generator", total)

local function depth(n, bottom) return n == 0 and bottom or 1 + depth(n - 1, bottom) end
support.changes("a surprise at the bottom of a recursion", function(i) return depth(20, i < 400 and 0 or i < 500 and 0.5 or {}) end)

local found
for i = 1, 40 do
  for j = 1, 40 do
    local k = 0
    repeat
      k = k + 1
      if k == 2 then goto continue end
      if i * j * k == 3 * 37 * 39 then
        found = { i, j, k }
        goto finished
      end
      ::continue::
    until k == 3
  end
end
::finished::
support.show("leaving three loops", found)
