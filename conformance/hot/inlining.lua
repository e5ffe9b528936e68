-- Small functions that hot code takes in must still look like calls: to errors, to the debug library and to yields.
-- only: 5.2+
local ROUNDS = 600

local function where(level)
  local info = debug.getinfo(level + 1, "nlt")
  return ("%s:%s%s"):format(info.name, info.currentline, info.istailcall and " (tail)" or "")
end

local function scale(point, factor) return point.x * factor, point.y * factor end
local function norm(point)
  local x, y = scale(point, 0.5)
  return x * x + y * y
end
local function forward(point) return norm(point) end
local function measure(point) return 1 + forward(point) end

local total = 0
for i = 1, ROUNDS do total = total + measure { x = i, y = 2 } end
print(total, measure { x = 1.5, y = "4" })
print(pcall(measure, { x = 1 }))
print(measure(setmetatable({ x = 2 }, {
  __index = function()
    print(where(2), where(3), where(4))
    print(debug.getlocal(2, 2))
    debug.setlocal(2, 2, 10)
    return 3
  end,
})))
local resume = coroutine.wrap(measure)
print(resume(setmetatable({ y = 4 }, { __index = function(_, key) return coroutine.yield(key) end })), resume(6))

-- Effects before an exit are not repeated.
local counter = { calls = 0, sum = 0 }
local function add(value)
  counter.calls = counter.calls + 1
  counter.sum = counter.sum + value
end
local function addBoth(a, b) add(a) add(b) end
for i = 1, ROUNDS do addBoth(i, i < ROUNDS - 5 and 1 or 0.5) end
print(counter.calls, counter.sum)

-- The count of results changes.
local function some(n)
  if n == 1 then return "one" end
  if n == 2 then return "one", "two" end
end
local function count(n) return select("#", some(n)) end
local function pass(n) return some(n) end
local function pad(n) local a, b, c = pass(n) return a, b, c end
for _ = 1, ROUNDS do count(1) pad(1) end
for n = 0, 2 do print(count(n), pad(n)) end

-- Arguments are missing, or too many.
local function pair(a, b) return b or a end
local function vary(i) return pair(i) + pair(i, 1, 2) end
for i = 1, ROUNDS do total = vary(i) end
print(total)

-- The callee, its closure or its upvalues change.
local function adder(step) return function(x) return x + step end end
local offset, other = 1, 100
local function shift(x) return x + offset end
local function shiftFar(x) return x + other end
local function user() return function(f, x) return f(x) + shift(x) end end
local first, second, one, two = user(), user(), adder(1), adder(2)
local function both() return first(one, 0), second(two, 0) end
for _ = 1, ROUNDS do both() end
print(both())
debug.setupvalue(shift, 1, 7)
print(both())
for _ = 1, ROUNDS do both() end
debug.upvaluejoin(shift, 1, shiftFar, 1)
print(both())
print(first(math.abs, -3), pcall(first, nil, 1))

-- A callee adds a key to a table that its caller has looked at.
local function mark(node) node.marked = true end
local function visit(node)
  local before = node.marked
  mark(node)
  return before, node.marked
end
for _ = 1, ROUNDS do visit { id = 1 } end
print(visit { id = 1 })
