-- The io library of the versions whose formats start with a star.
-- only: 5.1-5.2
-- needs: posix
local support = require "support"

name = os.tmpname()
function holding(content)
  local file = io.tmpfile()
  file:write(content)
  file:seek("set")
  return file
end

support.cases [=[
holding("one\ntwo\r\n\nlast"):read("*l", "*line", "*l", "*l", "*l")
holding("one\ntwo"):read("*L", "*L", "*L")
holding("abcdef"):read(2, 0, 1.9, 10, 0)
holding("abc"):read("*a", "*all", 1)
holding(" 12\n-3.5e1 0x1F .5 +7 9007199254740993 -0"):read("*n", "*n", "*n", "*n", "*n", "*n", "*number", "*n")
local f = holding("12abc"); return f:read("*n"), f:read("*n"), f:read("*a")
holding("x"):read("a")
holding("x"):read("*x")
holding("x"):read({})
for line in holding("a\n\nb"):lines() do note(line) end
for a, b in holding("1 x\n2 y\n"):lines("*n", "*l") do note(a, b) end
local f = holding("a\nb"); local step = f:lines(); step(); f:close(); step()
local f = io.open(name, "w"); return f:write("abc", 12, " ", 1.5, " ", 2 ^ 53, "\n"), f:flush(), f:setvbuf("no"), f:close()
for line in io.lines(name) do note(line) end
for piece in io.lines(name, 10) do note(piece) end
local step = io.lines(name); note(step(), step()); step()
local f = io.open(name, "r+"); return f:seek("end"), f:seek("set", 2), f:read(1), f:seek("cur", -1), f:close()
local f = io.open(name); note(pcall(f.seek, f, "set", 1.5)); note(f:write("x")); note(f:seek("set", -1)); f:close()
local f = io.open(name, "a"); note(f:read(1)); note(pcall(f:lines())); f:close()
io.output(name); note(io.write("1\n"), io.flush(), io.close()); note(pcall(io.write, "x")); io.output(io.stdout)
io.input(name); note(io.read()); io.input():close(); note(pcall(io.read)); note(pcall(io.lines)); io.input(io.stdin)
io.open("no/such/file")
io.open(name, "z") == nil
io.open(name, "rw")
io.lines("no/such/file")
io.input("no/such/file")
io.output({})
io.write(nil)
io.stdin:seek("middle")
local f = io.open(name); f:close(); note(tostring(f), io.type(f), io.type(io.stdin), io.type({})); f:read()
local f = io.open(name); f:close(); f:close()
io.stdout:close()
io.stdout.write(1)
local m = getmetatable(io.stdout); return m.__name, m.__index == m, m
local p = io.popen("echo one; exit 2"); return p:read("*a"), p:close()
os.remove(name)
]=]
