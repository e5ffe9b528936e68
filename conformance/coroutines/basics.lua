-- Creating, resuming and inspecting coroutines.
local support = require "support"

drive = support.drive

support.cases [=[
drive(function(...) note(...); note(coroutine.yield()); note(coroutine.yield(1, nil)); return nil, 2 end, "a", nil)
drive(function() for i = 1, 3 do coroutine.yield(i + 0.0) end end)
drive(function() coroutine.yield(1); error("failed") end)
drive(function() error({ 1 }) end)
drive(coroutine.yield, "direct"), drive(math.max, 1, 2), drive(pcall, coroutine.yield, 5)
local co; co = coroutine.create(function() note(coroutine.status(co), coroutine.running() == co)
  coroutine.wrap(function() note(coroutine.status(co), coroutine.resume(co)) end)(); note(coroutine.resume(co)); coroutine.yield() end)
  for _ = 1, 2 do note(coroutine.status(co)); coroutine.resume(co) end; return coroutine.status(co), coroutine.resume(co)
local co = coroutine.create(error); coroutine.resume(co); return coroutine.status(co), coroutine.resume(co)
coroutine.running()
coroutine.wrap(coroutine.running)()
[5.3+] coroutine.isyieldable(), coroutine.wrap(coroutine.isyieldable)()
coroutine.yield()
local f = coroutine.wrap(function() end); f(); f()
coroutine.wrap(function() error("inside") end)()
coroutine.wrap(function() error({ "object" }) end)()
local f; f = coroutine.wrap(function() f() end); f()
select("#", coroutine.wrap(function(...) coroutine.yield(...) end)(table.unpack({}, 1, 500)))
local function stage(source) return coroutine.wrap(function() for v in source do coroutine.yield(v * 2) end end) end
  local source = coroutine.wrap(function() for i = 1, 3 do coroutine.yield(i) end end)
  for _ = 1, 40 do source = stage(source) end; for v in source do note(v) end
coroutine.create()
coroutine.status(nil)
coroutine.wrap(1)
]=]
