-- Environments change under hot code, and the rules of 5.1 hold there too.
-- only: 5.1
local support = require "support"

value = "global"
local function read() return value end
local function caller() return (read()) end
support.changes("a callee's environment", function(i)
  if i == 300 then setfenv(read, { value = "own" }) end
  if i == 350 then getfenv(read).value = "edited" end
  if i == 400 then setfenv(read, setmetatable({}, { __index = _G })) end
  if i == 450 then debug.setfenv(read, {}) end
  if i == 500 then setfenv(read, _G) end
  return caller()
end)

local function switch(level, environment) setfenv(level + 1, environment) end
local function loop(change)
  local sum = 0
  step = 1
  for i = 1, 900 do
    if i == 700 then change(1, { step = 1000 }) end
    sum, written = sum + step, i
  end
  return sum
end
support.show("its own, in mid-loop", loop(switch), written, getfenv(loop).written)

local function make() return function() count = (count or 0) + 1; return count end end
local counters = {}
for i = 1, 3 do counters[i] = setfenv(make(), { count = i * 1000 }) end
for i = 1, 900 do counters[i % 3 + 1]() end
support.show("closures of one function", counters[1](), counters[2](), counters[3](), count)

local function maker() return function() return value end end
support.changes("inheritance", function(i)
  if i == 400 then setfenv(maker, { value = "inherited" }) end
  return maker()()
end)

local function whose(level) return getfenv(level).value end
local function middle(level) return (whose(level)) end
setfenv(middle, { value = "middle" })
support.changes("levels", function(i) return (middle(i < 400 and 2 or i < 500 and 3 or 1)) end)

local function tail(i) if i < 500 then return (whose(2)) end; return whose(2) end
support.changes("a level that a tail call took", tail)

local function old(...) return arg.n, arg[1], arg[arg.n] end
support.changes("arg", function(i) if i < 400 then return old(1, 2) elseif i < 500 then return old() end; return old(nil, nil, 3) end)

local sized = setmetatable({ 1, 2 }, { __len = function() return 9 end })
local proxy = newproxy(true)
getmetatable(proxy).__len = function() return 7 end
support.changes("length", function(i) return #(i < 400 and sized or i < 500 and proxy or "abc") end)

local function yes() return true end
local a, b = setmetatable({}, { __eq = yes, __lt = yes }), setmetatable({}, { __eq = yes, __lt = yes })
support.changes("handlers that must be the same", function(i)
  if i == 400 then getmetatable(b).__eq = function() return true end end
  if i == 500 then getmetatable(b).__lt = function() return true end end
  return a == b, a < b
end)

local function pause(i) if i % 450 == 0 then coroutine.yield(i) end end
local lazy = setmetatable({}, { __index = function(_, i) pause(i) end, __add = function(_, i) pause(i) end })
for _, body in ipairs {
  function() for i = 1, 500 do pause(i) end end,
  function() for i = 1, 500 do assert(pcall(pause, i)) end end,
  function() for i = 1, 500 do local _ = lazy[i] end end,
  function() for i = 1, 500 do local _ = lazy + i end end,
  function() for _ in function(_, i) pause(i); return i < 500 and i + 1 or nil end, nil, 1 do end end,
} do print(support.drive(body)) end
