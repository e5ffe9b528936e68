-- Call, return, line and count hooks.
local support = require "support"

function lines(f)
  local seen = {}
  debug.sethook(function(_, line)
    if debug.getinfo(2, "S").source == "=case" then seen[#seen + 1] = line end
  end, "l")
  f()
  debug.sethook()
  return seen
end

function events(f)
  local seen, thread = {}, coroutine.create(f)
  debug.sethook(thread, function(event) seen[#seen + 1] = event .. " " .. (debug.getinfo(2, "n").name or "?") end, "cr")
  repeat coroutine.resume(thread) until coroutine.status(thread) == "dead"
  return table.concat(seen, ", ")
end

support.cases [=[
lines(function()
  local a = 1
  if a == 2 then
  a = 3
  else
  a = 4
  end
  end)
lines(function()
  for i = 1, 2 do
  local a = i
  end
  for _ in pairs { 1 } do
  local b
  end
  end)
lines(function() for i = 1, 3 do local a end end)
lines(function()
  local n = 0
  while n < 2 do
  n = n + 1
  end
  repeat
  n = n - 1
  until n == 0
  end)
local function g()
  return 1
  end; return lines(function()
  local a = g() + g()
  end)
events(function() local function f() math.abs(1) end; f() end)
[5.2+] events(function() local function g() end; local function f() return g() end; f() end)
[5.1] (events(function() local function g() end; local function f() return g() end; f() end):gsub(" [fg?]", ""))
events(function() pcall(error); coroutine.yield() end)
events(function() local _ = setmetatable({}, { __index = function() end }).x; for _ in ipairs { 1 } do end end)
local f = function() end; debug.sethook(f, "lrc", 7); local g, mask, count = debug.gethook(); debug.sethook(); return f == g, mask, count
debug.gethook()
local n = 0; debug.sethook(function() n = n + 1 end, "", 100); for _ = 1, 10000 do end; debug.sethook(); return n >= 95 and n <= 115
local co = coroutine.create(function() while true do end end); debug.sethook(co, function() error("stopped", 0) end, "", 5000)
  return coroutine.resume(co)
local co = coroutine.create(function() local a end); debug.sethook(co, function() coroutine.yield() end, "l"); return coroutine.resume(co)
local info; debug.sethook(function() info = info or debug.getinfo(1, "n") end, "c"); type(1); debug.sethook(); return info
]=]
