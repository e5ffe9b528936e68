-- Float records: bodies that attract each other, advanced in small steps.
local sqrt = math.sqrt

local bodies = { { x = 0, y = 0, z = 0, vx = 0, vy = 0, vz = 0, mass = 40 } }
for i = 1, 5 do
  local radius = 4.5 * i
  bodies[#bodies + 1] = {
    x = radius, y = 0, z = 0.1 * i,
    vx = 0, vy = sqrt(40 / radius), vz = -0.01 * i,
    mass = 0.003 * i,
  }
end

local function advance(dt)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * sqrt(squared))
      a.vx = a.vx - dx * b.mass * pull
      a.vy = a.vy - dy * b.mass * pull
      a.vz = a.vz - dz * b.mass * pull
      b.vx = b.vx + dx * a.mass * pull
      b.vy = b.vy + dy * a.mass * pull
      b.vz = b.vz + dz * a.mass * pull
    end
  end
  for _, body in ipairs(bodies) do
    body.x = body.x + dt * body.vx
    body.y = body.y + dt * body.vy
    body.z = body.z + dt * body.vz
  end
end

for _ = 1, 200000 do advance(0.01) end
for _, body in ipairs(bodies) do print(string.format("%.4f %.4f %.4f", body.x, body.y, body.z)) end
