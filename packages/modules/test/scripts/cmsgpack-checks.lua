local msgpack = require 'cmsgpack'
local check = require 'check'
local same, fails, bytes = check.same, check.fails, check.bytes

check.globalIn51('cmsgpack', msgpack)

local function both(value, packed)
  same({ packed }, msgpack.pack(value))
  same({ value }, msgpack.unpack(packed))
end

for _, case in ipairs {
  { 0, '00' }, { 127, '7f' }, { 128, 'cc80' }, { 255, 'ccff' }, { 256, 'cd0100' }, { 65536, 'ce00010000' },
  { 4294967295, 'ceffffffff' }, { 4294967296, 'cf0000000100000000' },
  { -1, 'ff' }, { -32, 'e0' }, { -33, 'd0df' }, { -128, 'd080' }, { -129, 'd1ff7f' }, { -32769, 'd2ffff7fff' },
  { -2147483648, 'd280000000' }, { -2147483649, 'd3ffffffff7fffffff' },
  { 1.5, 'ca3fc00000' }, { 0.1, 'cb3fb999999999999a' }, { -math.huge, 'caff800000' }, { 2 ^ 63, 'ca5f000000' },
  { true, 'c3' }, { false, 'c2' }, { '', 'a0' }, { '\0\255', 'a200ff' },
  { {}, '90' }, { { 1, { 2, {} }, 3 }, '930192029003' }, { { a = { [0] = 1 } }, '81a161810001' }, { { [2] = true }, '8102c3' },
} do
  both(case[1], bytes(case[2]))
end
for length, header in pairs { [31] = 'bf', [32] = 'd920', [256] = 'da0100', [65536] = 'db00010000' } do
  both(('x'):rep(length), bytes(header) .. ('x'):rep(length))
end
local sevens, flags = {}, {}
for index = 1, 16 do sevens[index], flags[-index] = 7, true end
both(sevens, bytes 'dc0010' .. ('\7'):rep(16))
same({ bytes 'de0010', flags }, msgpack.pack(flags):sub(1, 3), msgpack.unpack(msgpack.pack(flags)))

same({ bytes '03 c0 c0 cf0020000000000000 d38000000000000000' }, msgpack.pack(6 / 2, nil, print, 2 ^ 53, -2 ^ 63))
same({ 2.0, -1, { 1, nil, 2 }, {} }, msgpack.unpack(bytes 'ca40000000 cfffffffffffffffff 9301c002 8101c0'))
if math.type then both(math.maxinteger, bytes 'cf7fffffffffffffff') else same({ 2 ^ 63 }, msgpack.unpack(bytes 'cf7fffffffffffffff')) end

local cycle = {}
cycle[1] = cycle
same({ ('\145'):rep(16) .. '\192' }, msgpack.pack(cycle))
local nested, depth = msgpack.unpack(('\145'):rep(3000) .. '\1'), 0
while nested ~= 1 do nested, depth = nested[1], depth + 1 end
same({ 3000, 0 }, depth, select('#', msgpack.unpack ''))

same({ 1, 1 }, msgpack.unpack_one '\1\2')
same({ -1, 2 }, msgpack.unpack_one('\1\2', 1))
same({ -1 }, msgpack.unpack_one('\1\2', 2))
same({ 2, 1, 2 }, msgpack.unpack_limit('\1\2\3', 2))
same({ -1, 2, 3 }, msgpack.unpack_limit('\1\2\3', 5, 1))
same({ 1, 2, 3 }, msgpack.unpack_limit('\1\2\3', 0))
same({ 1 }, msgpack.unpack_limit('\1\2\3', 0, 1))
fails('Start offset 3 greater than input length 2.', msgpack.unpack_one, '\1\2', 3)
fails('Invalid request to unpack with offset of -1 and limit of 2.', msgpack.unpack_one, '\1\2', -1)

fails('MessagePack pack needs input.', msgpack.pack)
for _, packed in ipairs { '9201', '01cc', 'ddffffffff01', 'dbffffffff', '81c0', 'cb00' } do
  fails('Missing bytes in input.', msgpack.unpack, bytes(packed))
end
for _, packed in ipairs { 'c1', 'c40161', 'd40101' } do fails('Bad data format in input.', msgpack.unpack, bytes(packed)) end
fails('index is nil', msgpack.unpack, bytes '81c001')
fails('index is NaN', msgpack.unpack, bytes '81ca7fc0000001')

local safe = require 'cmsgpack.safe'
same({ 1, nil, 'a' }, safe.unpack(safe.pack(1, nil, 'a')))
same({ nil, 'Missing bytes in input.' }, safe.unpack_one '\146')
same({ nil, 'table index is nil' }, safe.unpack(bytes '81c001'))
print 'ok'
