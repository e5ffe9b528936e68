-- The debug library gives the same answers in hot code.
local support = require "support"

local function peek(index) return select(2, debug.getlocal(2, index)) end
local function poke(index, value) debug.setlocal(2, index, value) end

local function watched()
  local sum, scaled, wide = 0, 0.0, 1
  for i = 1, 900 do
    sum, scaled, wide = sum + i, scaled + 0.5, wide * 31 + i
    if i % 300 == 0 then support.show(peek(1), peek(2), (peek(3))) end
    if i == 700 then poke(1, 0.25) end
    if i == 800 then poke(2, "3") end
  end
  return sum, scaled
end
support.show(watched())

local function leaf(i)
  local doubled = i * 2
  if i == 500 then print(debug.traceback("from a small function"), debug.getlocal(2, 2)) end
  return doubled
end
local function middle(i)
  local half = i / 2
  return leaf(i) + half
end
coroutine.wrap(function() for i = 1, 600 do middle(i) end end)()

local function hooked()
  local lines, calls = 0, 0
  local function hook(event)
    if event == "line" then lines = lines + 1 else calls = calls + 1 end
  end
  for i = 1, 900 do
    if i == 600 then debug.sethook(hook, "lc") end
    middle(math.abs(-1))
    if i == 610 then debug.sethook() end
  end
  return lines, calls
end
support.show(hooked())

local constant, other = 1, 100
local function read() return constant end
support.changes("setupvalue and upvaluejoin", function(i)
  if i == 400 then debug.setupvalue(read, 1, 2.5) end
  if i == 500 and debug.upvaluejoin then debug.upvaluejoin(read, 1, function() return other end, 1) end
  return read()
end)

local function blame(i) if i > 550 then error("caller", 2) end end
support.changes("error levels", function(i) blame(i) end)
