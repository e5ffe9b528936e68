-- table.create, floats that read back, the collector's parameters and utf8.offset.
-- only: 5.5
local support = require "support"

for _, value in ipairs {
  0.1, 0.1 + 0.2, 1 / 3, 100 / 3, math.pi, 1e14, 1e15, 1e15 + 0.5, 1e16, 123456789012345.0, 1234567890123456.0, 2.0 ^ 53, 2.0 ^ 63, -0.0,
  1e22, 1e23, 1e100, 1e-4, 1e-5, 1.1, 2.675, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 0.1 + 0.7, 1 / 0,
} do
  io.write(value, " ")
  print(value, value .. "", ("%s"):format(value), table.concat { value }, tonumber(tostring(value)) == value)
end

local lengths = 0
for i = 1, 900 do lengths = lengths + #tostring(i / 7) + #(i * 0.1 .. "") end
print(lengths)

text = "a\u{e9}\u{20ac}\u{1f319}"
support.grid("{ utf8.offset(text, a, b) }", { -2, -1, 0, 1, 2, 4, 5, 6 }, { 1, 2, 3, 4, 7, 10, 11 })

support.cases [=[
table.create(0), table.create(10), #table.create(10, 10), next(table.create(0, 4))
local t = table.create(4); for i = 1, 6 do t[#t + 1] = i end; return t, #t
local t = table.create(100); table.insert(t, "a"); return t, table.unpack(t)
table.create("2", 2.0)
table.create()
table.create(-1)
table.create(1, -1)
table.create(1.5)
table.create(1 << 31)
table.create(0, 1 << 31)
table.create(0, (1 << 31) - 1)
collectgarbage(); local before = collectgarbage("count"); local t = table.create(100000); return collectgarbage("count") - before > 700
for _, name in ipairs { "minormul", "majorminor", "minormajor", "pause", "stepmul", "stepsize" } do note(name, collectgarbage("param", name)) end
local old = collectgarbage("param", "pause"); for _, n in ipairs { 0, 1, 33, 100, 123, 200, 999, 12345, 100000 } do
  collectgarbage("param", "pause", n); note(collectgarbage("param", "pause")) end; return collectgarbage("param", "pause", old)
collectgarbage("param", "stepmul", -1), collectgarbage("param", "stepmul")
collectgarbage("param")
collectgarbage("param", "other")
collectgarbage("param", "pause", "x")
collectgarbage("setpause", 100)
collectgarbage("incremental", 1, 2, 3), collectgarbage("generational"), collectgarbage("incremental"), collectgarbage("param", "pause")
utf8.offset("", 0)
utf8.offset("\128", 1)
utf8.offset("\128a", -1, 2)
utf8.offset("a\226\130", 2)
type(math.pow), type(math.log10), type(math.frexp), type(math.ldexp), type(debug.setcstacklimit)
math.frexp(8), math.ldexp(0.75, 4)
local x = setmetatable({}, { __lt = function() return true end }); return x <= x
local file <close> = io.open(arg[0]); return file:write("abc")
string.dump(function() end):sub(1, 12)
load("return 1", "=n", "B")
string.pack("c3", "a"), string.packsize("c2000000000c2000000000")
local r = debug.getregistry(); return r[2] == _G, r[3] == coroutine.running()
]=]
