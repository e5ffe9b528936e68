local standard = bit32
local bits = require 'bit32'
local check = require 'check'
local same, fails = check.same, check.fails

assert(bit32 == standard and (standard == bits) == (_VERSION == 'Lua 5.2' or _VERSION == 'Lua 5.3'))
same({ 0xffffffff, 0, 0, true }, bits.band(), bits.bor(), bits.bxor(), bits.btest())
same({ 0xfffffffe, 5, 15, 31, 1 }, bits.band(-1, -2), bits.bor(2 ^ 40 + 4, '1'), bits.bor(1, 2, 4, 8), bits.bor(1, 2, 4, 8, 16), bits.bxor(3, 6, 4))
same({ true, false, false, true }, bits.btest(3, 6), bits.btest(1, 2), bits.btest(3, 6, 5), bits.btest(7, 6, 5, 4))
fails('number expected, got nil', bits.band, 1, 2, nil)
fails('#2', bits.bor, 1, {}, 'x')

same({ 0xffffffff, 0, 0x80000000, 1 }, bits.bnot(0), bits.lshift(1, 32), bits.lshift(1, 31), bits.lshift(2, -1))
same({ 1, 4, 0xffffffff, 0xfffffffc }, bits.rshift(-1, 31), bits.rshift(1, -2), bits.arshift(-5, 99), bits.arshift(-1, -2))
same({ 0x45678123, 0x67812345 }, bits.lrotate(0x12345678, 44), bits.rrotate(0x12345678, 12))
same({ 0x23, 1, 0x1ff4 }, bits.extract(0x1234, 4, 8), bits.extract(-1, 31), bits.replace(0x1234, -1, 4, 8))
fails('field cannot be negative', bits.extract, 1, -1)
fails('width must be positive', bits.replace, 1, 1, 0, 0)
fails('trying to access non-existent bits', bits.extract, 1, 30, 3)
fails('#2', bits.lshift)

if math.type then
  same({ 1 }, bits.band(math.mininteger + 1))
  fails('number has no integer representation', bits.band, 1, 1.5)
  fails('number has no integer representation', bits.lshift, 1, 1.5)
else
  -- An operand is rounded, and a count is cut.
  same({ 2, 2, 0xfffffffe, 2, 2 }, bits.bor(1.5), bits.bor(2.5, 0), bits.bor(-1.5), bits.lshift(1, 1.7), bits.lrotate(1, 1.7))
  same({ 0, 0 }, bits.bor(math.huge), bits.bor(2 ^ 63))
end
print 'ok'
