-- table.remove blames a position out of bounds on that argument.
-- only: 5.4+
-- since: 5.4.8
require("support").cases [[
table.remove({ 1 }, 0)
table.remove({ 1 }, 3)
]]
