-- Numbers as text and text as numbers, where no number is an integer.
-- only: 5.1-5.2
local support = require "support"

for _, value in ipairs {
  0, support.negativeZero, 1, -7, 6 / 2, 2 ^ 31, 99999999999999, 1e14, 1e14 + 1, -1e14, 123456789012345, 999999999999999, 1e15,
  2 ^ 53 - 1, 2 ^ 53, 2 ^ 63, 1e100, 99999999999999.5, 0.1, 1 / 3, 1e-4, 1e-5, 5e-324, 1 / 0, -1 / 0,
} do
  io.write(value, " ")
  print(value, tostring(value), value .. "", ("%s"):format(value), table.concat { value }, (("x"):gsub("x", value)), string.len(value))
end

local values = { "10", "0x10", "1e1", " 2.5 ", "-0", "9007199254740993", "x", "", 3, 0.5 }
for _, operator in ipairs { "+", "*", "/", "%", "^", ".." } do support.grid("a " .. operator .. " b", values, { "2", -1, "x" }) end
support.grid("a:format(b)", { "%d", "%5.3d", "%i", "%u", "%x", "%o", "%c", "%.0f", "%g", "%s", "%q" }, { 0, 65, 65.5, 66.5, 3.99, -3.99, -0.5, -1, 2 ^ 53, "7.9" })

support.cases [=[
-"2", -"0", "2" ^ "3", "9223372036854775807" + 1, "1" % "0", "0x7fffffffffffffff" + 0, "0x1p4" + 0
"a" + 1
local s = "a"; return 1 - s
local s = "a"; return -s
"1" + {}
nil * "1"
getmetatable("").__add
"inf" + 0
"nan" + 0
"1\0" + 0
tonumber("-0"), tonumber("0x"), tonumber("1e"), tonumber("0x1ffffffffffffffff"), tonumber("-0x10"), tonumber("infinity")
tonumber("10", 10), tonumber("1.5", 10), tonumber("1e1", 10), tonumber("0x10", 16), tonumber("0x10", 10), tonumber("-0", 2)
tonumber(10, 16), tonumber(11, 2.9)
tonumber("-ff", 16), tonumber("ffffffffffffffff", 16), tonumber("20000000000001", 16), tonumber(("z"):rep(20), 36)
("%d"):format(2 ^ 62), ("%x"):format(2 ^ 63), ("%d"):format(-2 ^ 62)
[5.2] ("%d"):format(2 ^ 63)
[5.2] ("%x"):format(2 ^ 64)
[5.2] ("%d"):format(0 / 0)
[5.2] ("%x"):format(-1)
local t = { [1] = "one", [2 ^ 53] = "far", [0] = "zero" }; return t[1.0], t[2 ^ 53 + 1], t[-1 / math.huge], t["1"], t[3 / 3]
local t = {}; t[2 ^ 31], t[2 ^ 63], t[1e100], t[0.5] = 1, 2, 3, 4; return t
error(12)
error(1.5, 0)
error(1e15, 0)
]=]
