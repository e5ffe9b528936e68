-- Globals are fields of _ENV.
-- only: 5.2+
local support = require "support"

support.cases [=[
local _ENV = { x = 1 }; y = x + 1; return _ENV
local function f(_ENV) return a + b end; return f { a = 1, b = 2 }
local get; do local _ENV = { v = 1 }; get = function() return v end; _ENV = { v = 2 } end; return get()
local _ENV = nil; return x
local _ENV = 5; x = 1
_ENV = nil; x = 1
local note = note; local _ENV = setmetatable({}, { __index = function(_, k) return k end, __newindex = note }); a = b
_G._G == _G, _ENV == _G, _VERSION
local saved = _G; _G = nil; local result = type(print); _ENV._G = saved; return result
_G["not a name"] = 1; rawset(_G, "raw", 2); return raw, _ENV["not a name"]
setmetatable(_G, { __index = function(_, k) error("undefined " .. k, 2) end })
  local _, message = pcall(function() return missing end); setmetatable(_G, nil); return message, missing
]=]
