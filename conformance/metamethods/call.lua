-- __call.
local support = require "support"

support.cases [=[
callable = setmetatable({ "self" }, { __call = function(...) return ... end })
callable()
callable(1, nil)
({ "object", m = callable }):m(2)
pcall(callable, 1)
xpcall(callable, print, 1)
coroutine.wrap(function() return setmetatable({}, { __call = coroutine.yield })(1) end)()
setmetatable({ "outer" }, { __call = callable })(1)
setmetatable({}, { __call = 5 })()
setmetatable({}, { __call = type })()
local t = setmetatable({}, {}); t()
coroutine.create(callable)
table.sort({ 2, 1 }, callable)
]=]
