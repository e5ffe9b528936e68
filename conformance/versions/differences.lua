-- What 5.3 and 5.4 do differently, beyond their messages.
local support = require "support"

support.cases [=[
_VERSION, type(warn), type(coroutine.close), type(bit32), type(unpack), type(loadstring), type(math.atan2)
local x <const> = 1; return x
"1" + 1, "1" * "2", -"1", "3" // 2
"3" | 0
getmetatable("").__add ~= nil
for i in next, {}, nil, "fourth value" do end
for i, v in ipairs(setmetatable({}, { __ipairs = function() return ipairs { "custom" } end })) do note(v) end
math.tointeger("8")
coroutine.isyieldable(coroutine.create(print))
utf8.len("\u{d800}")
tostring(2 ^ 63), ("%q"):format(0 / 0):gsub("^-", "")
warn("@unknown"); warn("silent ", "by default")
warn({})
]=]
