-- A class hierarchy with inherited and overridden methods, called from polymorphic sites.
local function class(parent)
  local cls = setmetatable({}, { __index = parent })
  cls.__index = cls
  function cls.new(...)
    local object = setmetatable({}, cls)
    object:init(...)
    return object
  end
  return cls
end

local Unit = class()
function Unit:init(name, health)
  self.name, self.health, self.maximum, self.defeats = name, health, health, 0
end
function Unit:power() return 5 end
function Unit:armour() return 0 end
function Unit:isAlive() return self.health > 0 end
function Unit:hurt(amount)
  self.health = self.health - math.max(1, amount - self:armour())
end
function Unit:act(target) target:hurt(self:power()) end
function Unit:revive()
  self.health = self.maximum
  self.defeats = self.defeats + 1
end

local Knight = class(Unit)
function Knight:init(name)
  Unit.init(self, name, 120)
  self.shield = 3
end
function Knight:armour() return self.shield end
function Knight:power() return 9 end

local Paladin = class(Knight)
function Paladin:act(target)
  if self.health < 30 then self.health = self.health + 4 else Knight.act(self, target) end
end

local Archer = class(Unit)
function Archer:init(name)
  Unit.init(self, name, 70)
  self.arrows = 10
end
function Archer:power()
  if self.arrows == 0 then
    self.arrows = 10
    return 2
  end
  self.arrows = self.arrows - 1
  return 12
end

local Mage = class(Unit)
function Mage:init(name)
  self.mana = 0
  Unit.init(self, name, 50)
end
function Mage:power()
  self.mana = (self.mana + 7) % 31
  return self.mana
end

local kinds, units = { Knight, Paladin, Archer, Mage }, {}
for i = 1, 101 do units[i] = kinds[i % #kinds + 1].new("unit" .. i) end

for round = 1, 30000 do
  for i, unit in ipairs(units) do
    local target = units[(i + round) % #units + 1]
    unit:act(target)
    if not target:isAlive() then target:revive() end
  end
end

local defeats, health = 0, 0
for _, unit in ipairs(units) do
  defeats, health = defeats + unit.defeats, health + unit.health
end
print(defeats, health)
