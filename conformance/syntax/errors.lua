-- Syntax errors and the compiler's limits.
local support = require "support"

support.cases [=[
x = = 1
x = (1
x = { 1, 2
x = { [1] 2 }
if x then
if x
  y = 1 end
for i = 1 do end
for i, j do end
while true do
  x = 1
repeat
function f(a,) end
function f(..., a) end
function a:b.c() end
local 1
local function() end
return 1; x = 2
x
x.y:z = 1
x = a @ b
x = 1 != 2
end
goto = 1
load("x = \1", "=n")
load("x = \200", "=n")
load("local a" .. (", a"):rep(200), "=n")
load("f(" .. ("1, "):rep(260) .. "1)", "=n")
load("local a" .. (", a"):rep(199) .. "; return 200")()
;;; return ";";
]=]
