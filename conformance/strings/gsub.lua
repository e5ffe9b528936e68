-- string.gsub and string.gmatch.
local support = require "support"

support.cases [=[
("hello world"):gsub("o", "0")
("hello world"):gsub("(%w+) (%w+)", "%2 %1 %0 %%")
("abc"):gsub("%w", "%1%1", 2)
("abc"):gsub("", "-")
("abc"):gsub("b*", "-")
("a b"):gsub("%w*", "<%0>")
("aaa"):gsub("^a", "b")
("abc"):gsub("()", "%1")
("abc"):gsub(".", "x", 0), ("abc"):gsub(".", "x", -1), ("abc"):gsub("$", "!")
("abc"):gsub("b", "$& $1 $$ \\1"), ("abc"):gsub("b", 1.5)
("abcd"):gsub(".", { a = "A", b = false, c = 3 })
("ab"):gsub("()", { "one", [3] = "three" })
("ab"):gsub(".", setmetatable({}, { __index = function(_, k) return k:upper() end }))
("a=1, b=2"):gsub("(%w)=(%w)", function(k, v) if k == "a" then return v .. k, "dropped" end end)
("ab cd"):gsub("%a+", function(w) return (w:gsub("%a", function(c) return c:byte() .. "." end)) end)
("ab"):gsub(".", "%2")
("ab"):gsub(".", "%")
("ab"):gsub(".", "%x")
("ab"):gsub("z", "%x")
("ab"):gsub(".", { a = {} })
("ab"):gsub(".", function() return true end)
("ab"):gsub(".")
for w in ("one two"):gmatch("%a+") do note(w) end
for k, v in ("a=1,b="):gmatch("(%w)=(%w*)") do note(k, v) end
for w in ("a,b,,c"):gmatch("[^,]*") do note(w) end
for p in ("ab"):gmatch("()") do note(p) end
for w in ("^a^a"):gmatch("^a") do note(w) end
for w in ("abcd"):gmatch(".", -2) do note(w) end
local f, g = ("ab"):gmatch("."), ("cd"):gmatch("."); return f(), g(), f(), g(), (f()), f()
]=]
