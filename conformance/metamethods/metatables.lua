-- Protection, names, and the metatables of other types.
local support = require "support"

support.cases [=[
getmetatable({}), getmetatable(1), getmetatable(nil), getmetatable(print), getmetatable("").__index == string
local t = setmetatable({}, { __metatable = "locked" }); note(getmetatable(t), debug.getmetatable(t)); setmetatable(t, nil)
getmetatable(setmetatable({}, { __metatable = false }))
setmetatable({})
setmetatable({}, 1)
setmetatable("s", {})
tostring(setmetatable({}, { __tostring = function() return "custom", 2 end }))
tostring(setmetatable({}, { __tostring = function() return {} end }))
tostring(setmetatable({}, { __tostring = function() return 5 end }))
tostring(setmetatable({}, { __name = "Point" })):match("^Point: 0x%x+$") ~= nil, tostring(setmetatable({}, { __name = 1 })):match("^%a+")
local p = setmetatable({}, { __name = "Point" }); return p + 1
setmetatable({}, { __name = "Point" }) < io.stdout
("x"):rep(setmetatable({}, { __name = "Point" }))
[5.3+] debug.setmetatable(0, { __index = math, __call = function(a, b) return a * b end, __len = math.abs, __band = function() return "band" end })
  local ok, problem = pcall(function() note((2.5):floor(), (3)(4), #-7, 1.5 & 1, (1 << 60):type(), (2.0):type()) end)
  debug.setmetatable(0, nil); return ok, problem
debug.setmetatable(nil, { __index = function(_, k) return k end, __add = function() return 0 end }); local x
  local a, b = x.field, x + 1; debug.setmetatable(nil, nil); return a, b
debug.setmetatable(true, { __lt = function(a) return not a end }); local r = false < true; debug.setmetatable(false, nil); return r
debug.setmetatable(print, { __concat = function(f, g) return function(x) return f(g(x)) end end })
  local f = string.upper .. tostring; debug.setmetatable(print, nil); return f(true)
local m = getmetatable(""); local old = m.__mod; m.__mod = string.format; local s = "<%d>" % 5; m.__mod = old; return s
function string.shout(s) return s:upper() .. "!" end; return ("hi"):shout(), ("hi").missing, ("hi")[1]
local s = "x"; s.field = 1
]=]
