-- The exact functions of the math library.
-- only: 5.3+
local support = require "support"

local values = { 0, -0.0, 3, -3, 3.0, 3.7, -3.7, -0.5, 2 ^ 31, 2 ^ 53, 2 ^ 63, -2 ^ 63, math.mininteger, 1e100, 1 / 0, 0 / 0 }
support.grid("{ math[b](a) }", values, { "floor", "ceil", "abs", "modf", "sqrt", "tointeger", "type" })
support.grid("math.fmod(a, b)", { 7, -7, 6, -6, 7.5, -6.0, math.mininteger, 1 / 0 }, { 3, -3, -1, 0, 0.0, 2.5, 1 / 0 })
support.grid("{ math.min(a, b), math.max(a, b) }", { 1, 1.0, -0.0, 0, 0 / 0, (1 << 53) + 1, 2 ^ 53 })
support.grid("math.ult(a, b)", support.integers)

support.cases [=[
math.pi, math.huge, math.maxinteger, math.mininteger
math.max(1), math.max(1, 5.5, 3), math.min(4, 2, 3, 2.0)
math.max()
math.min(1, nil)
math.fmod(1, 0)
math.type("1"), math.type(nil), math.tointeger({}), math.tointeger("x")
math.type()
math.ult(1.5, 2)
math.log(8, 2), math.log(1000, 10), math.log(1), math.log(0), math.log(-1), math.log(2 ^ 29, 2), math.exp(0)
math.deg(math.pi), math.rad(180), math.sin(0), math.sin(-0.0), math.cos(0), math.acos(2), math.atan(0, -1), math.atan(-0.0, 1)
for _, name in ipairs { "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log" } do note(("%.12f"):format(math[name](0.5))) end
("%.12f %.12f"):format(math.log(10, 3), math.atan(1, -2))
math.pow(2, 10), math.log10(1000), math.ldexp(0.75, 4), math.ldexp(1, -1074), math.cosh(0), math.sinh(0), math.tanh(1 / 0)
for _, x in ipairs { 8, -0.3, 0, 5e-324, 1 / 0 } do note(math.frexp(x)) end
]=]
