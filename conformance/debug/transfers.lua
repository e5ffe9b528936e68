-- Hooks see the values that a call or return transfers.
-- only: 5.4+
local support = require "support"

local function watch(f, ...)
  debug.sethook(function(event)
    local info, values = debug.getinfo(2, "fr"), {}
    if info.func ~= f then return end
    for i = 1, info.ntransfer do values[i] = select(2, debug.getlocal(2, info.ftransfer + i - 1)) end
    support.show(event, info.ntransfer, values)
  end, "cr")
  f(...)
  debug.sethook()
end

watch(function(a, b) return a + b, "sum" end, 1, 2.0)
watch(function(a, ...) return ... end, 1, 2, 3)
watch(function() end, "extra")
watch(math.max, 3, 9)
watch(select, 2, "a", "b", "c")
