-- Functional style: closures made on the fly, counters and iterator pipelines.
local function range(first, last)
  local i = first - 1
  return function()
    i = i + 1
    if i <= last then return i end
  end
end

local function map(f, source)
  return function()
    local value = source()
    if value then return f(value) end
  end
end

local function filter(keep, source)
  return function()
    for value in source do
      if keep(value) then return value end
    end
  end
end

local function fold(f, result, source)
  for value in source do result = f(result, value) end
  return result
end

local function compose(f, g) return function(x) return f(g(x)) end end
local function adder(n) return function(x) return x + n end end

local function account(balance)
  return function(amount) balance = balance + amount end, function() return balance end
end

local total = 0
for round = 1, 100000 do
  local step = compose(adder(round % 7), function(x) return x * 3 end)
  local deposit, balance = account(round)
  local odd = filter(function(x) return x % 2 == 1 end, map(step, range(1, 40)))
  deposit(fold(function(a, b) return a + b end, 0, odd))
  total = (total + balance()) % 1000003
end
print(total)
