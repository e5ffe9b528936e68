-- Closing the state runs the pending finalizers, last marked first.
-- only: 5.2+
local meta = { __gc = function(object) print("finalized", object[1]) end }
first = setmetatable({ "global" }, meta)
local second = setmetatable({ "local" }, meta)
third = setmetatable({}, { __gc = function() error("ignored") end })
fourth = setmetatable({}, { __gc = function() io.write("without a newline; ") end })
print("end of script", second[1])
