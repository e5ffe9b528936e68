-- The table library goes through metamethods, in a fixed order.
local support = require "support"

function proxy(items)
  return setmetatable({}, {
    __len = function() return #items end,
    __index = function(_, i) return items[note(i)] end,
    __newindex = function(_, i, value) items[i] = select(2, note(i, value)) end,
  })
end

support.cases [=[
table.insert(proxy { "a", "b" }, "c")
table.insert(proxy { "a", "b" }, 1, "c")
table.remove(proxy { "a", "b", "c" }, 1)
table.concat(proxy { "a", "b" }, "-")
table.unpack(proxy { "a", "b" })
[5.3+] table.move(proxy { "a", "b" }, 1, 2, 2)
[5.3+] table.move(proxy { "a", "b" }, 1, 2, 2, proxy {})
local items = { 3, 1, 2 }; table.sort(proxy(items)); return items
table.concat(setmetatable({ "a", nil, "c" }, { __index = { [2] = "b" } }))
table.insert(setmetatable({}, { __len = function() return "x" end }), 1)
local t = setmetatable({}, { __len = function() return 2.0 end }); table.insert(t, "x"); return t
]=]
