-- Closures share variables, not values.
local support = require "support"

support.cases [=[
local function counter() local n = 0; return function() n = n + 1; return n end, function() return n end end
  local bump, read = counter(); local other = counter(); bump(); bump(); other(); return read()
local x = 1; local function get() return x end; x = 2.0; return get()
local x; local function outer() return function() return function(v) x = v end end end; outer()()("deep"); return x
local function f(a) return function() a = a .. "!"; return a end end; local g = f("p"); return g(), g(), f("q")()
local fs, shared = {}, 0; for i = 1, 3 do local own = 0
  fs[i] = function() own, shared = own + 1, shared + 1; return own, shared end end; fs[1](); fs[2](); return fs[1]()
local get; pcall(function() local x = "kept"; get = function() return x end; error() end); return get()
local get; local co = coroutine.wrap(function() local x = 1; get = function() return x end
  coroutine.yield(); x = 2; coroutine.yield() end); co(); note(get()); co(); return get()
local function f() return f end; local g = function() return g end; return f() == f, g()
local function f() return "old" end; local function g() return f() end; f = function() return "new" end; return g()
local function id(...) return ... end; local function f() local x = 7; return id(function() return x end) end; return f()()
local o = { n = 1, inner = {} }; function o:get(d) return self.n + d end; function o.inner:is() return self == o.inner end
  return o:get(1), o.get({ n = 5 }, 1), o.inner:is()
]=]
