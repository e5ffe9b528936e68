-- 64-bit arithmetic that wraps around: FNV-1a, SplitMix64 and xorshift.
-- needs: 5.3, wide integers
local function fnv1a(text)
  local hash = 0xCBF29CE484222325
  for i = 1, #text do hash = (hash ~ text:byte(i)) * 0x100000001B3 end
  return hash
end

local function mix(z)
  z = (z ~ (z >> 30)) * 0xBF58476D1CE4E5B9
  z = (z ~ (z >> 27)) * 0x94D049BB133111EB
  return z ~ (z >> 31)
end

local Random = {}
Random.__index = Random
function Random.new(seed) return setmetatable({ state = mix(seed) }, Random) end
function Random:next()
  local x = self.state
  x = x ~ (x << 13)
  x = x ~ (x >> 7)
  x = x ~ (x << 17)
  self.state = x
  return x
end

local text, digest = ("Pack my box with five dozen liquor jugs. "):rep(50), 0
for round = 1, 3000 do digest = mix(digest + fnv1a(round .. text)) end

local random, buckets = Random.new(digest), {}
for i = 1, 16 do buckets[i] = 0 end
for _ = 1, 3000000 do
  local bucket = (mix(random:next()) >> 60) + 1
  buckets[bucket] = buckets[bucket] + 1
end
print(("%016x"):format(digest), table.concat(buckets, " "))
