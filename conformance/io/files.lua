-- Open modes, seeking, buffering and failures.
-- only: 5.3+
-- needs: posix
local support = require "support"

name = os.tmpname()
function content()
  local file = assert(io.open(name, "rb"))
  return file:read("a"), file:close()
end

support.cases [=[
local f = io.open(name, "w"); return f:write("abc", 12, " ", 1.5, "\255") == f, f:close(), content()
io.open(name, "w"):write("hello"):close(); local f = io.open(name, "a"); f:seek("set"); f:write("!"):close(); return content()
local f = io.open(name, "r+"); note(f:read(2)); f:seek("cur"); f:write("LL"); f:seek("set"); return f:read("a"), f:close()
local f = io.open(name, "a+b"); f:write("?"); f:seek("set", 1); return f:read("a"), f:close()
local f = io.open(name, "w+"); note(f:read("a")); f:write("0123456789")
  return f:seek(), f:seek("set", 2), f:read(1), f:seek("cur", 2), f:seek("end", -1), f:read(5), f:seek("end"), f:close()
local f = io.open(name, "w"); f:seek("set", 3); f:write("x"):close(); return content()
local f = io.open(name, "w"); f:write("held"); note(content()); f:flush(); note(content()); f:close()
local f = io.open(name, "w"); note(f:setvbuf("no")); f:write("now"); note(content()); f:close()
local f = io.open(name, "w"); f:setvbuf("line"); f:write("a"); note(content()); f:write("\n"); note(content()); f:close()
local f = io.open(name); note(f:write("x")); note(f:seek("set", -1)); f:close()
local f = io.open(name, "a"); note(f:read(1)); note(pcall(f:lines())); f:close()
io.open("no/such/file")
io.open("no/such/file", "w")
io.open(".", "w")
io.open("."):read(1)
io.open(name, "rw")
io.open(name, "")
io.stdin:seek("middle")
local f = io.open(name); f:close(); note(tostring(f), io.type(f), io.type(io.stdin), io.type({})); f:read()
local f = io.open(name); f:close(); f:close()
io.stdout:close()
getmetatable(io.stdout).__name
os.remove(name)
]=]
