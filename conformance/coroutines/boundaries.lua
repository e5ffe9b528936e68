-- Library functions that a yield may not cross.
local support = require "support"

drive, yield = support.drive, coroutine.yield

support.cases [=[
drive(table.sort, { 1, 2 }, yield)
drive(string.gsub, "x", ".", yield)
drive(string.gsub, "x", ".", setmetatable({}, { __index = function() yield() end }))
drive(tostring, setmetatable({}, { __tostring = function() yield() end }))
drive(string.format, "%s", setmetatable({}, { __tostring = function() yield() end }))
drive(table.concat, setmetatable({}, { __len = function() yield() end }))
drive(table.unpack, setmetatable({}, { __index = function() yield() end }), 1, 1)
drive(function() for _ in ipairs(setmetatable({}, { __index = function() yield() end })) do end end)
drive(load, yield)
package.preload.yielding = function() yield() end; return drive(require, "yielding")
[5.3+] drive(function() string.gsub("x", ".", function() note(coroutine.isyieldable(), pcall(yield)) end); return yield "free again" end)
[5.3+] drive(function() pcall(table.sort, { 1, 2 }, error); return coroutine.isyieldable() end)
drive(string.gsub, "ab", ".", function(c) return coroutine.wrap(function() yield(c:upper()) end)() end)
drive(function() return (xpcall(error, function() yield() end)) end)
]=]
