-- tonumber, with and without a base.
local support = require "support"

support.cases [=[
tonumber("10"), tonumber("10."), tonumber(" \t\n\v\f\r10\n"), tonumber("+5"), tonumber("-0"), tonumber("-0.0")
tonumber("0x10"), tonumber("-0x10"), tonumber("0x.1"), tonumber("0x1p-2"), tonumber("1e1"), tonumber(".5e+1")
tonumber("9223372036854775807"), tonumber("9223372036854775808"), tonumber("-9223372036854775808")
tonumber("-9223372036854775809"), tonumber("0x1ffffffffffffffff"), tonumber("1e999"), tonumber("9007199254740993")
tonumber(""), tonumber(" "), tonumber("."), tonumber("e1"), tonumber("1e"), tonumber("0x"), tonumber("- 1")
tonumber("inf"), tonumber("nan"), tonumber("Infinity"), tonumber("0b1"), tonumber("0o7"), tonumber("1n")
tonumber("1 2"), tonumber("1\0"), tonumber("\1601"), tonumber("1,5"), tonumber("--1"), tonumber("1f")
tonumber(("0"):rep(300) .. "1"), tonumber("0." .. ("3"):rep(150))
tonumber(5), tonumber(5.0), tonumber(nil), tonumber({}), tonumber(true)
tonumber()
tonumber("101", 2), tonumber("zz", 36), tonumber("Ff", 16), tonumber(" -7 ", 8), tonumber("+7", 8)
tonumber("2", 2), tonumber("1.0", 10), tonumber("", 10), tonumber("0x10", 16), tonumber("1\0", 10)
tonumber("ffffffffffffffff", 16), tonumber("10000000000000001", 16), tonumber("7fffffffffffffff", 16.0)
tonumber(10, 16)
tonumber("1", 1)
tonumber("1", 37)
]=]
