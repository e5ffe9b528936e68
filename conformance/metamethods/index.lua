-- __index and __newindex.
local support = require "support"

support.cases [=[
local t = setmetatable({ own = false }, { __index = function(_, k) return k, "dropped" end }); return t.own, t.x, t[1], t[2.0], t[nil]
local base = { x = 1 }; local t = setmetatable({}, { __index = setmetatable({ y = 2 }, { __index = base }) })
  note(t.x, t.y, t.z); base.z = 3; t.x = 0; return t.x, t.z, base.x, rawget(t, "z")
local middle = setmetatable({ "middle" }, { __index = function(self) return self end }); return setmetatable({}, { __index = middle }).k
setmetatable({}, { __index = "text" }).len == string.len
setmetatable({}, { __index = 5 }).x
setmetatable({ 1, nil, 3 }, { __index = function() return "hole" end })[2]
local t = setmetatable({ own = 1, 1 }, { __newindex = function(_, k, v) note(k, v) end }); t.own = 2; t.new = 3; t[2] = 4; t[nil] = 5
  t.own = nil; t.own = 6; t[1] = nil; t[1] = 7; t.other = nil; return t
local store = {}; local t = setmetatable({}, { __newindex = store }); t.x = 1; return t, store
local t = setmetatable({}, { __newindex = function(t, k, v) rawset(t, k, v * 2) end }); t.x = 1; note(t.x); t.x = 5; return t.x
local inner = setmetatable({ has = 1 }, { __newindex = note }); local t = setmetatable({}, { __newindex = inner }); t.has = 2; t.lacks = 3
setmetatable({}, { __newindex = true }).x = 1
local t = {}; setmetatable(t, { __index = t }); return t.x
local t = {}; setmetatable(t, { __newindex = t }); t.x = 1
local t = { x = "far" }; for _ = 1, 500 do t = setmetatable({}, { __index = t }) end; return t.x
local m = {}; local t = setmetatable({}, m); note(t.x); m.__index = { x = 1 }; note(t.x); rawset(m, "__index", nil); return t.x
local fib = setmetatable({ 1, 1 }, { __index = function(t, n) t[n] = t[n - 1] + t[n - 2]; return t[n] end }); return fib[92], fib[93]
setmetatable({}, { __index = function(_, k) return function(self, a) return k, a end end }):method(1)
]=]
