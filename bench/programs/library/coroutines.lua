-- Generators that yield from recursion, and a scheduler of many small tasks.
local function permute(list, n)
  if n <= 1 then return coroutine.yield(list) end
  for i = 1, n do
    list[n], list[i] = list[i], list[n]
    permute(list, n - 1)
    list[n], list[i] = list[i], list[n]
  end
end

local function permutations(list)
  return coroutine.wrap(function() permute(list, #list) end)
end

local ascents = 0
for list in permutations { 1, 2, 3, 4, 5, 6, 7, 8, 9 } do
  if list[1] < list[2] then ascents = ascents + 1 end
end

local function sleep(ticks)
  for _ = 1, ticks do coroutine.yield("sleeping") end
end

local finished, switches = 0, 0
for _ = 1, 150 do
  local tasks = {}
  for id = 1, 500 do
    tasks[id] = coroutine.create(function()
      for step = 1, 10 do sleep((id + step) % 7) end
      finished = finished + 1
    end)
  end
  while #tasks > 0 do
    local waiting = {}
    for _, task in ipairs(tasks) do
      assert(coroutine.resume(task))
      switches = switches + 1
      if coroutine.status(task) ~= "dead" then waiting[#waiting + 1] = task end
    end
    tasks = waiting
  end
end
print(ascents, finished, switches)
