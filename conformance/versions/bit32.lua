-- The bit32 library.
-- only: 5.2-5.3
local support = require "support"

local values = { 0, 1, -1, 0x80000000, 0x12345678, 0x10000000005 }
for _, name in ipairs { "band", "bor", "bxor", "btest" } do support.grid("bit32." .. name .. "(a, b)", values) end
for _, name in ipairs { "lshift", "rshift", "arshift", "lrotate", "rrotate" } do
  support.grid("bit32." .. name .. "(a, b)", values, { 0, 1, 31, 32, 33, -1, -32 })
end

support.cases [=[
bit32.band(), bit32.bor(), bit32.bxor(), bit32.btest(), bit32.bnot(0), bit32.band(7, 6, 12), bit32.bor("1", 2.0)
bit32.extract(0xabcd, 4, 8), bit32.extract(-1, 31), bit32.replace(0, 0xff, 4, 4), bit32.replace(-1, 0, 0, 32)
bit32.extract(1, 30, 3)
bit32.extract(1, -1)
bit32.extract(1, 0, 0)
bit32.band(1.5)
]=]
