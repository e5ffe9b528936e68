-- os.exit closes variables and the state when asked to.
-- only: 5.4+
anchor = setmetatable({}, { __gc = function() print("finalized") end })
local outer <close> = setmetatable({}, { __close = function() print("closed") end })
io.write("buffered ")
pcall(os.exit, true, true)
print("not reached")
