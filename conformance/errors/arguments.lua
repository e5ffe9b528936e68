-- Argument errors name the function as it was called.
local support = require "support"

support.cases [=[
string.rep()
("x"):rep({})
local alias = string.rep; alias("x")
local t = { field = string.rep }; t:field(2)
local up = math.floor; (function() up("x") end)()
pcall(string.rep)
[5.1, 5.3+] pcall(setmetatable, 1)
io.stdout.write(1)
io.stdout:write({})
math.floor(nil)
math.floor(io.stdout)
string.char(2 ^ 53)
string.sub("x", 2 ^ 63)
table.concat("x")
tostring()
rawget({})
rawequal(1)
rawset({}, 1)
getmetatable()
return setmetatable({}, { __index = string.rep }).x
return setmetatable({}, { __add = math.max }) + 1
for _ in string.rep, {} do end
table.sort({ 1, 2, 3 }, table.concat)
coroutine.resume(1)
collectgarbage("nonsense")
]=]
