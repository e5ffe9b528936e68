-- Tables as dictionaries: counting, grouping, sparse integer keys and churn.
-- needs: wide integers
local seed = 42
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local counts = {}
for _ = 1, 900000 do
  local key = "user" .. random(60000)
  counts[key] = (counts[key] or 0) + 1
end

local groups, most = {}, 0
for _ = 1, 10 do
  groups = {}
  for key, count in pairs(counts) do
    groups[count] = groups[count] or {}
    table.insert(groups[count], key)
    most = math.max(most, count)
  end
end

local sessions, open = {}, 0
for time = 1, 1500000 do
  local id = random(50000) * 977
  if sessions[id] then
    sessions[id], open = nil, open - 1
  else
    sessions[id], open = time, open + 1
  end
end
print(most, #groups[15], open)
