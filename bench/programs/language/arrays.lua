-- Integer and boolean arrays: a sieve, a knapsack and a merge sort.
local function countPrimes(limit)
  local composite, count = {}, 0
  for i = 1, limit do composite[i] = false end
  for i = 2, limit do
    if not composite[i] then
      count = count + 1
      for multiple = i + i, limit, i do composite[multiple] = true end
    end
  end
  return count
end

local function knapsack(items, capacity)
  local best = {}
  for room = 0, capacity do best[room] = 0 end
  for item = 1, items do
    local weight, worth = item * 37 % 101 + 1, item * 53 % 199
    for room = capacity, weight, -1 do
      if best[room - weight] + worth > best[room] then best[room] = best[room - weight] + worth end
    end
  end
  return best[capacity]
end

local function mergeSort(list, spare, low, high)
  if low >= high then return end
  local middle = math.floor((low + high) / 2)
  mergeSort(list, spare, low, middle)
  mergeSort(list, spare, middle + 1, high)
  local left, right = low, middle + 1
  for i = low, high do
    if right > high or (left <= middle and list[left] <= list[right]) then
      spare[i], left = list[left], left + 1
    else
      spare[i], right = list[right], right + 1
    end
  end
  for i = low, high do list[i] = spare[i] end
end

local numbers, seed = {}, 1
for i = 1, 300000 do
  seed = (seed * 1021 + 12345) % 2097143
  numbers[i] = seed
end
mergeSort(numbers, {}, 1, #numbers)
print(countPrimes(3000000), knapsack(1200, 10000), numbers[1], numbers[150000], numbers[#numbers])
