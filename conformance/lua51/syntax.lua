-- What 5.1 reads otherwise than later versions, with 5.2 for comparison.
-- only: 5.1-5.2
local support = require "support"

function numbered(form, count, separator)
  local items = {}
  for i = 1, count do items[i] = form:format(i) end
  return table.concat(items, separator)
end

support.cases [===[
local goto = 1; return goto
goto done; ::done::
::label::
;
local a = 1;; return a
while true do break; local a end
while true do break; end; return "left"
break
do return 1; end
local f = print
  ("ambiguous")
local t = { print }; t
  [1] = 2; return t
"\x41", "\z  a", "\q\-\[", "\65\0651"
"\u{41}"
"\300"
[[ [[ ]]
--[[ [[ ]] return 1
[=[ [[ ]] ]=], [[ [=[ ]]
0, -0
-0, 0
0x10, 0xA, 1e2, 0x1p4
0x.8
0x1p-1
3x
1e+
1..2
0xg
local a <const> = 1
x = 1 // 2
x = 1 & 2
x = 1 << 2
x = ~1
local _ENV = { x = 1 }; return x
x = 1 y = 2 return x + y
x = }
x = "a" "b" 1
f(1
for i in 1 2
function a.b:c.d() end
function f(a, 1) end
function f() return ... end
a.b, c() = 1
local function f() end end
loadstring("x = \1", "=n")
loadstring("x = 'a\nb'", "=n")
loadstring("x = [==[ a", "=n")
loadstring("if x then\n\nelse", "=n")
loadstring("local " .. numbered("a%d", 201, ","), "=n")
loadstring("local function f()\nlocal " .. numbered("a%d", 201, ",") .. " end", "=n")
loadstring("local " .. numbered("a%d", 61, ",") .. "\nreturn function() return " .. numbered("a%d", 61, "+") .. " end", "=n")
loadstring("return " .. numbered("%d", 251, ","), "=n")
loadstring("return " .. ("("):rep(300) .. "1" .. (")"):rep(300), "=n")
(select(2, loadstring(numbered("a%d", 300, ",") .. " = 1", "=n")):gsub("19%d", "about 200"))
loadstring("x =", ("n"):rep(100))
loadstring("x =", "=" .. ("n"):rep(100))
loadstring("x =", "@" .. ("d/"):rep(50) .. "file.lua")
loadstring("x =\n\n")
loadstring("error('long')", ("n"):rep(100))()
loadstring("error('long')", "@" .. ("d/"):rep(50) .. "file.lua")()
loadstring("#!shebang\nreturn 1", "=n")
]===]
