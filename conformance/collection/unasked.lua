-- Collection happens without being asked for.
-- only: 5.2+
local function untilFinalized(title, allocate)
  local done, rounds = false, 0
  ;(function() setmetatable({}, { __gc = function() done = true end }) end)()
  while not done and rounds < 5e6 do
    rounds = rounds + 1
    garbage = allocate(rounds)
  end
  print(title, done)
end

untilFinalized("tables", function() return {} end)
untilFinalized("strings", function(i) return "a string of some length, number " .. i end)
untilFinalized("closures", function(i) return function() return i end end)
untilFinalized("coroutines", function() return coroutine.create(print) end)

local cache, size = setmetatable({}, { __mode = "v" }), 0
for i = 1, 200000 do cache[i] = { i, i, i, i } end
for _ in pairs(cache) do size = size + 1 end
print("a weak cache stays bounded", size < 150000)

local weak = setmetatable({}, { __mode = "v" })
local function holdsLocal()
  local held = {}
  weak.held = held
  for i = 1, 100000 do garbage = { i } end
  return weak.held ~= nil
end
print("an unused local is still a root", holdsLocal())

local opened = 0
for _ = 1, 3000 do
  if io.open(arg[0]) then opened = opened + 1 end
  garbage = ("x"):rep(2000)
end
print("dropped files", opened)
