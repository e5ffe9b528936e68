-- Where every number is a float, whole numbers too have a signed zero, round past 2^53 and divide by zero.
-- only: 5.1-5.2
local support = require "support"

for _, operator in ipairs { "+", "-", "*", "/", "%", "==", "<", "<=" } do support.grid("a " .. operator .. " b", support.numbers) end
support.grid("{ -a, - -a, 0 - a, a - 0, a + 0, a * 0, a * -1, 0 * a, a / 1, a - a, -a + a }", support.numbers, { 0 })
support.grid("{ a % 1, a % -1, a % 2, a % -2, a % 3, a % 256, a % 4294967296, a % 0, a % 0.75, 6 % a, -6 % a }", support.numbers, { 0 })
support.grid("a ^ b", { 0, support.negativeZero, 1, -1, 2, -2, 0.25, 1 / 0, -1 / 0, 0 / 0 }, { 0, 1, -1, 2, 3, -3, 53, 1024, 1 / 0, 0 / 0 })

local factors = { 46341, -46341, 94906266, 94906267, 3037000499, 1103515245, 0x100000001b3 }
support.grid("a * b", factors)
support.grid("(a * b + 1) % 1000000007", factors)
support.grid("(a * b + 12345) % 2147483648", factors)
support.grid("a % b", { 2 ^ 53 - 1, 2 ^ 53 - 2, 1 - 2 ^ 53, 2 ^ 52 + 1, 2 ^ 60, 1e17, 1e22, -1e-20, 5.3 }, { 3, -3, 7, 10, 1e9 + 7, 2 ^ 52 + 3, 0.1 })

support.cases [=[
1 / -0
local zero = 0; return 1 / -zero, 1 / (zero * -1), 1 / (-1 * zero), 1 / (zero / -1), 1 / (zero % -1), 1 / (zero - zero)
0 * -1
1 / (0 * -1), 1 / -(1 - 1), 1 / -#""
1 / 0, -1 / 0, 0 / 0, 1 % 0, 0 % 0, -1 % 0
5 % math.huge, -5 % math.huge, 5 % -math.huge, math.huge % 5
2 ^ 53 + 1, 2 ^ 53 + 2, 9007199254740993, 9007199254740992 + 1 == 9007199254740992, 9007199254740991 + 2
0x7fffffffffffffff, 0x7fffffffffffffff + 1, 0xffffffffffffffff, 9223372036854775807 * 2, -9223372036854775808 - 1
local product = 1; for i = 1, 25 do product = product * i end; return product
6 / 2, 7 / 2, 2 ^ 2, 0.5 + 0.5, 1.5 * 2, 1e15 + 0.5, 1 == 1.0
-2 ^ 2, 2 ^ -1, 2 ^ 3 ^ 2, -3 % 5, 5.5 % -2, not 1 == 2, 1 .. 2 .. 3
1 < "2"
local a = "1"; return a >= 2
{} < {}
nil > 1
print <= print
]=]
