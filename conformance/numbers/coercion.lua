-- Strings in arithmetic, and numbers where strings are expected.
-- only: 5.3+
local support = require "support"

local values = { "10", "0x10", "1e1", " 2.5 ", "x", 3, 2.0 }
for _, operator in ipairs { "+", "*", "/", "//", "%", "|", "<<", ".." } do support.grid("a " .. operator .. " b", values) end

support.cases [=[
-"2", -"2.0", "2" ^ "3", "9223372036854775807" + 1
~"0", "0xffffffffffffffff" | 0
"a" + 1
local s = "a"; return 1 - s
local s = "a"; return -s
"1" + {}
nil * "1"
"1.5" | 0
"a" | 0
"1" // "0"
"1" % "0"
string.len(123), string.rep(1, 2), string.upper(1e100), ("x"):rep("2"), ("abc"):sub("2", 2.0)
math.floor("2.5"), math.abs("-3"), math.sqrt("4"), select("2", "a", "b")
("x"):rep(1.5)
("x"):rep("1.5")
("x"):rep("many")
for i = "1", 2 do note(i) end
for i = 1, "2" do note(i) end
for i = 1, 2, "1" do note(i) end
]=]
