-- setfenv and getfenv: of functions, levels, threads and userdata.
-- only: 5.1
local support = require "support"

support.cases [=[
getfenv() == _G, getfenv(0) == _G, getfenv(1) == _G, getfenv(print) == _G, getfenv(function() end) == _G, getfenv(nil) == _G, _ENV
local function f() y = x; return x end; local env = { x = 1 }; return setfenv(f, env) == f, f(), env, getfenv(f) == env, y
local note = note; x = "old"; note(x, select("#", setfenv(1, { x = "new" }))); return x
local function set() setfenv(2, { x = "from below" }) end; set(); return x
local function f() return getfenv(2).x end; local function g() return (f()) end; setfenv(g, { x = "caller" }); return g(), getfenv("1") == _G, getfenv(1.9) == _G
local function before() return x end; setfenv(1, { x = "inherited" }); local function after() return x end; return before(), after()
local function make() return function() return x end end; local a, b = make(), make(); setfenv(a, { x = 1 }); return a(), b(), a == b
local function make() return function() end end; return make() == make()
local loadstring = loadstring; setfenv(1, { x = "not passed on" }); return (loadstring "return x")()
local note = note; setfenv(1, setmetatable({}, { __index = function(_, k) return k end, __newindex = function(_, k, v) note(k, v) end })); a = b
setfenv(1, {}); missing.x = 1
setfenv(1, {}); missing()
local env = { x = "thread" }; coroutine.wrap(function() note(select("#", setfenv(0, env)))
  note(x, getfenv(0) == env, getfenv(1) == _G, getfenv(print) == env, loadstring("return x")()) end)(); return getfenv(0) == _G
local env = {}; return coroutine.wrap(function() setfenv(0, env); return debug.getfenv(coroutine.create(function() end)) == env end)()
local co = coroutine.create(function() return loadstring("return x")() end); note(debug.getfenv(co) == _G, debug.setfenv(co, { x = 5 }) == co)
  return coroutine.resume(co)
coroutine.wrap(function() setfenv(0, {}); print(1) end)()
coroutine.wrap(function() setfenv(0, { tostring = function() return "through the thread's tostring" end }); print(1) end)()
local function f() return getfenv(2) end; local function g() return f() end; return (g())
local function f() setfenv(2, {}) end; local function g() return f() end; g()
local function f() return getfenv(3) == _G end; local function g() return f() end; return (g())
local function f() return getfenv(1) end; setfenv(f, { getfenv = getfenv }); return f() == _G
pcall(getfenv, 1) and select(2, pcall(getfenv, 1)) == _G, pcall(setfenv, 1, {})
setfenv(print, {})
setfenv(function() end, nil)
setfenv(100, {})
setfenv(-1, {})
setfenv({}, {})
setfenv(nil, {})
getfenv(100)
getfenv(-1)
getfenv("x")
debug.getfenv(1), debug.getfenv({}), debug.getfenv("s"), debug.getfenv(nil), debug.getfenv(print) == _G
debug.getfenv()
debug.setfenv({}, {})
debug.setfenv(1, {})
debug.setfenv(print, 1)
local env = {}; note(debug.setfenv(math.abs, env) == math.abs); return debug.getfenv(math.abs) == env, getfenv(math.abs) == _G, math.abs(-1)
local u, env = newproxy(), {}; note(debug.getfenv(u) == _G); return debug.setfenv(u, env) == u, debug.getfenv(u) == env
local weak = setmetatable({}, { __mode = "v" }); local f, u, co = function() end, newproxy(), coroutine.create(function() end)
  for i, owner in ipairs { f, u, co } do weak[i] = { i }; debug.setfenv(owner, weak[i]) end; collectgarbage(); return weak
local f = setfenv(function() return x end, { x = "own" }); return f(), loadstring(string.dump(f))(), debug.getupvalue(f, 1)
]=]
