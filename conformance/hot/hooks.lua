-- Hooks see the same events in code that has become hot under them.
-- only: 5.3+
local function step(x)
  if x % 3 == 0 then
    return x // 3
  end
  return math.max(x - 1, 0)
end
local function relay(x) return step(x) end

local function work(rounds)
  local sum, list = 0, { 1, 2, 3 }
  for i = 1, rounds do
    sum = sum + relay(i)
    for _, value in ipairs(list) do sum = sum + value end
    if i == rounds - 5 then sum = sum + 0.5 end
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
  local sum = work(1500)
  debug.sethook()
  print(mask, sum, events, digest)
end

local ticks = 0
debug.sethook(function() ticks = ticks + 1 end, "", 1000)
work(3000)
debug.sethook()
print(ticks > 70 and ticks < 200)

-- A hook looks at the stack, changes a variable, and takes itself away.
local lines = 0
debug.sethook(function(_, line)
  lines = lines + 1
  if lines < 20000 or line ~= 14 then return end
  print(debug.getinfo(2, "n").name, debug.setlocal(2, 2, -1e6))
  debug.sethook()
end, "l")
print(work(2000), lines)

print(pcall(function()
  debug.sethook(function() debug.sethook() error("out of time", 0) end, "", 100000)
  while true do end
end))
