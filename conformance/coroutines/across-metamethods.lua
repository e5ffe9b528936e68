-- Yields inside metamethods.
local support = require "support"

drive = support.drive
local meta = {}
for name in ("add sub mul div mod pow idiv band bor bxor shl shr concat unm bnot len index newindex call"):gmatch("%a+") do
  meta["__" .. name] = function() return coroutine.yield(name) end
end
for _, name in ipairs { "eq", "lt", "le" } do
  meta["__" .. name] = function() return coroutine.yield(name) % 2 == 1 and "true" or nil end
end
a, b = setmetatable({}, meta), setmetatable({}, meta)

support.cases [=[
[5.3+] drive(function() return a + 1, 1 - a, a * b, a / 2.5, a % 1, 2 ^ a, a // b end)
[5.3+] drive(function() return a & 1, 1 | a, a ~ b, a << 1, 1 << a, a >> 1, -a, ~a, #a end)
drive(function() return "x" .. a .. "y" .. "z" .. b .. 1 end)
drive(function() return a == b, a == b, a ~= b, a < b, a <= b, a > 1, 1.0 >= a end)
drive(function() if a < b then note "first" end; if a < b then note "second" end; while not (a <= b) do end end)
drive(function() local k = {}; a.x, a[1], a[k] = a.y, a[2], a[k]; return a(1) end)
[5.2+] drive(function() local _ENV = a; x = y; return z end)
drive(function() return setmetatable({}, { __index = function() coroutine.yield(); return function(_, v) return v end end }):method(7) end)
drive(function() local t = setmetatable({}, { __lt = function() return coroutine.yield() == 1 end }); return t <= t, t <= t end)
drive(function() return setmetatable({}, { __index = coroutine.yield }).key end)
drive(function() return pcall(function() return (a + 1).x end) end)
drive(function() for k in pairs(setmetatable({}, { __pairs = function() return next, { coroutine.yield() } end })) do note(k) end end)
]=]
