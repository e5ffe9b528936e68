-- __gc: marking, order and resurrection.
-- only: 5.2+
local support = require "support"

collectgarbage("stop")
noted = { __gc = function(object) note(object[1]) end }
function collect(make)
  make()
  collectgarbage()
end

support.cases [=[
collect(function() for i = 1, 4 do setmetatable({ i }, noted) end end)
collect(function() local a, b = { "a" }, { "b" }; setmetatable(b, noted); setmetatable(a, noted); setmetatable(b, noted) end)
collect(function() local m = {}; setmetatable({ "late" }, m); m.__gc = noted.__gc end)
collect(function() local m = { __gc = true }; setmetatable({ "placeholder" }, m); m.__gc = noted.__gc end)
collect(function() setmetatable(setmetatable({ "removed" }, noted), nil) end)
collect(function() local a = setmetatable({ "a" }, noted); a.other = setmetatable({ "b", a }, noted) end)
local live = setmetatable({ "live" }, noted); collectgarbage(); note "dropping"; live = nil; collectgarbage()
local back; collect(function() setmetatable({ { "child" } }, { __gc = function(o) note "once"; back = o end }) end)
  note(back); back = nil; collectgarbage()
local n, m = 0, {}; m.__gc = function(o) n = n + 1; if n < 3 then setmetatable(o, m) end end
  collect(function() setmetatable({}, m) end); for _ = 1, 4 do note(n); collectgarbage() end
local keys, values = setmetatable({}, { __mode = "k" }), setmetatable({}, { __mode = "v" })
  collect(function() local o = setmetatable({}, { __gc = function(o) note(keys[o], values[1]) end }); keys[o], values[1] = "property", o end)
  note(next(keys) ~= nil); collectgarbage(); return next(keys)
collect(function() setmetatable({}, { __gc = function() error("in finalizer", 0) end }) end); return "went on"
collect(function() coroutine.wrap(function() local o = setmetatable({ "in coroutine" }, noted); coroutine.yield() end)() end)
[5.3+] coroutine.wrap(collect)(function() setmetatable({}, { __gc = function() note(coroutine.isyieldable()) end }) end)
local name = os.tmpname(); collect(function() io.open(name, "w"):write("flushed") end)
  for line in io.lines(name) do note(line) end; os.remove(name)
]=]
