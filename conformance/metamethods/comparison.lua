-- Equality and order events.
local support = require "support"

local meta = {}
for _, name in ipairs { "eq", "lt", "le" } do
  meta["__" .. name] = function(a, b)
    note(name, a, b)
    return answer
  end
end
a, b = setmetatable({ "a" }, meta), setmetatable({ "b" }, meta)

support.cases [=[
answer = 0; return a == b, a ~= b, a < b, a <= b, a > b, a >= b
answer = nil; return a == b, a ~= b, a < b, a >= b
answer = true; return a == a, a == 1, a == "a", a == nil, a == io.stdout, rawequal(a, b)
a == {}, {} == a
a < 1, 1 < a, a <= 2.0, a > 1.5, 3 >= a, a < "s", nil < a
({ [a] = 1 })[b]
if a < b then note "taken" end; if not (a == b) then note "skipped" end
local m = { __lt = function(x, y) note(x, y); return x[1] < y[1] end }
  local x, y = setmetatable({ 1 }, m), setmetatable({ 2 }, m); return x <= y, x >= y, x <= x
local x = setmetatable({}, { __le = function() return true end }); return x < x
local m = {}; local x, y = setmetatable({}, m), setmetatable({}, m); note(x == y); m.__eq = function() return 1 end; return x == y
getmetatable(io.stdout).__eq = function() return true end; note(io.stdout == io.stderr); getmetatable(io.stdout).__eq = nil
]=]
