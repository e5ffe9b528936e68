-- Shortest paths over a grid, with a binary heap and a queue.
local Heap = {}
Heap.__index = Heap

function Heap.new() return setmetatable({ items = {} }, Heap) end

function Heap:push(item)
  local items = self.items
  local i = #items + 1
  items[i] = item
  while i > 1 do
    local parent = math.floor(i / 2)
    if items[parent].cost <= items[i].cost then break end
    items[parent], items[i] = items[i], items[parent]
    i = parent
  end
end

function Heap:pop()
  local items = self.items
  local top, i = items[1], 1
  items[1] = items[#items]
  items[#items] = nil
  while true do
    local child = 2 * i
    if items[child + 1] and items[child + 1].cost < items[child].cost then child = child + 1 end
    if not items[child] or items[i].cost <= items[child].cost then return top end
    items[i], items[child] = items[child], items[i]
    i = child
  end
end

local size, grid, seed = 500, {}, 3
local directions = { { 0, 1 }, { 1, 0 }, { 0, -1 }, { -1, 0 } }
for y = 1, size do
  grid[y] = {}
  for x = 1, size do
    seed = (seed * 1021 + 12345) % 2097143
    grid[y][x] = { x = x, y = y, toll = seed % 9 + 1 }
  end
end

local function neighbour(cell, direction)
  local row = grid[cell.y + direction[2]]
  return row and row[cell.x + direction[1]]
end

local function cheapest(start, goal)
  local heap = Heap.new()
  start.cost = 0
  heap:push { cell = start, cost = 0 }
  while #heap.items > 0 do
    local cell = heap:pop().cell
    for _, direction in ipairs(directions) do
      local other = neighbour(cell, direction)
      if other and (not other.cost or cell.cost + other.toll < other.cost) then
        other.cost = cell.cost + other.toll
        heap:push { cell = other, cost = other.cost }
      end
    end
  end
  return goal.cost
end

local function reachable(start, maximumToll)
  local queue, first, last, seen = { start }, 1, 1, { [start] = true }
  while first <= last do
    local cell = queue[first]
    queue[first], first = nil, first + 1
    for _, direction in ipairs(directions) do
      local other = neighbour(cell, direction)
      if other and not seen[other] and other.toll <= maximumToll then
        seen[other], last = true, last + 1
        queue[last] = other
      end
    end
  end
  return last
end

print(cheapest(grid[1][1], grid[size][size]), reachable(grid[200][200], 7), reachable(grid[200][200], 8))
