-- What only 5.2 has: __ipairs, its collector's options, cached closures, and bit32 on floats.
-- only: 5.2
local support = require "support"

local values = { 0.5, 1.5, 2.5, -0.5, -1.5, -1, 2 ^ 32, 2 ^ 32 + 5, -2 ^ 32 - 1, 2 ^ 40 + 0.75, 2 ^ 50 + 3, "7", "0x10" }
support.grid("{ bit32.bor(a), bit32.bnot(a), bit32.rshift(a, 1), bit32.arshift(a, 4), bit32.lrotate(a, 4) }", values, { 0 })
support.grid("{ bit32.lshift(5, a), bit32.rrotate(5, a) }", { 0.5, 1.5, 1.9, -1.5, 31.9, 32 }, { 0 })

local state, digest = 1, 0
for i = 1, 900 do
  state = bit32.bxor(state, bit32.lshift(state, 13))
  state = bit32.bxor(state, bit32.rshift(state, 17))
  state = bit32.bxor(state, bit32.lshift(state, 5))
  digest = bit32.band(digest * 31 + state + (i > 800 and 0.5 or 0), -1)
end
support.show(state, digest)

support.cases [=[
bit32.band({})
bit32.lshift(1)
bit32.replace(0, 1, 31, 2)
ipairs(setmetatable({}, { __ipairs = function(t) return 1, 2, 3, 4 end }))
pairs(setmetatable({}, { __pairs = function() end }))
ipairs("text")
ipairs(setmetatable({}, { __ipairs = 1 }))
local meta = getmetatable(""); meta.__ipairs = function(s) return s:gmatch(".") end; for c in ipairs("ab") do note(c) end; meta.__ipairs = nil
unpack == table.unpack, package.loaders == package.searchers, type(module), type(package.seeall), math.log(8, 2), math.log(100, 10)
local function make() return function() end end; return make() == make()
local shared; local function make() return function() return shared end end; return make() == make()
local function make(own) return function() return own end end; return make() == make()
local kilobytes, bytes = collectgarbage("count"); return kilobytes * 1024 % 1024 == bytes
collectgarbage("generational"), collectgarbage("incremental"), collectgarbage("setmajorinc", 300), collectgarbage("setmajorinc", 200)
local file = io.tmpfile(); return debug.getuservalue(file), debug.setuservalue(file, { 1 }) == file, debug.getuservalue(file)
debug.setuservalue(io.tmpfile(), 1)
table.insert({ 1 }, 3, "x")
table.remove({ 1 }, 3)
table.unpack(setmetatable({}, { __len = function() return 2.9 end }))
table.concat(setmetatable({}, { __len = function() return "x" end }))
rawlen(1)
("%a %.1A"):format(1, 0.3), ("%s %s"):format(nil, 1e15)
load("return 1", "=n", "x")
local _ENV = { t = {} }; return t.x.y
local function f() return missing.x end; local _ENV = nil; return f()
goto a; local x; ::a:: print(x)
for i = 1, 2 do goto continue; local x; ::continue:: end; do break end
error(setmetatable({}, { __tostring = function() return "object" end }))
string.rep(setmetatable({}, { __name = "Named" }))
]=]
