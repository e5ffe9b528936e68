-- pcall, xpcall and message handlers.
local support = require "support"

support.cases [=[
pcall(function(...) return ... end, 1, nil)
pcall(pcall, pcall, error, "x")
pcall(nil)
pcall()
xpcall(function(...) return ... end, print, 1, 2)
xpcall(error, function(e) return { e }, "dropped" end, "x")
xpcall(error, function() end)
xpcall(nil, function(e) return "handled: " .. e end)
xpcall(print)
xpcall(function() local x = "live"; error("e") end, function() return select(2, debug.getlocal(3, 1)) end)
xpcall(function() note(pcall(error, "inner")); error("outer", 0) end, function(e) return e .. " handled" end)
xpcall(function() note(xpcall(error, string.upper, "a")); error("b", 0) end, function(e) return e .. e end)
xpcall(error, function(e) return select(2, pcall(error, e .. " again")) end, "x")
xpcall(error, function(n) if n < 5 then error(n + 1) end; return n end, 1)
(xpcall(error, function() error("always") end))
xpcall(function() return coroutine.resume(coroutine.create(error), "own") end, function() return "not reached" end)
local n = 0; pcall(function() n = 1; local x = nil + 1; n = 2 end); return n
pcall(table.sort, { 1, 2, 3 }, function() error("in comparator") end)
pcall(string.gsub, "x", ".", function() error({ "in replacement" }) end)
local function nest(n) if n == 0 then error(0) end; local _, e = pcall(nest, n - 1); error(e + 1) end; return pcall(nest, 100)
]=]
