-- string.pack, unpack and packsize.
-- only: 5.3+
local support = require "support"

local formats = { "b", "B", "<h", ">H", "<i3", ">I3", "<i4", "<I4", ">i7", "<j", ">J", "<i9", ">I16" }
local values = { 0, -1, 127, 128, -32768, 0x7fffffff, 0xffffffff, (1 << 53) + 1, math.mininteger }
support.grid("(a:pack(b):gsub('.', function(c) return ('%02x'):format(c:byte()) end))", formats, values)
support.grid("a:unpack(a:pack(b))", formats, values)
support.grid("a:unpack(a:pack(b))", { "<f", ">d", "n" }, support.floats)

support.cases [=[
string.pack("<f>d", 1.5, -2), string.pack("z s1 >s2 c4 x", "a", "bc", "d", "ef"), string.pack("=s", "")
string.unpack("z s1 c2 x B", "a\0\2bcde\0\7")
string.pack("<!4 b i4 b h b Xi4", 1, 2, 3, 4, 5), string.pack("<!2 b i8", 1, 2)
string.packsize("bhilj"), string.packsize("!bhilj"), string.packsize("!8 b d T f"), string.packsize("c10 x"), string.packsize("")
string.unpack("B", "abc", -1), string.unpack("", "abc", 4), string.unpack("<!4 i4", "....\1\0\0\0", 2)
string.unpack("<i9", "\0\0\0\0\0\0\0\0\1")
string.unpack("i4", "abc")
string.unpack("z", "abc")
string.unpack("s1", "\5abc")
string.unpack("B", "abc", 5)
string.pack("b", 128)
string.pack("B", -1)
string.pack("i", 1.5)
string.pack("i")
string.pack("i0", 1)
string.pack("i17", 1)
string.pack("c", "x")
string.pack("c1", "xy")
string.pack("z", "a\0")
string.pack("s1", ("x"):rep(256))
string.pack("!4 i3", 1)
string.pack("X")
string.pack("y")
string.packsize("s")
string.packsize("c2000000000c2000000000")
]=]
