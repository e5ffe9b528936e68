-- Read-only loop variables, chains of __call, nil as an error, and closing.
-- only: 5.5
local support = require "support"

drive = support.drive
function chain(length)
  local callable = function(...) return select("#", ...), debug.getinfo(1, "t").extraargs end
  for _ = 1, length do callable = setmetatable({}, { __call = callable }) end
  return callable
end
function closer(f) return setmetatable({}, { __close = f }) end
function noting(name) return closer(function(_, ...) note(name, ...) end) end

support.cases [=[
for i = 1, 2 do i = 3 end
for k, v in pairs {} do k = 1 end
for k, v in ipairs { 1 } do v = v + 1; note(v) end
for i = 1, 2 do local function f() i = 1 end end
for i = 1, 2 do local i = i * 2; i = i + 1; note(i) end
for i = 1, 1 do for n = 1, 4 do note((debug.getlocal(1, n))) end end
for k in next, { 1 } do for n = 1, 5 do note((debug.getlocal(1, n))) end end
note(chain(1)("a")); note(chain(3)())
chain(15)()
chain(16)()
pcall(chain(15))
pcall(chain(16))
local f = chain(3); local function tail() return f(1) end; return tail()
local t = {}; setmetatable(t, { __call = t }); t()
setmetatable({}, { __add = chain(2) }) + 1
error()
error(nil, 2)
pcall(error)
xpcall(error, function(e) return type(e) end)
xpcall(error, function() end, "x")
assert(false, nil)
coroutine.resume(coroutine.create(error))
coroutine.wrap(error)()
local a <close> = noting "a"; error()
local a <close> = noting "a"
local a <close> = noting "a"; local b <close> = closer(function() error() end)
local co = coroutine.create(function() local a <close> = noting "a"; coroutine.yield() end); coroutine.resume(co); return coroutine.close(co)
drive(function() local a <close> = noting "a"; coroutine.close(); note "not reached" end)
drive(function() coroutine.yield(1); coroutine.close(coroutine.running()); note "not reached" end)
drive(function() local a <close> = noting "a"; pcall(function() local b <close> = noting "b"; coroutine.close() end); note "not reached" end)
drive(function() local a <close> = noting "a"; local b <close> = closer(function() error("late", 0) end); pcall(coroutine.close) end)
drive(function() local a <close> = closer(function() coroutine.yield() end); coroutine.close() end)
drive(function() string.gsub("x", ".", function() coroutine.close() end); note "not reached" end)
drive(function() local a <close> = closer(function() note "closing"; coroutine.close() end); coroutine.close() end)
select("#", coroutine.wrap(function() coroutine.close() end)())
coroutine.close()
coroutine.close(nil)
drive(function() local outer = coroutine.running(); return coroutine.wrap(function() return pcall(coroutine.close, outer) end)() end)
for k in pairs(setmetatable({}, { __pairs = function() return next, { 1 }, nil, noting "fourth" end })) do note(k) end
select("#", pairs {})
::a:: do ::a:: end
do goto a end; local x; ::a:: print(x)
break
local t = {}; t:missing()
local t = setmetatable({}, { __index = function() return 1 end }); t:number()
load("return " .. ("1, "):rep(255) .. "1", "=n")
load("local a" .. (", a"):rep(200), "=n")
]=]
