-- Tracebacks.
local support = require "support"

local function trace(f, ...)
  local thread = coroutine.create(f)
  local _, message = coroutine.resume(thread, ...)
  print(debug.traceback(thread, message))
end

local object = {}
local function fail() error("failed") end
function object.field() fail() end
function object:method() self.field() end
function global() object:method() end
trace(function() global() end)

local function tail() return fail() end
trace(function() tail() end)
trace(function() return setmetatable({}, { __index = function() fail() end }).x end)
trace(function() return setmetatable({}, { __add = function() fail() end }) + 1 end)
trace(function() for _ in function() fail() end do end end)
trace(function() table.sort({ 1, 2 }, function() fail() end) end)
trace(function() string.gsub("x", ".", function() fail() end) end)
trace(function() pcall(function() coroutine.yield("suspended") end) end)
trace(function() local t = {}; t.x.y = 1 end)
trace(function() ("x"):rep({}) end)
trace(function() load("local f = ...; f()", "=loaded")(fail) end)
trace(function() return "finished" end)

local function recurse(n)
  if n == 0 then fail() end
  recurse(n - 1)
end
trace(recurse, 18)
trace(recurse, 19)
trace(recurse, 20)
trace(recurse, 500)

coroutine.wrap(function()
  print(select(2, xpcall(global, debug.traceback)))
  print(debug.traceback())
  print(debug.traceback("level 0", 0))
  print(debug.traceback("level 2", 2))
  print(debug.traceback(12))
  support.show(debug.traceback({ "untouched" }), debug.traceback(false))
end)()
print(debug.traceback("main chunk"))
