-- The table library, but for sort.
local support = require "support"

support.cases [=[
local t = {}; table.insert(t, "a"); table.insert(t, 1, "b"); table.insert(t, 3, "c"); table.insert(t, 2.0, "d"); table.insert(t, nil); return t
table.insert({ 1 }, 3, "x")
table.insert({ 1 }, 0, "x")
table.insert({})
table.insert({}, 1, 2, 3)
table.insert(nil, 1)
local t = { 1, 2, 3, 4 }; return table.remove(t), table.remove(t, 1), table.remove(t, 3), t
table.remove({}), table.remove({}, 0), table.remove({ [0] = "zero" }), select("#", table.remove({}))
table.concat({}), table.concat({ 1, 2.0, "x" }, ", "), table.concat({ 1, 2, 3 }, 0, 2), table.concat({ 1 }, "", 2, 1)
[5.3+] table.concat({ [-1] = "a", [0] = "b" }, "", -1, 0), table.concat({ [math.maxinteger] = "last" }, "", math.maxinteger, math.maxinteger)
table.concat({ 1, {} })
table.concat({ 1 }, "", 1, 2)
[5.2+] table.pack(), table.pack(nil, 2, nil)
table.unpack({ 1, 2, 3 }, 2)
table.unpack({ 1, 2 }, -1, 3)
table.unpack({ 1 }, 2, 1)
[5.3+] table.unpack({ [math.maxinteger] = 1 }, math.maxinteger - 1, math.maxinteger)
[5.3+] table.unpack({}, 1, 1 << 40)
[5.3+] table.unpack({}, math.mininteger, math.maxinteger)
table.unpack(nil)
[5.3+] table.move({ 1, 2, 3 }, 1, 3, 2), table.move({ 1, 2, 3 }, 2, 3, 1), table.move({ 1, 2 }, 1, 2, -1, {}), table.move({ 1 }, 1, 0, 5)
[5.3+] table.move({ 1, nil, 3 }, 1, 4, 1, { "a", "b", "c", "d" }), table.move({ 1 }, 1, 1, math.maxinteger)
[5.3+] table.move({}, 0, math.maxinteger, 1)
[5.3+] table.move({}, 1, 2, math.maxinteger)
]=]
