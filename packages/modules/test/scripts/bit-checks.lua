local bit = require 'bit'
local check = require 'check'
local same, fails = check.same, check.fails

check.globalIn51('bit', bit)
same({ -1, 5, -2147483648, 16, -3 }, bit.tobit(0xffffffff), bit.tobit(2 ^ 40 + 5), bit.tobit(2 ^ 31), bit.tobit '0x10', bit.tobit(-2 ^ 50 - 3))
same({ 2, 2, -2, 0, 0 }, bit.tobit(1.5), bit.tobit(2.5), bit.tobit(-1.5), bit.tobit(-0.5), bit.tobit(math.huge))
same({ -1, 0, 0x78563412, -16777216 }, bit.bnot(0), bit.bnot(0xffffffff), bit.bswap(0x12345678), bit.bswap(255))

same({ 7, 0x34, 15, 31, 1 }, bit.band(7), bit.band(0x1234, 0xff), bit.bor(1, 2, 4, 8), bit.bor(1, 2, 4, 8, 16), bit.bxor(3, 6, 4))
same({ -1, -1, 3, 6 }, bit.bor(0xffffffff), bit.band(2 ^ 32 - 1, -1), bit.bor(1, '2'), bit.bxor(1, 2, '5'))
fails('#1', bit.band)
fails('number expected, got nil', bit.band, 1, nil)
fails('number expected, got nil', bit.bor, 1, 2, 3, nil)
fails('#3', bit.bxor, 1, {}, 'x')
fails("bad argument #2 to 'lshift' (number expected, got no value)", function() return (bit.lshift(1)) end)

same({ 2, -2147483648, -2147483648 }, bit.lshift(1, 33), bit.lshift(1, 31), bit.lshift(1, -1))
same({ -1, 0xffffff, -1, 0x10 }, bit.rshift(-1, 0), bit.rshift(-256, 8), bit.arshift(-256, 8), bit.arshift(256, 36))
same({ 0x45678123, 0x67812345, 5, -2147483648 }, bit.rol(0x12345678, 12), bit.ror(0x12345678, 12), bit.rol(5, 32), bit.rol(1, -1))

same({ '000000ff', 'fff', '000000FF', '', 'BC' }, bit.tohex(255), bit.tohex(-1, 3), bit.tohex(255, -20), bit.tohex(1, 0), bit.tohex(0xabc, -2))
fails('number expected, got nil', bit.tohex, 1, nil)

local crc = -1
for byte = 0, 255 do
  crc = bit.bxor(crc, byte)
  for _ = 1, 8 do crc = bit.bxor(bit.rshift(crc, 1), bit.band(0xedb88320, -bit.band(crc, 1))) end
end
same({ '29058c73' }, bit.tohex(bit.bnot(crc)))
print 'ok'
