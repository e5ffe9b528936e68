-- Every read format.
-- only: 5.3+
local support = require "support"

function holding(content)
  local file = io.tmpfile()
  file:write(content):seek("set")
  return file
end

support.cases [=[
holding("one\ntwo\r\n\nlast"):read("l", "L", "l", "L", "l", "l")
holding("one\ntwo"):read(), holding(""):read(), holding("\n"):read(), holding("a\0b\n"):read("*l")
holding("abcdef"):read(2, 0, 10, 0)
holding("abc"):read("a", "a", "*all", 1)
holding(" 12\n-3.5e1 0x1F .5 0x.8p1 +7 9223372036854775808"):read("n", "n", "n", "n", "n", "n", "n", "n")
local f = holding("12abc"); return f:read("n"), f:read("n"), f:read("a")
local f = holding("1e+x"); return f:read("n"), f:read("a")
local f = holding("- 1"); return f:read("n", "a")
holding(("1"):rep(300)):read("n")
local f = holding(("x"):rep(70000) .. "\n" .. ("y"):rep(70000)); return #f:read("l"), #f:read(65537), #f:read("a")
holding("x"):read("x")
holding("x"):read({})
for line in holding("a\n\nb"):lines() do note(line) end
for a, b in holding("1 x\n2 y\n"):lines("n", "L") do note(a, b) end
local f = holding("ab"); for c in f:lines(1) do note(c) end; return io.type(f)
local f = holding("a\nb"); local step = f:lines(); step(); f:close(); step()
io.read("a"), io.read(), io.read(0), io.read("n")
]=]
