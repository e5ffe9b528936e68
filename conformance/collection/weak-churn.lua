-- A weak table that keeps losing its keys does not keep growing.
-- only: 5.4+
local cache, most = setmetatable({}, { __mode = "k" }), 0
for i = 1, 600000 do
  cache[{}] = i
  if i % 20000 == 0 then
    local size = 0
    for _ in pairs(cache) do size = size + 1 end
    most = math.max(most, size)
  end
end
print(most < 25000)
