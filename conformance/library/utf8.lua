-- The utf8 library.
-- only: 5.3+
local support = require "support"

text = "a\u{e9}\u{20ac}\u{1f319}"
support.grid("utf8.offset(text, a, b)", { -5, -2, -1, 0, 1, 2, 4, 5, 6 }, { 1, 2, 3, 4, 7, 11, 12, -1, -4 })
support.grid("{ utf8.len(text, a, b) }", { 0, 1, 2, 3, 11, 12, -4 }, { -1, 0, 2, 10, 11 })

support.cases [=[
utf8.char(), utf8.char(0, 0x7f, 0x80, 0x7ff, 0x800, 0xffff, 0x10000, 0x10ffff), utf8.charpattern
utf8.char(0x7fffffff)
utf8.char(-1)
utf8.codepoint(text, 1, -1)
utf8.codepoint(text, 4), utf8.codepoint(text, 5, 4)
utf8.codepoint(text, 3)
utf8.codepoint(text, 1, 11)
utf8.codepoint(text, -20)
for p, c in utf8.codes(text) do note(p, c) end
for p, c in utf8.codes("a\255") do note(p, c) end
for c in text:gmatch(utf8.charpattern) do note(#c) end
for _, s in ipairs { "", "\128", "a\192\128", "\224\128\128", "\226\130", "\237\160\128", "\244\144\128\128", "\254" } do note(utf8.len(s)) end
utf8.len("\237\160\128\253\191\191\191\191\191", 1, -1, true)
utf8.codepoint("\253\191\191\191\191\191", 1, 1, true)
utf8.offset(text, 3), utf8.offset(text, -1), utf8.offset("", 0), utf8.offset("", 2)
]=]
