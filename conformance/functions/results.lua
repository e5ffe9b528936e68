-- Arguments and results are adjusted to what is wanted.
local support = require "support"

support.cases [=[
function none() end; function one() return nil end; function three() return 1, 2.0, "3" end
none()
(none())
one()
three(), three()
(three())
none(), none()
{ three(), three() }, { none() }, { (three()) }, { three(), x = 1 }
local a, b, c, d = three(); return d, c, b, a
local function f(a, b, c) return c, b, a end; return f(), f(1), f(1, 2, 3, 4)
local function f(a, b, c, d, e, g, h, i, j, k, l) return l, k, a end; return f(1, 2, 3, 4, 5, 6, 7, 8, three())
local function f(a, a) return a end; return f(1, 2)
local function f() local a, b = three(); local c = three(); return a, b, c, three() end; return f()
type(none())
type((none()))
tostring(one()), select("#", pcall(none)), select("#", pcall(one))
type "s", type [[s]], type {}, ("x"):rep(2):upper():len()
local function f(n) if n == 0 then return end; return n, f(n - 1) end; return f(5)
]=]
