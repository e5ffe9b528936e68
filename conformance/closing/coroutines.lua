-- Closing methods that yield, and coroutine.close.
-- only: 5.4+
local support = require "support"

drive = support.drive
function closer(name) return setmetatable({}, { __close = function(_, problem) note(name, problem) end }) end
function yielder(name) return setmetatable({}, { __close = function(_, problem) coroutine.yield(name, problem) end }) end
function suspended(f)
  local thread = coroutine.create(f)
  note(coroutine.resume(thread))
  return thread
end

support.cases [=[
drive(function() do local a <close> = yielder "a"; local b <close> = yielder "b" end; return "end" end)
drive(function(...) local a <close> = yielder "a"; local b <close> = yielder "b"; return ... end, 1, nil, 3)
drive(function() for _ in next, { 1 }, nil, yielder "loop" do break end; return "end" end)
drive(function() return pcall(function() local a <close> = yielder "a"; local b <close> = yielder "b"; error("e", 0) end) end)
drive(function() return pcall(function() local a <close> = yielder "a"
  local b <close> = setmetatable({}, { __close = function() coroutine.yield "b"; error("late", 0) end }); return 1 end) end)
local co = suspended(function() local a <close> = closer "a"; pcall(function() local b <close> = closer "b"; coroutine.yield() end) end)
  return coroutine.close(co), coroutine.status(co), coroutine.resume(co)
local co = suspended(function() local a <close> = closer "a"; error("e", 0) end); note "still open"; note(coroutine.close(co))
  return coroutine.close(co)
local co = suspended(function() local a <close> = closer "a"
  local b <close> = setmetatable({}, { __close = function() error("from b", 0) end }); coroutine.yield() end); return coroutine.close(co)
coroutine.close(suspended(function() local a <close> = yielder "a"; coroutine.yield() end))
coroutine.wrap(function() local a <close> = closer "a"; error({ "e" }) end)()
coroutine.close(coroutine.create(print)), coroutine.close(suspended(function() end))
coroutine.close(coroutine.running())
local main = coroutine.running(); return coroutine.wrap(function() return pcall(coroutine.close, main) end)()
suspended(function() local a <close> = closer "never"; coroutine.yield() end); collectgarbage()
]=]
