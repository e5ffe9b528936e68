-- math.random gives the reference's sequence for a seed.
local support = require "support"

support.cases [=[
[5.3+] math.randomseed(42); return math.random(), math.random(), math.random(100), math.random(-5, 5), math.random(1 << 40)
math.randomseed(-1); for _ = 1, 8 do note(math.random(6)) end
math.randomseed(7); local sum = 0; for _ = 1, 1000 do sum = sum + math.random(1000) end; return sum
[5.3+] math.randomseed(1, 2); return math.random(0), math.random(math.mininteger, math.maxinteger)
math.randomseed(3, 4)
[5.3+] math.random(1), math.random(5, 5), math.random(math.maxinteger, math.maxinteger)
math.random(2, 1)
math.random(-1)
math.random(1.5)
math.random(1, 2, 3)
]=]
