-- Short-lived vectors with overloaded operators.
local Vector = {}
Vector.__index = Vector

local function vector(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y, a.z + b.z) end
function Vector.__sub(a, b) return vector(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__mul(a, k) return vector(a.x * k, a.y * k, a.z * k) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:unit() return self * (1 / math.sqrt(self:dot(self))) end

local spheres = {
  { centre = vector(0, -1001, 5), radius = 1000, shine = 0.2 },
  { centre = vector(0, 0, 5), radius = 1, shine = 0.6 },
  { centre = vector(-2.1, 0.2, 6), radius = 1.2, shine = 0.3 },
  { centre = vector(1.7, -0.4, 4), radius = 0.6, shine = 0.8 },
}
local light = vector(-1, 2, -1):unit()

local function nearest(origin, direction)
  local best, hit = math.huge, nil
  for _, sphere in ipairs(spheres) do
    local offset = sphere.centre - origin
    local along = offset:dot(direction)
    local gap = along * along - offset:dot(offset) + sphere.radius * sphere.radius
    if gap > 0 then
      local distance = along - math.sqrt(gap)
      if distance > 1e-6 and distance < best then best, hit = distance, sphere end
    end
  end
  return hit, best
end

local function trace(origin, direction, depth)
  local sphere, distance = nearest(origin, direction)
  if not sphere then return 0.1 end
  local point = origin + direction * distance
  local normal = (point - sphere.centre):unit()
  local brightness = nearest(point, light) and 0 or math.max(0, normal:dot(light))
  if depth == 0 then return brightness end
  local reflected = direction - normal * (2 * direction:dot(normal))
  return brightness * (1 - sphere.shine) + trace(point, reflected, depth - 1) * sphere.shine
end

local size, total = 320, 0
for y = 1, size do
  for x = 1, size do
    total = total + trace(vector(0, 0, 0), vector(x / size - 0.5, 0.5 - y / size, 1):unit(), 3)
  end
end
print(string.format("%.3f", total))
