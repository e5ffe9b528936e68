-- Arithmetic, bitwise, length and concatenation events.
local support = require "support"

local meta = {}
for name in ("add sub mul div mod pow idiv band bor bxor shl shr concat unm bnot len"):gmatch("%a+") do
  meta["__" .. name] = function(a, b) return name .. "(" .. support.list(a, b) .. ")", "dropped" end
end
o = setmetatable({}, meta)
for operator in (math.type and "+ - * / % ^ // & | ~ << >> .." or "+ - * / % ^ .."):gmatch("%S+") do
  support.cases((("o @ o, o @ 1, 1 @ o, o @ -2, o @ 2.5, 2.0 @ o, o @ '3', '3' @ o, o @ nil, true @ o"):gsub("@", { ["@"] = operator })))
end

support.cases [=[
[5.3+] -o, ~o, #o, rawlen(o), o - 0, o + 0, o << 0
"a" .. "b" .. o, o .. "a" .. "b", 1 .. 2 .. o .. 3 .. 4
local a, b = setmetatable({}, { __add = function() return "a" end }), setmetatable({}, { __add = function() return "b" end })
  return a + b, b + a, {} + b
setmetatable({}, { __add = function() end }) + 1
setmetatable({}, { __add = setmetatable({}, { __call = function(...) return select("#", ...) end }) }) + 1
setmetatable({}, { __mul = rawequal }) * 1, #setmetatable({}, { __len = type })
setmetatable({}, { __add = 5 }) + 1
setmetatable({}, setmetatable({}, { __index = { __add = print } })) + 1
setmetatable({}, { __unm = function() error("inside") end }) + -setmetatable({}, { __unm = function() error("inside") end })
]=]
