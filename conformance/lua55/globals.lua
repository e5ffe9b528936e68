-- Declarations of globals.
-- only: 5.5
local support = require "support"

support.cases [=[
global a; a = 1; return a
global a; return b
global a; b = 1
global a; function b() end
global a; return function() return b end
do global a end; return type(b)
global none; do global *; return type(print) end
global *; global a; return type(print)
global a; global *; return type(print)
global <const> *; return type(print)
global <const> *; b = 1
global <const> *; function b() end
global <const> *; math.extra = 1; return math.extra
global b; global <const> *; b = 2; return b
global <const> *; global *; b = 3; return b
global a <const>; a = 1
global a <const>, b; b = a; return b
global <const> a, b; b = 1
global a <const>, _G; _ENV.a = "through _ENV"; return a, _G.a
global a <close>
global <close> *
global a <other>
global c, d, e = 1, 2; return c, d, e, _ENV.c
global c = 5
global e, d = 7, 8
e, d
_ENV.f = false; global f = 1
global g <const> = "once"; return g
global h, i = (function() return 1, 2, 3 end)(); return h, i
global note; global j = note(1), note(2); return j
local k = "local"; global k = k .. " and global"; return k, _ENV.k
local l = 1; do global l; l = 2 end; return l, _ENV.l
global m; local m = 1; return m, _ENV.m
local n = "upvalue"; return (function() global n; return n end)()
global function fact(n) return n < 2 and 1 or n * fact(n - 1) end; return fact(5), _ENV.fact == fact
global function fact() end
global function t.f() end
global <const> *; global function own() end; own = nil; return own
local _ENV = {}; global x = 1; return _ENV
local note = note; local _ENV = setmetatable({}, { __index = function(_, k) note("get", k) end, __newindex = function(_, k, v) note("set", k, v) end })
  global p, q = 1, 2
global _ENV; return _ENV
global _ENV, a; return a
global missing; return missing.x
global missing; missing()
goto skip; global a; ::skip:: a = 1
goto skip; global *; ::skip:: a = 1
global a; local b = 1; return _ENV.debug.getlocal(1, 1)
repeat global done; done = true until done; return type(print)
global = 1; return global
local global = { global = 2 }; global.x = 1; return global
global
  spread
  =
  1; global
  spread = 2
global 1
global a,
global *, a
global * = 1
local <const> a, b = 1, 2; b = 3
local <const> a, b <close> = 1, nil; return a
local <close> a, b = nil, nil
local <close> a = nil; return a
load("global " .. ("a, "):rep(300) .. "a; return a", "=n") ~= nil
]=]

support.changes("an initialisation in hot code", function(i)
  global fresh = true
  if i < 500 then fresh = nil end
end)
