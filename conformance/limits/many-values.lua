-- Half a million arguments and results.
-- only: 5.3+
local support = require "support"

local big = {}
for i = 1, 500000 do big[i] = i end
local function pass(...) return ... end

print(select("#", table.unpack(big)), (select(-1, table.unpack(big))), #{ table.unpack(big) })
print(table.pack(pass(table.unpack(big, 1, 200000))).n, math.max(table.unpack(big, 1, 200000)))
print(#string.char(("x"):rep(200000):byte(1, -1)), #utf8.char(table.unpack(big, 1, 200000)))
print(select("#", pcall(pass, table.unpack(big, 1, 200000))))
print(select("#", coroutine.wrap(function(...) coroutine.yield(...) end)(table.unpack(big, 1, 200000))))
support.try(table.unpack, big, 1, 2000000)
support.try(string.byte, ("x"):rep(2000000), 1, -1)
