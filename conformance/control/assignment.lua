-- Multiple assignment evaluates everything before it assigns.
local support = require "support"

support.cases [=[
local a, b, c = 1, 2, 3; a, b, c = b, c, a; return a, b, c
local a, b, c = (function() return 1, 2 end)(); return a, b, c
local a, b = note(1), note(2), note(3); return a, b
local a, b, c = table.unpack { 1, 2, 3 }, 10; return a, b, c
local i, t = 1, {}; i, t[i] = i + 1, "x"; return i, t
local i, t = 1, {}; t[i], i = "x", i + 1; return i, t
local t = {}; local old = t; t.x, t = 1, {}; return old, t
local t = {}; local function f() t.x, t = 1, 2 end; local old = t; f(); return old, t
local t = { 1, 2 }; t[1], t[2] = t[2], t[1]; return t
local x = 1; local x, y = x + 1, x; do local x = 10 end; return x, y
local a = { b = { c = 1 } }; a.b.c, a.b = 2, a.b.c; return a
local x = 1; local function bump() x = x + 1; return x end; return x + bump(), x .. bump(), x
one, two = 1; return one, two
f() = 1
(a) = 1
]=]
