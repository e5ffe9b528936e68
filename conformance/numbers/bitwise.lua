-- Bitwise operators work on all 64 bits.
-- only: 5.3+
local support = require "support"

for _, operator in ipairs { "&", "|", "~" } do support.grid("a " .. operator .. " b", support.integers) end
local counts = { 0, 1, 21, 31, 32, 33, 53, 63, 64, 65, -1, -32, -63, -64, math.maxinteger, math.mininteger }
support.grid("a << b", support.integers, counts)
support.grid("a >> b", support.integers, counts)
support.grid("{ ~a, a & 0xff, a & 0xffffffff, a >> 1, a << 32, a >> -2, 1 << a, -1 >> a }", support.integers, { 0 })
support.grid("a | b", support.floats, { 0 })

support.cases [=[
local x = 1.5; return x & 1
local x = 2 ^ 63; return 1 | x
local x = {}; return x ~ 1
local x; return ~x
local t = { f = 0.1 }; return 1 << t.f
]=]
