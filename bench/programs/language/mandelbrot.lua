-- Floats in local variables.
local function escapeTime(cr, ci, limit)
  local zr, zi = 0, 0
  for i = 1, limit do
    zr, zi = zr * zr - zi * zi + cr, 2 * zr * zi + ci
    if zr * zr + zi * zi > 4 then return i end
  end
  return 0
end

local size, inside, steps = 700, 0, 0
for y = 0, size - 1 do
  for x = 0, size - 1 do
    local time = escapeTime(2.5 * x / size - 2, 2.5 * y / size - 1.25, 160)
    if time == 0 then inside = inside + 1 else steps = steps + time end
  end
end
print(inside, steps)
