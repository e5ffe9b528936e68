-- error, assert and their levels.
local support = require "support"

support.cases [=[
error("text")
error("text", 0)
error()
error(nil)
error(42)
error(4.0, 0)
error({ code = 1 })
error(false)
error("text", 100)
local function inner() error("blame", 2) end
  local function outer()
  inner() end
  outer()
local function inner() error("blame", 3) end
  local function outer() inner() end
  outer()
pcall(error, "from a library function")
pcall(error, "from a library function", 2)
local t = setmetatable({}, { __index = function() error("blame", 2) end })
  return t.x
local e = {}; return select(2, pcall(error, e)) == e
assert(1, "two", nil)
assert(false)
assert(nil, "message")
assert(nil, nil)
assert(false, { 1 }, 2)
assert()
error("\0\255")
]=]
