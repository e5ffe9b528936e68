-- A vararg function that does not use `...` gets its extra arguments in the table `arg`.
-- only: 5.1
local support = require "support"

support.cases [=[
(function(...) return arg end)()
(function(...) return arg end)(1, nil, 3, nil)
(function(a, b, ...) return a, b, arg end)(1)
(function(a, ...) return a, arg, #arg, unpack(arg) end)(1, 2, 3)
(function(...) return arg, ... end)(1, 2)
(function(...) local first = arg; if false then return ... end; return first end)(1)
(function(...) return (function() return arg end)() end)("from outside")
(function(...) return (function(...) return ... end)(arg) end)("inner dots")
(function(...) arg = "assigned"; return arg end)(), type(arg)
(function(arg, ...) return arg end)("parameter", "extra")
(function() return arg == _G.arg end)(), arg == _G.arg
local function f(...) return arg end; return f() == f()
local o = {}; function o:m(...) return self == o, arg end; return o:m(1)
local function f(a, ...) note(debug.getlocal(1, 2)) end; f(1, 2)
local function f(a, ...) note(debug.getlocal(1, 2)); return ... end; f(1, 2)
local function f(n, ...) if n == 0 then return arg end; return f(n - 1, n, unpack(arg)) end; return f(3)
loadstring(string.dump(function(...) return arg end))("dumped")
coroutine.wrap(function(...) coroutine.yield(arg) end)(1, 2)
(function(...) return arg.n end)(unpack({}, 1, 5000))
(function(...) return arg.x.y end)()
]=]
