-- Variable arguments.
local support = require "support"

support.cases [=[
function all(...) return ... end; function count(...) return select("#", ...) end
count(), count(nil), count(nil, nil), count(all()), count((all())), count(all(1, 2), all(1, 2))
all(1, nil, 3, nil)
(function(a, b, ...) return a, b, count(...), ... end)(1)
(function(a, ...) a = 0; local b, c = ...; return a, b, c, (...) end)(1, 2)
(function(...) return { ... }, { ..., "x" }, { "x", ... }, { n = ... } end)(1, 2, 3)
[5.2+] (function(...) return #{ ... }, table.pack(...) end)(1, nil, 3)
(function(...) return ... + 1, ... .. "s", not ..., -... end)(2, 3)
(function(...) local t = { ... }; t[1] = "changed"; return ... end)("kept")
(function(...) return arg == _G.arg end)()
select(2, "a", "b", "c")
select(-1, "a", "b", "c"), select(-3, "a", "b", "c")
select(4, "a", "b", "c")
[5.3+] select(math.maxinteger, "a")
select(0, "a")
select(-2, "a")
select(1.5, "a")
select()
count(table.unpack({}, 1, 300)), (select(300, string.byte(("x"):rep(300), 1, -1)))
local function reverse(a, ...) if a then local t = { reverse(...) }; t[#t + 1] = a; return table.unpack(t) end end
  return reverse(1, 2, 3, 4)
load("return ...")(1, 2)
function outer(...) return function() return ... end end
]=]
