local support = require "support"
local try, between, run, report, resuming = support.try, support.between, support.run, support.report, support.resuming

local captured = "captured"
local function subject(first, second, ...)
  local third = first .. captured
  report("frames", run "lua_getstack 0; lua_getinfo nSlu; lua_getstack 1; lua_getinfo nSlufL; lua_getstack 50")
  report("locals", run "lua_getstack 1; lua_getlocal 1; lua_getlocal 2; lua_getlocal 40; lua_pushstring new; lua_setlocal 2")
  report("absent local", run "lua_getstack 1; lua_pushstring new; lua_setlocal 40; return 0")
  report("from a later call", run("lua_getstack 1; lua_call 1 -1", run, "lua_getinfo l; lua_getlocal 1"))
  between(5.2, 5.5, function() report("vararg", run "lua_getstack 3; lua_getlocal -1; lua_getinfo t") end)
  report("invalid option", run "lua_getstack 1; lua_getinfo X")
  return second, third
end
report("subject", subject("a", "b", "extra"))
try("lua_getinfo >Su", subject)
try("lua_getinfo >Sf", print)
try("lua_getupvalue 1 1; lua_getupvalue 1 2; lua_pushstring changed; lua_setupvalue 1 1; lua_pushnil; lua_setupvalue 1 2", function() return captured end)
print(captured)
try("lua_pushcclosure first 1; lua_getupvalue 1 1; lua_getupvalue 1 2; lua_pushstring new; lua_setupvalue 1 1; lua_pushvalue 1; lua_call 0 1", "old")
between(5.2, 5.5, function()
  local one, two = 1, 2
  local first, same, second = function() return one end, function() return one end, function() return two end
  try("parameter_name 1; parameter_name 3", subject)
  try("lua_upvalueid 1 1; lua_upvalueid 2 1; lua_upvalueid 3 1; lua_rawequal 4 5; lua_rawequal 4 6; lua_upvaluejoin 1 -4", first, same, second)
  print(first(), same(), debug.upvalueid(same, 1) == select(2, run("lua_upvalueid 1 1", same)))
  local thread = coroutine.create(function() coroutine.yield() end)
  coroutine.resume(thread)
  report("traceback", coroutine.wrap(function() local _, own, other = run("luaL_traceback 0 message 1; luaL_traceback 1 - 1", thread) return own, other end)())
end)

local function lines(count)
  local total = 0
  for turn = 1, count do
    total = total + turn
  end
  return total
end
try("lua_gethook; lua_sethook 4 0 local; lua_gethook; lua_gethookmask; lua_call 1 1; lua_sethook 0 0; lua_gethook", lines, 2)
try("lua_sethook 3 0 describe; lua_call 0 1; lua_sethook 0 0", function() return lines(1) + math.abs(-1) end)
try("lua_sethook 8 1000 fail; lua_gethookcount; lua_pcall 0 0 0", function() while true do end end)
run "lua_sethook 4 0"
lines(0)
run "lua_sethook 0 0"
report "left on"
between(5.2, 5.5, function()
  try("on 1; lua_sethook 4 0 yield; lua_pushinteger 1; lua_resume 1; lua_resume 0; lua_sethook 0 0; lua_resume 0; lua_xmove 1", coroutine.create(lines))
end)
try("lua_sethook 4 0; lua_newthread; lua_sethook 0 0; on 1; lua_gethook; lua_gethookmask")

local seen = {}
debug.sethook(function(_, line) seen[#seen + 1] = line end, "l")
run("lua_gethook; lua_gethookmask; restore_hook", function()
  return "unseen"
end)
debug.sethook()
report("a hook of Lua's", table.concat(seen, " "))
