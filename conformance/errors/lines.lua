-- The line that an error is blamed on.
local support = require "support"

support.cases [=[
local a = 1
  +
  {}
local t = {}
  local x = t
  .a
  .b
local f
  f(
  1,
  2)
local o = {}
  o:method(
  )
for i = 1,
  {}
  do
  end
for k in
  5
  do
  end
local t = {
  1,
  nil .. "x",
  }
local x = -
  {}
if 1 <
  {} then
  end
function missing.field()
  end
local s = [[
  two
  ]] --[[
  ]] error("after long brackets")
load(("\n"):rep(70000) .. "error('far')", "=n")()
load(("x = 1;"):rep(300) .. "\n\nerror('after many instructions')", "=n")()
]=]
