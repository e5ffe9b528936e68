-- Objects that each have a metatable of their own, some of which come to differ.
local Class, Other = { name = "class" }, { name = "other" }
function Class:kind() return 1 end
function Other:kind() return 100 end
local objects = {}
for i = 1, 50 do objects[i] = setmetatable({ id = i }, { __index = Class }) end
local function total()
  local sum = 0
  for _ = 1, 60 do
    for _, object in ipairs(objects) do sum = sum + (object.kind and object:kind() or 0) + #(object.name or "") end
  end
  return sum
end
print(total())
getmetatable(objects[7]).__index = Other
print(total())
getmetatable(objects[8]).__index = nil
setmetatable(objects[9], nil)
setmetatable(objects[10], { __newindex = Class })
print(total())
getmetatable(objects[11]).__index = function(_, key) return Other[key] end
function Class:kind() return 2 end
print(total())
