-- Hooks and tracebacks know of the tail calls that hot code has made.
-- only: 5.1-5.2
local function step(x)
  if x % 3 == 0 then
    return x / 3
  end
  return math.max(x - 1, 0)
end
local function relay(x) return step(x) end
local function down(n, f) if n == 0 then return f(n) end; return down(n - 1, f) end

local function work(rounds)
  local sum = 0
  for i = 1, rounds do
    sum = sum + relay(i) + down(i % 4, relay)
    while sum > 1000 do sum = sum - 1000 end
  end
  return sum
end

for _, mask in ipairs { "l", "c", "r", "crl" } do
  local events, digest = 0, 0
  debug.sethook(function(event, line)
    events = events + 1
    digest = (digest * 31 + (line or #event)) % 1000003
  end, mask)
  local sum = work(800)
  debug.sethook()
  print(mask, sum, events, digest)
end

local function levels()
  local count = 1
  while debug.getinfo(count, "") do count = count + 1 end
  return count
end
local function nothing() return 0 end
coroutine.wrap(function()
  for _ = 1, 600 do down(3, nothing) end
  print(down(0, levels), down(3, levels), down(2000, levels))
  print(down(2, function() return (debug.traceback("hot")) end))
end)()
