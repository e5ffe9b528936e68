-- Hashes and generators keep every bit in hot loops.
-- only: 5.3+
local support = require "support"

local function run(title, state, step)
  local digest = 0
  for i = 1, 1500 do
    state = step(state, i)
    digest = digest ~ state
  end
  support.show(title, state, digest)
end

run("congruential", 1, function(x) return x * 6364136223846793005 + 1442695040888963407 end)
run("xorshift", 88172645463325252, function(x) x = x ~ x << 13; x = x ~ x >> 7; return x ~ x << 17 end)
run("fnv 32", 0x811c9dc5, function(x, i) return (x ~ i & 255) * 16777619 & 0xffffffff end)
run("product past 2^53", 3, function(x) return x * 1103515245 % 4294967291 end)
run("rotation", 0x0123456789abcdef, function(x, i) return x << i % 64 | x >> 64 - i % 64 ~ i end)
run("division", -1, function(x, i) return x // (i % 7 - 8) + x % (i + 1) * 0x123456789abcd + (i << 50) end)
run("comparison", 5, function(x, i) return (x < 0 and -x or ~x) * 77 + (math.ult(x, i << 52) and 1 or 0) end)
run("through floats", 9, function(x, i) return math.tointeger((x >> 1) + 0.0) * 1000003 + i end)
run("small again", 1, function(x, i) return ({ 10, 20, 30 })[(x + math.maxinteger + math.maxinteger + 2) % 3 + 1] + i end)
