-- Whole numbers in hot code stay floats: they reach -0, round past 2^53, and never wrap around.
-- only: 5.1-5.2
local support = require "support"

local function accumulate(title, start, step)
  local x = start
  for i = 1, 700 do x = step(x, i) end
  support.show(title, x)
end

for _, start in ipairs { 0, 2 ^ 31 - 600, 2 ^ 53 - 600, 2 ^ 53 - 1201 } do
  accumulate("up", start, function(x) return x + 1 end)
  accumulate("down", -start, function(x) return x - 1 end)
  accumulate("by threes", start, function(x) return x + 3 end)
end
accumulate("late growth", 1, function(x, i) return i > 600 and x * 7 or x end)
accumulate("to infinity", 1, function(x, i) return i > 300 and x * 31 + i or x end)
accumulate("congruential", 1, function(x) return (x * 1103515245 + 12345) % 2147483648 end)
accumulate("exact congruential", 1, function(x) return x * 16807 % 2147483647 end)
accumulate("hash", 5381, function(x, i) return (x * 33 + i) % 4294967296 end)
accumulate("wide hash", 2166136261, function(x, i) return (x + i) * 16777619 % 2 ^ 32 end)
accumulate("wide remainder", 1, function(x, i) return (2 ^ 53 - i - x) % (i + 2) end)
accumulate("halves", 1, function(x, i) return i % 2 == 0 and math.floor(x) + i or x / 2 end)

-- The counter passes zero long after the loop has been compiled.
for _, form in ipairs {
  "-i", "i * -1", "-1 * i", "i * 0", "0 * i", "i * i", "i * (i - 1)", "i / -1", "0 / (i - 3)", "i % -1", "i % 5", "i % -5", "5 % i",
  "i - i", "-i + 0", "-i - 0", "-(i % 2)", "(i % 2) * -3", "math.floor(-i)", "math.ceil(i / 1000)", "math.abs(-i)",
  "math.fmod(i, 5)", "math.min(-i, 0)", "math.max(-i, 0)", "math.modf(i / 1000)", "math.sqrt(-i)", "(-i) ^ 1", "-#('x'):rep(i)",
} do
  local f = support.load(([[
    local zeros, negative, other = 0, 0, 0
    for i = -700, 5 do
      local x = %s
      if x == 0 then zeros = zeros + 1 end
      if 1 / x == -1 / 0 then negative = negative + 1 end
      if x ~= x then other = other + 1 end
    end
    return zeros, negative, other
  ]]):format(form))
  print(form, f())
end

local late = { [400] = 0, [420] = support.negativeZero, [440] = 0.5, [460] = 2 ^ 53 - 1, [480] = 1 / 0, [500] = "3", [520] = {} }
for _, form in ipairs { "-6 + b", "-6 * b", "0 * b", "-6 % b", "b % 7", "-6 / b", "b ^ 2", "-b", "b < 1", "b == 0", "b .. ''" } do
  local f = support.load("local b = ...; return " .. form, "=operator")
  support.changes(form, function(i) return f(late[i] or 2) end, 530)
end

support.changes("loop bounds", function(i)
  local last, turns = nil, 0
  for j = i == 400 and 0.1 or i == 410 and "2" or 1, i == 420 and 2.5 or i == 430 and -1 or 3, i == 430 and 0 or i == 440 and 0.5 or 1 do
    last, turns = j, turns + 1
    if turns == 9 then break end
  end
  return last, turns
end, 450)

local last, turns = nil, 0
for i = 2 ^ 53 - 700, 2 ^ 53 + 10 do
  last, turns = i, turns + 1
  if turns == 800 then break end
end
support.show("a counter that sticks", last, turns)
