-- Upvalues, their identities, user values and the registry.
local support = require "support"

support.cases [=[
local a, b = 1, 2.0; local function f() return a, b end; note(debug.getupvalue(f, 2)); note(debug.getupvalue(f, 3)); return debug.getupvalue(f, 0)
local a = 1; local function f() return a end; return debug.setupvalue(f, 1, "set"), f(), a, debug.setupvalue(f, 2, 0)
local f = load("return x"); note((debug.getupvalue(f, 1))); debug.setupvalue(f, 1, { x = 5 }); return f()
local a; return (debug.getupvalue(load(string.dump(function() return a end, true)), 1))
debug.getupvalue(print, 1)
[5.2+] local a, b = 1, 1; local function f() return a, b end; local function g() return b end; local id = debug.upvalueid
  return id(f, 2) == id(g, 1), id(f, 1) == id(g, 1), type(id(f, 1)), ({ [id(f, 2)] = "key" })[id(g, 1)]
[5.2+] local function make(v) return function(new) v = new or v; return v end end; local f, g, h = make(1), make(2), make(3)
  debug.upvaluejoin(f, 1, g, 1); note(f()); g(5); return f(), h(), debug.upvalueid(f, 1) == debug.upvalueid(g, 1)
[5.2+] debug.upvalueid(function() end, 1)
[5.2+] debug.upvaluejoin(function() end, 1, print, 1)
debug.getupvalue(1, 1)
local r = debug.getregistry(); return r[1] == coroutine.running(), r[2] == _G, r._LOADED == package.loaded, r["FILE*"] == getmetatable(io.stdin)
[5.2+] debug.getuservalue(1), debug.getuservalue(io.stdout)
[5.2+] debug.setuservalue(io.tmpfile(), "value")
[5.2+] debug.setuservalue({}, 1)
debug.setmetatable({}, 1)
]=]
