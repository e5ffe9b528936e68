-- A `pairs` loop that adds keys comes to an end, whatever else its code has iterated over, and under a line hook.
local function walk(act, ...)
  local turns = 0
  for key in ... do
    turns = turns + 1
    act(key)
    if turns > 100000 then return "endless" end
  end
  return "ends"
end

local function nothing() end

local function grow()
  local t = {}
  for _ = 1, 40 do t[{}] = true end
  return walk(function() t[{}] = true end, pairs(t))
end

for _ = 1, 3000 do walk(nothing, ("a b"):gmatch "%a") end
print(grow())
for _ = 1, 3000 do walk(nothing, pairs { 1, 2, 3 }) end
print(grow())
debug.sethook(nothing, "l")
print(grow())
