-- string.find and string.match: positions, plain search and anchors.
local support = require "support"

support.grid("{ ('abcabc'):find(a, b) }", { "", "b", "^b", "c$", "()" }, { -10, -2, 0, 2, 3, 6, 7, 8 })

support.cases [=[
("a.b"):find(".", 1, true), ("a+b"):find("+b", 1, true), ("a\0b"):find("\0"), ("abc"):find("abcd", 1, true)
("a(b"):find("(", 1, 0)
("abc"):find("", 4, true), ("abc"):find("", 5, true), (""):find("")
("key = value"):find("(%w+) = (%w+)")
("abc"):match("b", -1), ("abc"):match(".", -1), ("abc"):match("^b", 2), ("abc"):match("", 4), ("abc"):match("", 5)
("a^b$c"):match("a^b$c"), ("a$"):match("a$$"), ("^a"):match("^^a"), ("a\n"):match("a$"), ("a\nb"):match("^b")
("a]b"):find("]"), ("a)b"):find("%)"), ("a{2}|b\\"):match("a{2}|b\\"), ("a\nb"):match("a.b")
string.find(12345, 34)
("x"):find()
("x"):find("x", 1.5)
]=]
