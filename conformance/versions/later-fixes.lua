-- Cases that earlier releases of 5.4 get wrong.
-- only: 5.4+
-- since: 5.4.8
local support = require "support"

support.cases [=[
local sheet = setmetatable({}, { __close = function() note "closed" end })
  for key in next, { 1 }, nil, sheet do local _ = function() return key end; break end; note "after"
4 | (1 or 2), (6 or 1) & 3
local _ENV = { [false] = "found" }; return (function() return _ENV[2 < 1] end)()
local holder = { _ENV = {} }; return holder._ENV.missing.x
local co = coroutine.create(function() local a <close> = setmetatable({}, { __close = function() error("own", 0) end })
  xpcall(coroutine.yield, string.upper) end); coroutine.resume(co); return coroutine.close(co)
local o = {}
  o
  :method(
  )
]=]
