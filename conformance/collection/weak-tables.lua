-- Weak keys and values.
local support = require "support"

function after(mode, fill)
  local t = setmetatable({}, { __mode = mode })
  fill(t)
  collectgarbage()
  return t
end
kept = { "kept" }

support.cases [=[
after("v", function(t) t[1], t[2], t.a, t.b, t[kept] = {}, kept, {}, kept, {} end)
after("k", function(t) t[{}], t[kept], t[1], t.a = 1, {}, {}, {} end)
after("kv", function(t) t[{}], t[kept], t.a, t.b = kept, {}, kept, {} end)
[5.3+] after("kv", function(t) t[1], t[2], t[3], t[4], t[("k"):rep(50)], t[2.5] = 1 << 60, 2.0, true, ("v"):rep(50), print, false end)
[5.2+] after("v", function(t) t[1], t[2], t[3] = function() return t end, coroutine.create(print), io.tmpfile() end)
after("v", function(t) local a = {}; a.cycle = { a }; t[1] = a end)
after("x", function(t) t[1] = {} end), after(1, function(t) t[1] = {} end)
local m = {}; local t = setmetatable({}, m); (function() t[1] = {} end)(); collectgarbage(); note(#t); m.__mode = "v"; collectgarbage(); return t
local get; local t = after("v", function(t) local v = { "upvalue" }; t[1] = v; get = function() return v end end); return t, get ~= nil
local owner = {}; return after("v", function(t) t[1] = { "metatable" }; setmetatable(owner, t[1]) end)
local co; return after("v", function(t) co = coroutine.wrap(function(...) local v = { "local" }; t[1], t[2] = v, ...; coroutine.yield() end); co({ "vararg" }) end)
local t = setmetatable({}, { __mode = "v" }); local function f(v) t[1] = v; collectgarbage(); return t[1] ~= nil end; return f({})
after("v", function(t) t[1] = { "registry" }; debug.getregistry().anchor = t[1] end)
local t = after("v", function(t) for i = 1, 1000 do t[i] = i <= 10 and kept or {} end end); return #t
local t = setmetatable({}, { __mode = "v" }); local function list() t[1] = { 2, 1 }; return t[1] end
  collectgarbage("stop"); table.sort(list(), function() collectgarbage(); note(#t) end); collectgarbage("restart")
]=]
