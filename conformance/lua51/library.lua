-- The functions of 5.1 that later went, and those that changed. Debian's 5.2 keeps some of them.
-- only: 5.1-5.2
local support = require "support"

drive, yield = support.drive, coroutine.yield

support.cases [=[
for _, name in ipairs { "getn", "setn", "maxn", "foreach", "foreachi", "pack" } do note(name, type(table[name])) end
type(math.mod), type(math.log10), type(string.gfind), type(gcinfo), type(setfenv), type(newproxy), type(rawlen), loadstring == load
[5.1] table.getn { 1, 2, n = 5 }, table.getn {}, math.mod(-7, 3), string.gfind == string.gmatch, gcinfo() % 1
[5.1] table.getn()
[5.1] table.setn({}, 1)
table.maxn {}, table.maxn { 1, 2, [10] = 1, [10.5] = 1, [-20] = 1, ["30"] = 1 }, table.maxn { [-1] = 1 }
table.maxn(1)
[5.1] table.foreach({ "a", "b" }, function(k, v) note(k, v) end)
[5.1] table.foreach({ "a", "b", "c" }, function(k) if k == 2 then return false, "dropped" end end)
[5.1] table.foreachi({ "a", "b", x = 1 }, function(k, v) note(k, v) end)
[5.1] table.foreachi({ "a", "b" }, function(_, v) return v end)
[5.1] table.foreach({}, 1)
[5.1] table.foreachi(nil, print)
[5.1] drive(function() table.foreach({ 1 }, yield) end)
local t = { 1, 2 }; table.insert(t, 5, "far"); return t
local t = { 1, 2 }; table.insert(t, 0, "zero"); return t
local t = { 1, 2 }; table.insert(t, -2, "below"); return t
select("#", table.remove({})), select("#", table.remove({ 1 }, 2))
[5.1] table.remove({ 1 }, 5), table.remove({ [0] = 1 }, 0), table.remove({ 1 }, -1)
unpack({ 1, 2, 3 }, 2), unpack({ 1 }, 0, 2)
select("#", unpack({}, 1, 7000))
select("#", unpack({}, 1, 9000))
unpack({}, 1, 1e7)
unpack("text")
select("#", ("x"):rep(9000):byte(1, -1))
loadstring("return ...", "name")(1), loadstring("")(), loadstring(12)
loadstring()
(_G.load)("return 1")
local parts, i = { "return ", 4, "2" }, 0; return load(function() i = i + 1; return parts[i] end)()
load(function() return {} end)
load(function() error("reader failed", 0) end)
local text = "x ="; return load(function() local part = text; text = nil; return part end)
loadstring("return x", "=n", "b", { x = 1 })
string.dump(function() end):sub(1, 12)
string.dump(print)
loadstring(string.dump(function() end):sub(1, 30), "=cut")
local a = 1; return loadstring(string.dump(function() return type(a) end))()
loadstring(string.dump(function() local t; return t.x end, true))()
loadfile("no/such/file.lua")
dofile("no/such/file.lua")
xpcall(function(...) return select("#", ...) end, print, 1, 2)
xpcall(error, nil)
assert(false, 12)
assert(false, {})
assert(nil, "a\0b")
print("a\0b" == "a", ("a\0b"):len())
("a\0b"):find("%z"), ("a\0b"):find("\0b"), ("a\0b"):match(".\0c"), ("g!"):match("%g+"), ("abc"):find("", 10)
("ab"):rep(2, ","), ("%5s|%q"):format("a", "\r\n\0\1\200")
("%s"):format("a\0b"), #("%s"):format(("\0"):rep(100)), ("%c"):format(0), ("%.3s"):format(12345)
("%s"):format(nil)
("%s"):format(true)
("%------d"):format(1)
("%F"):format(1)
coroutine.running()
type(coroutine.wrap(function() return coroutine.running() end)())
coroutine.create(print)
coroutine.wrap(print)
drive(function() return pcall(yield, 1) end)
drive(function() return xpcall(function() yield(1) end, function(e) return e end) end)
drive(function() for _ in function() yield(1) end do end end)
drive(function() return setmetatable({}, { __call = function() return yield(1) end })() end)
drive(function() return loadstring("return yield(1)")() end)
collectgarbage("count") > 0, select("#", collectgarbage("count")), collectgarbage(), collectgarbage("stop"), collectgarbage("restart")
collectgarbage("isrunning")
debug.getinfo(function(a, ...) return drive, a end, "u"), debug.setmetatable({}, nil)
debug.getlocal(function(a) end, 1)
local r = debug.getregistry(); return r._LOADED == package.loaded, r[2] == _G, r["FILE*"] == getmetatable(io.stdin)
debug.traceback(nil), debug.traceback(true), debug.traceback({})
os.difftime(10), os.date("!%Y", 0.9), os.date("!*t", 0).isdst
]=]
