-- Run-time errors name the variable at fault.
local support = require "support"

support.cases [=[
missing.x = 1
return missing.x
missing()
local a; a()
local a = {}; a.b.c = 1
local a = { b = {} }; return a.b.c.d
local a = {}; a:method()
local a; a:method()
local a = {}; return a[1][2]
local a, k = {}, "key"; return a[k].x
local a = {}; return a[1.5].x
local up; return (function() return up.x end)()
local up = {}; return (function() return up.x.y end)()
local up; (function() up() end)()
local a = {}; return a + 1
local a, b = 1; return a * b
return 2 ^ missing
local a = { n = true }; return -a.n
local a = {}; return "x" .. a
local a; return a .. "x" .. "y"
local a = {}; return "x" .. a.b .. "y"
local a = true; return #a
[5.3+] local a, b = 1, 2.5; return a | b
local a, b = {}, {}; return a < b
local a; return a >= 1
("text")()
(missing or other)()
local a = {}; return (a.x and a.y).z
local function f() end; f()()
local function f() end; return f().x
[5.2+] local _ENV = { t = {} }; return t.x.y, z.w
[5.2+] local _ENV = {}; return z.w
do local gone = 1 end; local here; return here.x
local a = {}; return a["a name that is longer than the forty bytes of a short string"].x
string.missing()
("x"):missing()
]=]
