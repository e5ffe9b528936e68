-- Float arithmetic with signed zeros, infinities and NaN.
-- only: 5.3+
local support = require "support"

for _, operator in ipairs { "+", "-", "*", "/", "//", "%" } do support.grid("a " .. operator .. " b", support.floats) end
support.grid("-a", support.floats, { 0 })
support.grid("a ^ b", { 0.0, -0.0, 1, -1, 2, -2, 4, 0.25, 1 / 0, -1 / 0, 0 / 0 }, { 0, 1, -1, 2, 3, -3, 1024, 1 / 0, -1 / 0, 0 / 0 })
support.grid("a ^ b", { 0.0, -0.0, 4, 9, -4, 1 / 0, -1 / 0 }, { 0.5, 1.5 })
support.grid("a ^ b", { 2, 10 }, { 15, 22, 53, 63, 308, -1, -5, -308, -1074 })
