-- To-be-closed variables are closed, last first, on every way out.
-- only: 5.4+
local support = require "support"

function closer(name) return setmetatable({}, { __close = function(_, problem) note(name, problem) end }) end

support.cases [=[
do local a <close> = closer "a"; local b <close> = closer "b"; note "body" end; note "after"
local a <close> = nil; local b <close> = false; return "nothing to close"
local a <close> = closer "a"; return note "result", 2, nil
local function f(...) local a <close> = closer "a"; return ... end; return f(1, 2, 3)
local x = 1; local a <close> = setmetatable({}, { __close = function() x = 2 end }); return x
local function g() note(debug.getinfo(1, "t").istailcall) end; local a <close> = closer "a"; return g()
for i = 1, 3 do local a <close> = closer(i); if i == 2 then break end end
for i = 1, 2 do local a <close> = closer(i); goto continue; ::continue:: end
do local a <close> = closer "a"; do local b <close> = closer "b"; goto out end end; ::out:: note "out"
local n = 0; ::again:: do local a <close> = closer(n); n = n + 1; if n < 2 then goto again end end
local n = 0; repeat local a <close> = closer(n); n = n + 1 until note(n == 2)
local a <close> = closer "a"; local b <close> = closer "b"; error("problem", 0)
local a <close> = closer "a"; return nil + 1
xpcall(function() local a <close> = closer "a"; error("e", 0) end, function(e) note "handler"; return e .. "!" end)
for i in next, { 1, 2 }, nil, closer "loop" do note(i) end
for i in next, { 1, 2 }, nil, closer "loop" do break end
for i in next, { 1 }, nil, closer "outer" do for j in next, { 1 }, nil, closer "inner" do return note "result" end end
for i in function() error("iterator", 0) end, nil, nil, closer "loop" do end
for i in next, { 1 }, nil, closer "loop" do goto out end; ::out::
local file = io.tmpfile(); do local f <close> = file end; return io.type(file)
local a <close> = setmetatable({ "self" }, { __close = note })
local n = 0; local c = setmetatable({}, { __close = function() n = n + 1 end })
  for i = 1, 900 do local a <close> = c; if i % 2 == 0 then local b <close> = c end end; return n
]=]
