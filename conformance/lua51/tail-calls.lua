-- In 5.1 each tail call leaves a level of its own, in tracebacks, getinfo, error levels and hooks.
-- only: 5.1
local support = require "support"

function down(n, f, ...) if n == 0 then return f(...) end; return down(n - 1, f, ...) end
function events(f)
  local seen, thread = {}, coroutine.create(f)
  debug.sethook(thread, function(event) seen[#seen + 1] = event .. " " .. debug.getinfo(2, "S").what end, "cr")
  coroutine.resume(thread)
  return table.concat(seen, ", ")
end

support.cases [=[
(down(0, function() return (debug.getinfo(2)) end))
(down(0, function() return (debug.getinfo(1, "n")) end))
(down(2, function() for level = 1, 6 do note(debug.getinfo(level, "S").what) end end))
(down(0, function() return debug.getinfo(2, "fL"), debug.getlocal(2, 1), debug.setlocal(2, 1, 0) end))
(down(0, function() error("blame", 2) end))
(down(0, function() error("blame", 3) end))
(down(1, function() error("blame", 4) end))
(down(0, error, "a library function is called in place"))
(down(0, string.rep))
(down(0, function() return (debug.getinfo(1, "t")) end))
events(function() down(2, function() end) end)
events(function() down(1, math.abs, 1) end)
events(function() return down(0, function() end) end)
events(function() pcall(down, 1, function() error() end) end)
local co = coroutine.create(down); coroutine.resume(co, 2, function() coroutine.yield() end)
  for level = 0, 5 do note((debug.getinfo(co, level, "S") or {}).what) end
]=]

for _, depth in ipairs { 0, 2, 18, 19, 20, 21, 100 } do
  local thread = coroutine.create(function() down(depth, function() error("failed") end) end)
  print(debug.traceback(thread, (select(2, coroutine.resume(thread)))))
end
