-- string.format for integers, strings and literals.
local support = require "support"

local formats = { "%d", "%5d", "%-5d|", "%05d", "%+d", "% d", "%.3d", "%8.3d", "%.0d", "%i", "%u", "%x", "%#X", "%08x", "%o", "%#o" }
support.grid("a:format(b)", formats, { 0, 42, -42, 3.0, "16", 0x20000000000000, math.maxinteger, math.mininteger })

support.cases [=[
("%s %s %s %s"):format(nil, true, 1.0, "x"), ("%5s|%-5s|%.2s|%5.1s|%.0s"):format("a", "b", "cde", "fg", "h")
("%s|%5s"):format(setmetatable({}, { __tostring = function() return "obj" end }), ("x"):rep(7))
("%c%c%3c%-3c|"):format(0, 255, 65, 66), ("100%%"):format(), ("a\0%s"):format("b\0c"), ("x"):format(1, 2)
#("%99d"):format(1), #("%-10s"):format(("x"):rep(200))
("%q"):format('a"b\\c\nd\r\0e\0001\127\200')
[5.3+] ("%q %q %q %q"):format(1, math.mininteger, 0.5, -0.0)
("%q %q %q %q %q"):format(1 / 0, -1 / 0, nil, true, 1e100)
local s = ""; for i = 0, 255 do s = s .. string.char(i) .. "1" end; return load("return " .. ("%q"):format(s))() == s
("%q"):format({})
("%10q"):format("x")
("%10s"):format("a\0b")
("%d"):format(1.5)
("%d"):format("x")
("%d"):format()
("%s %s"):format(1)
("%y"):format(1)
("%"):format(1)
("%100d"):format(1)
("%.100f"):format(1)
("%ld"):format(1)
("%#d"):format(1)
("%0s"):format("x")
("%p %10p|"):format(1, nil)
local t = {}; return ("%p"):format(t) == tostring(t):sub(8), ("%p"):format(t) ~= ("%p"):format({})
]=]
