-- debug.getinfo with every option.
local support = require "support"

support.cases [=[
local function f(a, b, ...)
  return print, a
  end; return debug.getinfo(f, "Su"), debug.getinfo(f, "l"), debug.getinfo(f, "f").func == f
local function f(a)
  local b = a
  if b then
  b = 1
  end
  end; return debug.getinfo(f, "L")
[5.2+] debug.getinfo(print, "SlutL")
debug.getinfo(1, "Sl").what, debug.getinfo(1, "l").currentline, debug.getinfo(0, "n"), debug.getinfo(2, "S").what, debug.getinfo(100)
function name() local info = debug.getinfo(1, "n"); note(info.namewhat, info.name) end
  local alias, t = name, { field = name }; name(); alias(); t.field(); t:field(); (function() alias() end)(); pcall(name)
  for _ in name do end
local t = setmetatable({}, { __index = name, __newindex = name, __add = name, __concat = name, __lt = name, __len = name, __call = name })
  local _ = t.x, t + 1, t .. "", t < t, #t, t(); t.x = 1
local function f() return debug.getinfo(1) end; local info = f(); info.source = nil; return info
for _, n in ipairs { "=name", "@file.lua", "one\ntwo", "" } do note(debug.getinfo(load("", n), "S").short_src) end
debug.getinfo(load(string.dump(function() end, true)), "S")
local co = coroutine.create(function()
  coroutine.yield() end); note(debug.getinfo(co, 0)); coroutine.resume(co)
  return debug.getinfo(co, 0, "n").name, debug.getinfo(co, 1, "l").currentline, debug.getinfo(co, 2)
local function depth() local n = 1; while debug.getinfo(n, "") do n = n + 1 end; return n end
  local function down(n) if n == 0 then return (depth()) end; return (down(n - 1)) end; return down(300) - down(0)
debug.getinfo(1, "X")
debug.getinfo({})
]=]
