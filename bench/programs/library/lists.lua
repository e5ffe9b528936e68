-- The table library on short lists: insert, remove, concat and unpack.
local unpack = table.unpack or unpack
local recent, stack, total = {}, {}, 0
for i = 1, 1300000 do
  table.insert(recent, 1, i % 1000)
  if #recent > 16 then table.insert(stack, table.remove(recent)) end
  if #stack > 40 then
    total = total + #table.concat(stack, ",") + math.max(unpack(stack))
    while #stack > 5 do total = (total + table.remove(stack, 1)) % 1000003 end
  end
end
print(total, table.concat(recent, " "))
