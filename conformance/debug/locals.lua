-- Reading and writing local variables.
local support = require "support"

function locals(...)
  local found, place = {}, support.pack(...)
  if place.n == 0 then place = { 2, n = 1 } end
  for i = 1, math.huge do
    place[place.n + 1] = i
    local name, value = debug.getlocal(support.unpack(place, 1, place.n + 1))
    if not name then return found end
    if name:sub(1, 1) ~= "(" then found[#found + 1] = { name, value } end
  end
end

support.cases [=[
local a, b = 1, 2.0; do local gone = 0 end; local a = "shadow"; local list = locals(); return list
local function f(p, q) local unused = p * 1.5; for i = 7, 7 do note(locals()) end end; f(2)
for k, v in pairs { "x" } do note(locals()) end
for i = 1, 1 do note((debug.getlocal(1, 1))) end
local function f(...) note(debug.getlocal(1, -2)); note(debug.getlocal(1, -3)); debug.setlocal(1, -1, "set"); return ... end; return f(1, 2)
local function f(a, b) local c end; return debug.getlocal(f, 1), debug.getlocal(f, 2), debug.getlocal(f, 3), debug.getlocal(print, 1)
local x = 1; note(debug.setlocal(1, 1, "text"), debug.setlocal(1, 50, 0)); return x
local x = 1; local function get() return x end; debug.setlocal(1, 1, 2.5); return get()
local function poke() debug.setlocal(2, 1, 10) end; local function f(n) poke(); return n + 1 end; return f(1)
local co = coroutine.create(function(a) local b = a * 2; coroutine.yield(); return a, b end); coroutine.resume(co, 4)
  note(locals(co, 1)); debug.setlocal(co, 1, 2, "edited"); return coroutine.resume(co)
local co = coroutine.create(function(a) local b = 0.5; return a.x end); coroutine.resume(co, 1); return locals(co, 0)
debug.getlocal(100, 1)
debug.setlocal(100, 1, 1)
]=]
