-- load, dofile, loadfile and string.dump.
-- only: 5.2+
local support = require "support"

support.cases [=[
load("return 1 + 1")(), load("")(), load("return x", "name", "t", { x = 5 })()
load("return x", "=n", "t", nil)()
local parts, i = { "ret", "urn ", "4", "2" }, 0; return load(function() i = i + 1; return parts[i] end)()
local parts, i = { "return 1", "", "+ 1" }, 0; return load(function() i = i + 1; return parts[i] end)()
load(function() return {} end)
load(function() error("reader failed", 0) end)
load("return 1", "n", "b")
load(string.dump(function() end), "n", "t")
load("x =", "=plain"), load("x =", "@file.lua")
load("x =\n\n")
load(("x"):rep(100) .. " =")
load("x =", "@" .. ("d/"):rep(50) .. "file.lua")
load("x =", "=" .. ("n"):rep(100))
load()
[5.3+] load(string.dump(function(a, ...) return a * 2.0, 1 << 62, "s\0", nil, ... end))(4, true)
load(string.dump(function() return function() return type(1) end end, true))()()
local a, b = 1, 2; local f = load(string.dump(function() return a, b end)); return f() == _G, select(2, f())
load(string.dump(function() local t; return t.x end, true))()
string.dump(print)
string.dump(function() end):sub(1, 12)
(load(string.dump(function() end):sub(1, 30)))
local name = os.tmpname(); local file = io.open(name, "wb"); file:write("\239\187\191#!shebang\nreturn x, debug.getinfo(1).currentline, ...")
  file:close(); note(dofile(name)); note(loadfile(name, "t", { x = 1, debug = debug })(3)); note(loadfile(name, "b")); os.remove(name)
loadfile("no/such/file.lua")
dofile("no/such/file.lua")
]=]
