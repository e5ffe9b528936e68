-- The library cuts a fraction off where it wants a whole number, and the math functions give floats.
-- only: 5.1-5.2
local support = require "support"

local fractions = { -2.5, -1.5, -0.9, 0.5, 0.9, 1.5, 1.9, 2.5, 3.5, "2.7" }
for _, call in ipairs {
  "('abcde'):sub(a)", "('abcde'):sub(1, a)", "('abcde'):byte(a)", "('ab'):rep(a)", "('abab'):find('b', a)",
  "('aaaa'):gsub('a', 'b', a)", "string.char(a + 65)", "select(a, 'a', 'b', 'c')", "unpack({ 1, 2, 3 }, a)",
  "table.concat({ 1, 2, 3 }, '', 1, a)", "table.remove({ 1, 2, 3 }, a)", "math.ldexp(1, a)", "os.date('!%S', a + 10)",
} do
  local f, row = support.load("local a = ...; return " .. call), {}
  for i, a in ipairs(fractions) do
    local results = support.pack(pcall(f, a))
    row[i] = results[1] and support.list(support.unpack(results, 2, results.n)) or "!"
  end
  print(call, table.concat(row, " | "))
end

support.grid("{ math[b](a) }", support.numbers, { "floor", "ceil", "abs", "modf", "sqrt", "frexp" })
support.grid("{ math.floor(a), math.ceil(a), math.modf(a) }", { -0.5, 0.5, -3.7, 3.7, 2 ^ 52 - 0.5, 1e100, "-0.25" }, { 0 })
support.grid("math.fmod(a, b)", { 7, -7, 6, -6, 0, 7.5, -2 ^ 63, 1 / 0 }, { 3, -3, -1, 0, 2.5, 1 / 0 })
support.grid("{ math.min(a, b), math.max(a, b) }", { 1, 0, support.negativeZero, 0 / 0, 2 ^ 53, "2" })

support.cases [=[
math.pi, math.huge, math.maxinteger, math.type, math.tointeger
local t = { "a", "b" }; table.insert(t, 1.9, "c"); return t
math.pow(2, 10), math.pow(-8, 1 / 3), math.log10(1000), math.ldexp(0.75, 4), math.cosh(0), math.sinh(0), math.tanh(1 / 0)
("%.12f %.12f %.12f"):format(math.log(8, 2), math.atan(1, -2), math.atan2(1, -2))
math.log(1), math.log(0), math.exp(0), math.deg(math.pi), math.rad(180), math.sin(0), math.cos(0)
math.atan2(1)
math.max()
math.min(1, nil)
math.max(1, "x")
math.floor({})
math.fmod(1)
("x"):rep("many")
string.char(256.5)
string.char(255.5)
("abc"):sub(2 ^ 53), ("abc"):sub(-2 ^ 53, 2 ^ 53), ("abc"):sub(2 ^ 32 + 1), ("abc"):byte(1, 2 ^ 32)
("x"):rep(2 ^ 32 + 2), select(2 ^ 32 + 2, "a", "b")
math.randomseed(42); return math.random(), math.random(100), math.random(-5, 5), math.random(2.9), math.random(1.5, 3.5)
math.randomseed(7.9); return math.random(1000), math.random(2 ^ 30)
math.random(0)
math.random(0.5)
os.time { year = 2000.9, month = 1.9, day = 1.9, hour = 0 } - os.time { year = 2000, month = 1, day = 1, hour = 0 }
]=]
