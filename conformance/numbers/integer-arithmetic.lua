-- Integer arithmetic wraps around at 64 bits and rounds towards minus infinity.
-- only: 5.3+
local support = require "support"

for _, operator in ipairs { "+", "-", "*", "//", "%", "/" } do support.grid("a " .. operator .. " b", support.integers) end
support.grid("-a", support.integers, { 0 })
local factors = { 46341, -46341, 94906266, 94906267, 3037000499, 3037000500, 0x100000001b3, 0x5851f42d4c957f2d }
support.grid("a * b", factors)
support.grid("(a * b + 1) % 1000000007", factors)
support.grid("1 / (a * b)", { 0, -5, 5 })
support.grid("1 / (a % b)", { 0, -4, 4 }, { 2, -2 })
support.grid("1 / (a // b)", { 0, -1, 1 }, { 2, -2 })
