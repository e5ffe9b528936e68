-- Named vararg tables, whether they are made or only seem to be.
-- only: 5.5
local support = require "support"

support.cases [=[
(function(...t) return t end)()
(function(...t) return t end)(1, nil, 3, nil)
(function(a, b, ...t) return a, b, t, ... end)(1, 2, 3)
(function(... t) return t.n, t[1], t[2], t[3], t[0], t[-1], t.x end)("a", "b")
(function(...t) for _, k in ipairs { 1.0, 1.5, "1", "n", true, 1 << 40, t.n } do note(t[k]) end; return t[nil], t[0 / 0] end)("a", "b")
(function(...t) t[1] = "changed"; return ... end)("a", "b")
(function(...t) t.n = 1; return ... end)("a", "b")
(function(...t) t.n, t[4] = 4, "d"; return select("#", ...), ... end)("a")
(function(...t) t.n = 0; local a, b = ...; return a, b, (...) end)("a")
(function(...t) table.insert(t, 1, "first"); return { ... }, #t end)("a", "b")
(function(...t) t.n = nil; return ... end)("a")
(function(...t) t.n = -1; return ... end)("a")
(function(...t) t.n = 1.0; return ... end)("a")
(function(...t) t.n = "1"; return ... end)("a")
(function(...t) t.n = 1 << 40; return ... end)("a")
(function(...t) t.n = 1e7 // 1 | 0; return ... end)("a")
(function(...t) setmetatable(t, { __index = function() return "meta" end }); t.n = 2; return t[2], ... end)("a")
(function(...t) return function() return t.n, t[1] end end)("captured")()
(function(...t) local function set() t[1] = "inner" end; set(); return ... end)("a")
(function(...t) return #t, type(t) end)(1, 2)
(function(...t) return t[1]:upper(), t[2](3) end)("a", math.abs)
(function(...t) return t[2].x end)(1)
(function(...t) return t.x.y end)(1)
(function(...t) return t.n() end)(1)
(function(...t) return t:missing() end)(1)
(function(..._ENV) return n end)(1, 2)
local function f(...t) return t end; return f() == f()
local o = {}; function o:m(...rest) return self == o, rest.n end; return o:m(1, 2)
function f(...t) t = 1 end
function f(...t) return function() t = 1 end end
function f(...t, a) end
function f(...1) end
function f(...t <const>) end
local function f(a, ...t) note(debug.getlocal(1, 2)); note(debug.getlocal(1, -1)); return t[1] end; return f(1, 2)
local function f(a, ...t) note(debug.getlocal(1, 2)); note(debug.getlocal(1, -1)); return t end; return f(1, 2)
local function f(a, ...) local b = 3; note(debug.getlocal(1, 2)); note(debug.getlocal(1, 3)) end; f(1, 2)
debug.getinfo(function(a, ...t) return t end, "u"), debug.getlocal(function(a, ...t) end, 2)
load(string.dump(function(...t) t[1] = t.n; return ... end, true))("a", "b")
coroutine.wrap(function(...t) t[1] = coroutine.isyieldable(); return ... end)(1, 2)
local function f(n, ...t) if n == 0 then return t end; t[t.n + 1], t.n = n, t.n + 1; return f(n - 1, ...) end; return f(3)
(function(...t) return t.n, t[100000] end)(table.unpack({ [100000] = "last" }, 1, 100000))
]=]

local function sum(...values)
  local total = 0
  for i = 1, values.n do total = total + values[i] end
  return total
end
support.changes("hot, without a table", function(i)
  if i < 400 then return sum(1, 2, 3) elseif i < 450 then return sum() elseif i < 500 then return sum(0.5, 1) end
  return sum(1, nil)
end)

local keys = { [400] = "n", [420] = 2.0, [440] = 3, [460] = 0, [480] = "1" }
local function pick(key, ...values) return values[key] end
support.changes("hot keys", function(i) return pick(keys[i] or 1, "a", "b") end)

local function cut(count, ...values)
  values.n = count
  return ...
end
support.changes("hot, with a table", function(i) return cut(i < 400 and 2 or i < 450 and 3 or i < 500 and 0 or 0.5, "a", "b") end)
