local struct = require 'struct'
local check = require 'check'
local same, fails, bytes = check.same, check.fails, check.bytes
local pack, unpack, size = struct.pack, struct.unpack, struct.size

check.globalIn51('struct', struct)

for _, case in ipairs {
  { 'b', -2, 'fe' }, { 'B', 254, 'fe' }, { 'h', -2, 'feff' }, { '>H', 258, '0102' }, { '>i', -2, 'fffffffe' },
  { '<I', 4294967294, 'feffffff' }, { '>i3', -65536, 'ff0000' }, { '>i7', -2, 'fffffffffffffe' },
  { '>l', -4294967297, 'fffffffeffffffff' }, { '>T', 4294967296, '0000000100000000' }, { '>L', 2 ^ 63, '8000000000000000' },
  { '>I12', 1, '000000000000000000000001' }, { 'i0', 0, '' }, { '>f', 2.0, '40000000' }, { 'd', 0.1, '9a9999999999b93f' },
  { 's', 'ab', '616200' }, { 'c2', '\0\255', '00ff' }, { ' x c', 'a', '0061' }, { 'b\0b', 1, '01' },
} do
  local format, value, packed = case[1], case[2], bytes(case[3])
  same({ packed }, pack(format, value))
  same({ value, #packed + 1 }, unpack(format, packed))
end

same({ bytes '2c 01 ff 0c' }, pack('bbbb', 300, 1.7, -1.7, '12'))
same({ bytes 'feffffffffffffff 0000' }, pack('i10', -2))
same({ 'abcdef' }, pack('c2c0', 'abxx', 'cdef'))
if math.type then same({ math.maxinteger, 9 }, unpack('l', pack('l', math.maxinteger))) end

same({ bytes '01000000 02000000 03 00 0400' }, pack('!4 bibh', 1, 2, 3, 4))
same({ 16, 9, 10, 6, 5, 1 }, size '!bd', size 'bd', size '!2bd', size '!8bi3', size '!bc4', size 'by2')
same({ 0x68676665, 9 }, unpack('!4i', 'abcdefgh', 2))

same({ 'ab', 99, 5 }, unpack('Bc0B', '\2abc'))
same({ 'a', 3 }, unpack('cc0', '1ab'))
same({ 'a', '', 4 }, unpack('ss', 'a\0\0'))

for _, case in ipairs { { 'b', '' }, { 'x', '' }, { 'bc0', '\3ab' }, { 'bc0', '\255ab' }, { '!4bi', 'abcde' }, { 'b', 'a', -1 } } do
  fails('data string too short', unpack, case[1], case[2], case[3])
end
fails('offset must be 1 or greater', unpack, 'b', 'a', 0)
fails('unfinished string in data', unpack, 's', 'ab')
fails("format 'c0' needs a previous size", unpack, 'c0', 'ab', 1)
fails("format 'c0' needs a previous size", unpack, 'cc0', 'xab')
fails("invalid format option 'y'", unpack, 'y', '')
fails("invalid format option '='", pack, '=')
fails("invalid format option ','", size, 'b,b')
fails('number expected, got nil', pack, 'bb', 1)
fails('string too short', pack, 'c3', 'a')
fails('integral size 33 is larger than limit of 32', pack, 'i33', 1)
fails('integral size overflow', size, 'c2147483648')
fails('alignment 3 is not a power of 2', size, '!3')
fails("option 's' has no fixed size", size, 's')
fails("option 'c0' has no fixed size", size, 'c0')
print 'ok'
