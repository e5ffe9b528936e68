-- Globals and upvalues that looked constant change under hot code.
-- only: 5.2+
local support = require "support"

SCALE = 2
function helper(x) return x * SCALE end
support.changes("globals", function(i)
  if i == 300 then SCALE = 3 elseif i == 330 then _G["SCA" .. "LE"] = 0.5 elseif i == 360 then rawset(_G, "SCALE", 4) end
  if i == 390 then load("function helper() return 'redefined' end")() elseif i == 420 then helper = nil end
  if i == 450 then setmetatable(_G, { __index = { helper = tostring } }) elseif i == 480 then setmetatable(_G, nil) end
  return helper(10)
end)

local limit, calls = 1e9, 0
local function lower()
  calls = calls + 1
  if calls == 700 then limit = 0 end
end
while calls < limit do lower() end
support.show("an upvalue changed by a callee", calls)

running, calls = true, 0
local stopper = coroutine.wrap(function()
  for _ = 1, 699 do coroutine.yield() end
  running = false
end)
while running do
  calls = calls + 1
  stopper()
end
support.show("a global changed by a coroutine", calls)

local function adder(n) return function(x) return x + n end end
local adders = { adder(1), adder(2.5), adder(0x4000000000000000) }
support.changes("closures of one function", function(i) return adders[math.max(1, math.floor(i / 200))](1) end)

local source = "return value"
local first = load(source, "=first", "t", { value = "first" })
support.changes("environments", function(i)
  if i == 400 then debug.setupvalue(first, 1, { other = 0, value = "swapped" }) end
  return first()
end)

local getters, shared = {}, 0.5
for i = 1, 600 do
  local own = i / 2
  getters[i] = function() return own, shared end
  own, shared = own + 1, shared + 0.5
end
support.show(getters[1]())
support.show(getters[600]())

local function countdown(n) return n == 0 and "original" or countdown(n - 1) end
local original = countdown
support.changes("a recursive function replaced", function(i)
  if i == 400 then countdown = function() return "replacement" end end
  return original(3)
end)
