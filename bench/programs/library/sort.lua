-- table.sort on records with a comparator, and on plain numbers and strings.
local seed = 11
local function random(n)
  seed = (seed * 1021 + 12345) % 2097143
  return seed % n
end

local people, numbers, names = {}, {}, {}
for i = 1, 100000 do
  people[i] = { id = i, age = random(80), name = "name" .. random(50000) }
  names[i] = people[i].name
end
for i = 1, 250000 do numbers[i] = random(1000000) end

table.sort(people, function(a, b)
  if a.age ~= b.age then return a.age > b.age end
  if a.name ~= b.name then return a.name < b.name end
  return a.id < b.id
end)
table.sort(numbers)
table.sort(names)
print(people[1].id, people[50000].id, numbers[125000], names[777])
