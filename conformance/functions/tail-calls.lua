-- Tail calls take no stack.
local support = require "support"

support.cases [=[
local function loop(n) if n == 0 then return "done" end; return loop(n - 1) end; return loop(1100000)
local odd; local function even(n) if n == 0 then return true end; return odd(n - 1) end
  function odd(n) if n == 0 then return false end; return even(n - 1) end; return even(300001)
local function loop(n, ...) if n == 0 then return ... end; return loop(n - 1, ...) end; return loop(250000, 1, nil, 3)
local t = setmetatable({}, { __call = function(self, n) if n == 0 then return "called" end; return self(n - 1) end })
  return t(250000)
local o = {}; function o:down(n) if n == 0 then return self == o end; return self:down(n - 1) end; return o:down(250000)
local function run(n, k) if n == 0 then return k(0) end; return run(n - 1, function(v) return k(v + 1) end) end
  return run(30000, tostring)
[5.2+] local function inner() return debug.getinfo(1, "t").istailcall, debug.getinfo(1, "n").name end
  local function tail() return inner() end; note(inner()); return tail()
local function f() return math.max(1, 2) end; return f()
local function f() return missing() end; return f()
local function f(n) if n > 0 then return f(n - 1) end; return coroutine.yield("deep") end; return coroutine.wrap(f)(1000)
]=]
