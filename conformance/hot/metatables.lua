-- Metatables and methods change under hot code.
local support = require "support"

local Base = { name = function() return "base" end }
local Derived = setmetatable({}, { __index = Base })
local meta = { __index = Derived }
local object = setmetatable({}, meta)

local function scripted(title, edits, f)
  support.changes(title, function(i)
    local edit = i >= 300 and i % 20 == 0 and edits[math.floor(i / 20) - 14]
    if edit then edit() end
    return f(i)
  end)
end

scripted("methods", {
  function() function Base.name() return "replaced" end end,
  function() function Derived.name() return "overridden" end end,
  function() function object.name() return "own" end end,
  function() object.name = nil end,
  function() Derived.name = nil end,
  function() getmetatable(Derived).__index = { name = function() return "new base" end } end,
  function() setmetatable(Derived, nil) end,
  function() rawset(Derived, "name", type) end,
  function() meta.__index = function(_, key) return function() return key end end end,
  function() setmetatable(object, { __index = Base }) end,
  function() Base.name = setmetatable({}, { __call = function() return "callable" end }) end,
  function() setmetatable(object, nil) end,
}, function() return object:name() end)

local plain, late, log = {}, {}, {}
scripted("absent fields", {
  function() setmetatable(plain, late) end,
  function() late.__index = { absent = 1, "first" } end,
  function() late.__newindex = log end,
  function() late.__len = function() return 9 end end,
  function() late.__eq = function() return true end end,
  function() for key in pairs(late) do late[key] = nil end end,
}, function()
  plain.slot = nil
  plain.slot = true
  return plain.absent, plain[1], #plain, plain == log, rawget(plain, "slot")
end)

local number = setmetatable({}, { __add = function() return 1 end })
scripted("operators", {
  function() getmetatable(number).__add = function() return 1.0 end end,
  function() getmetatable(number).__add = nil end,
  function() number = 5 end,
}, function() return number + 1 end)

local strings, len = getmetatable(""), string.len
local function withIndex(index)
  strings.__index = index
  local result = ("abc"):len()
  strings.__index = string
  return result
end
local index = string
scripted("string methods", {
  function() string.len = function() return "patched" end end,
  function() string.len = len end,
  function() index = { len = string.upper } end,
}, function() return withIndex(index) end)
