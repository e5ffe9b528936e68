-- newproxy, and the rules for length, equality, order, iteration and finalizers before 5.3.
-- only: 5.1-5.2
local support = require "support"

function proxy(events)
  local u = newproxy(true)
  for name, handler in pairs(events) do getmetatable(u)[name] = handler end
  return u
end
function yes() return true end
function also() return true end
function with(events) return setmetatable({}, events) end
function collect(make)
  make()
  collectgarbage()
end
collectgarbage("stop")

support.cases [=[
[5.1] type(newproxy()), getmetatable(newproxy()), getmetatable(newproxy(false)), getmetatable(newproxy(true)), newproxy() == newproxy()
[5.1] local u = newproxy(true); return getmetatable(newproxy(u)) == getmetatable(u), getmetatable(newproxy(true)) == getmetatable(u)
[5.1] newproxy(newproxy())
[5.1] newproxy(io.stdout)
[5.1] newproxy({})
[5.1] newproxy(1)
[5.1] tostring(newproxy()):match("^userdata: 0x%x+$") ~= nil, tostring(proxy { __tostring = function() return "named" end }), io.type(newproxy())
[5.1] local u = proxy { __index = function(_, k) return k end, __newindex = note, __call = note, __unm = note }; u.a = u.b; u(1); return -u
[5.1] local u = newproxy(); return u.x
[5.1] #proxy { __len = function(...) return { ... }, "dropped" end }, #proxy { __len = function(...) return select("#", ...) end }
[5.1] local u = newproxy(true); return #u
#setmetatable({ 1, 2 }, { __len = function() return 9 end })
local t = setmetatable({ 1, 2 }, { __len = function() return 1 end }); table.insert(t, "x"); return t, table.concat(t), unpack(t)
local t = setmetatable({}, { __index = { "a" }, __newindex = error }); table.insert(t, 1, "b"); return t, unpack(t, 1, 2)
with { __eq = yes } == with { __eq = yes }, with { __eq = yes } == with { __eq = also }, with { __eq = yes } == {}, {} == with { __eq = yes }
[5.1] proxy { __eq = yes } == proxy { __eq = yes }, proxy { __eq = yes } == proxy { __eq = also }, proxy { __eq = yes } == with { __eq = yes }
with { __lt = yes } < with { __lt = yes }, with { __le = yes } <= with { __le = yes }, with { __lt = yes } <= with { __lt = yes }
with { __lt = yes } < with { __lt = also }
with { __lt = yes } < {}
{} <= with { __le = yes }
with { __lt = yes } < 1
1 <= with { __le = yes }
[5.1] with { __lt = yes } < proxy { __lt = yes }
with { __le = yes, __lt = yes } <= with { __le = also, __lt = yes }
local m = { __lt = function(a, b) return a[1] < b[1] end }; local t = { setmetatable({ 2 }, m), setmetatable({ 1 }, { __lt = also }) }; table.sort(t); return t
for k in pairs(with { __pairs = function() return ipairs { "x" } end }) do note(k) end
for _, v in ipairs(with { __ipairs = function() return ipairs { "x" } end }) do note(v) end
for _, v in ipairs(with { __index = { "x" } }) do note(v) end
tostring(with { __tostring = function() return true end }), tostring(with { __tostring = function() end })
print(with { __tostring = function() return {} end })
("%s"):format(with { __tostring = function() return "object" end })
with { __call = with { __call = yes } }()
local t = { x = "far" }; for _ = 1, 99 do t = with { __index = t } end; note(t.x); return with { __index = t }.x
local t = {}; for _ = 1, 100 do t = with { __newindex = t } end; t.x = 1
with { __newindex = yes }[nil] = 1
collect(function() with { __gc = function() note "table" end } end)
[5.1] collect(function() for i = 1, 4 do proxy { __gc = function(u) note(i, type(u)) end } end end)
[5.1] collect(function() local a, b = newproxy(true), newproxy(true); getmetatable(b).__gc = function() note "b" end; getmetatable(a).__gc = function() note "a" end end)
[5.1] collect(function() local u = newproxy(); debug.setmetatable(u, { __gc = function() note "set later" end }) end)
[5.1] collect(function() local u = proxy { __gc = function() note "removed" end }; getmetatable(u).__gc = nil end)
[5.1] local back; collect(function() proxy { __gc = function(u) note "once"; back = u end } end); note(back); back = nil; collectgarbage()
[5.1] local n = 0; collect(function() proxy { __gc = function(u) n = n + 1; if n < 3 then newproxy(u) end end } end); for _ = 1, 4 do note(n); collectgarbage() end
[5.1] local keys, values = with { __mode = "k" }, with { __mode = "v" }
  collect(function() local u = proxy { __gc = function(u) note(keys[u], values[1]) end }; keys[u], values[1] = "property", u end)
  note(next(keys) ~= nil); collectgarbage(); return next(keys)
[5.1] collect(function() proxy { __gc = function() error("in finalizer", 0) end } end); return "went on"
]=]

if newproxy then
  first, second = proxy { __gc = function() print("first") end }, proxy { __gc = function() print("second") end }
end
