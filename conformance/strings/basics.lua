-- The simple string functions.
local support = require "support"

local positions = { math.mininteger or -2 ^ 53, -6, -5, -2, 0, 1, 3, 5, 6, 0x100000000, math.maxinteger }
support.grid("('hello'):sub(a, b)", positions)
support.grid("select('#', ('hello'):byte(a, b))", positions)

support.cases [=[
("hello"):sub(2), ("hello"):sub(-2), ("hello"):sub(2, nil), (""):sub(1)
("hello"):byte(), ("hello"):byte(-1), ("\0\255"):byte(1, 2)
("hello"):byte(0)
("hello"):byte(6)
string.char(), string.char(0, 65, 255), string.char(65.0, "66")
string.char(256)
string.char(-1)
("aB1\0\223\228\255\181"):upper(), ("aB1\0\196\215"):lower(), ("a\0\200b"):reverse(), (""):reverse(), ("\0\0"):len()
("ab"):rep(3), ("ab"):rep(3, ", "), ("ab"):rep(1, "x"), ("ab"):rep(0, "x"), ("ab"):rep(-1), (""):rep(3, "-"), #(""):rep(1000)
[5.3+] ("ab"):rep(math.maxinteger)
("x"):sub()
string.len({})
]=]
