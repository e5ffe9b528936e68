local support = require "support"
local try, between, run, report, resuming = support.try, support.between, support.run, support.report, support.resuming

local function echo(...) return ... end
local function fail(value) error(value) end
local function deep(depth) return depth == 0 and 0 or 1 + deep(depth - 1) end
for _, results in ipairs { -1, 0, 1, 4 } do
  try("lua_call 2 " .. results, "under", echo, 1, 2)
  try("lua_pcall 2 " .. results .. " 0", "under", echo, 1, 2)
  try("lua_pcall 1 " .. results .. " 0", "under", fail, "failure")
  try("lua_pcall 1 " .. results .. " 1", function(message) return "handled " .. message end, fail, "failure")
end
try("lua_call 1 1; lua_pushstring after", deep, 15000)
try("lua_call 1 1", fail, { "object" })
try("lua_call 0 0", 5)
try("lua_call 1 -1", setmetatable({}, { __call = echo }), 1)
try("lua_pcall 2 -1 0", run, "lua_error", false)
try("lua_pcall 1 -1 -3; lua_settop 0", fail, fail, "twice")
try("luaL_error %s_and_%d")
try("luaL_argerror 2 problem")
try("luaL_where 0; luaL_where 1; luaL_where 99")
try("luaL_checkoption 1 -; luaL_checkoption 9 one; luaL_checkoption 2 one", "two", "three")
report("method", pcall(function() local object = { method = run } object:method() end))
between(5.1, 5.1, function() try("lua_cpcall 0; lua_cpcall 1; lua_setlevel") end)
local function nest(depth) return (run("lua_call 1 1", nest, depth + 1)) end
print(select(2, pcall(nest, 1)):match "C stack overflow")
between(5.2, 5.5, function()
  try("errno 2; luaL_fileresult 1 -; luaL_fileresult 0 name; errno 13; luaL_fileresult 0 -")
  try("errno 0; luaL_execresult 0; luaL_execresult 768; luaL_execresult 9; errno 12; luaL_execresult -1")
end)

-- Yields.
local function yielding(...) return coroutine.yield(...) end
local function failing_later() coroutine.yield "first" error("late", 0) end
resuming("lua_yield 2", 1, 2, 3)
resuming("lua_call 1 -1", yielding, 1)
resuming("lua_pcall 1 -1 0", yielding, 1)
try("lua_yield 0")
between(5.2, 5.5, function()
  resuming("lua_yieldk 1; then; lua_gettop; lua_yieldk 1; then; lua_gettop", "kept", "given")
  for _, results in ipairs { -1, 0, 1, 3 } do
    resuming("lua_callk 1 " .. results .. "; lua_pushstring plainly; then; lua_pushstring later", "under", yielding, 1)
    resuming("lua_pcallk 1 " .. results .. " 0; then; lua_gettop", "under", yielding, 1)
  end
  resuming("lua_callk 1 1; lua_pushstring plainly; then; lua_pushstring later", deep, 15000)
  resuming("lua_callk 0 1; then; lua_gettop", function() deep(15000) collectgarbage() return yielding "after unwinding" end)
  resuming("lua_callk 0 0; then; lua_gettop", failing_later)
  resuming("lua_pcallk 0 0 1; then; lua_gettop", string.upper, failing_later)
  resuming("lua_pcallk 1 0 0; lua_pushstring plainly; then; lua_pushstring later", fail, "at once")
  try("lua_pcallk 1 0 0; lua_pushstring plainly; then; lua_pushstring later", fail, "at once")
  resuming("lua_callk 3 -1; then; lua_pushstring outer", run, "lua_callk 1 -1; then; lua_pushstring inner", yielding, 1)
  resuming("lua_getfield 1 x", setmetatable({}, { __index = yielding }))

  -- Many more wait than there are machine stacks for.
  local waiting, total = {}, 0
  for place = 1, 1000 do
    waiting[place] = coroutine.wrap(run)
    waiting[place]("lua_callk 0 0; then;", { place }, yielding)
  end
  collectgarbage()
  for _, resume in ipairs(waiting) do total = total + resume("lua_gettop")[1] end
  support.log()
  print(total)
end)
for _ = 1, 1000 do coroutine.resume(coroutine.create(function() run("lua_call 1 0", fail, "dies") end)) end
between(5.3, 5.5, function()
  try("lua_isyieldable")
  resuming("lua_isyieldable; lua_call 1 0", run, "lua_isyieldable")
  try("extra 77; lua_newthread; on 1; extra; extra 5; on -; extra")
end)

-- Threads that C runs.
local function worker(first, second) return coroutine.yield(first + second, "more") .. "!", "done" end
try("lua_newthread; lua_insert 1; lua_xmove 3 1; on 1; lua_status; lua_gettop; lua_resume 2; lua_status; lua_gettop; lua_xmove 2;"
  .. "lua_pushstring again; lua_resume 1; lua_status; lua_gettop; lua_xmove 2", worker, 3, 4)
between(5.4, 5.5, function() try("lua_newthread; on 1; lua_resume 0; lua_xmove 1") end)
try("on 1; lua_gettop; lua_pushstring broken; lua_resume 1; lua_status; lua_xmove 1; lua_getstack 1; lua_getinfo Sl", coroutine.create(fail))
try("lua_newthread; on 1; lua_pushstring under; lua_getglobal tostring; lua_pushinteger 1; lua_resume 1; lua_gettop; lua_settop 0;"
  .. "lua_getglobal type; lua_pushnil; lua_resume 1; lua_xmove 1; lua_pushthread; lua_xmove 1; on -; lua_rawequal 1 3")
try("lua_newthread; lua_insert 1; lua_xmove 3 1; on 1; lua_resume 2; lua_xmove 1; lua_pushstring back; lua_resume 1; lua_xmove 1",
  function(...) return (run(...)) end, "lua_yield 1", "out")
try("lua_newthread; lua_insert 1; lua_xmove 3 1; on 1; lua_pcall 2 2 0; lua_xmove 2", echo, 1, 2)
local made = run("lua_newthread; lua_insert 1; lua_xmove 1 1", worker)
report("made in C", coroutine.status(made), coroutine.resume(made, 1, 2))
report("made in C", coroutine.resume(made, "last"))
run("lua_xmove 1 1", made, function(...) return ... end)
report("used again", coroutine.status(made), coroutine.resume(made, "anew"))
report("empty", coroutine.status((run "lua_newthread")))

between(5.4, 5.5, function()
  local function closable(name, action)
    return setmetatable({}, { __close = function(_, problem) run("lua_tolstring 1", name .. ":" .. tostring(problem)) return action and action(name) end })
  end
  try("lua_toclose 1; lua_toclose 2; lua_toclose 3; lua_pushstring result; return 1", closable "a", false, closable "b")
  try("lua_toclose 1; lua_toclose 2; lua_settop 1; lua_gettop; lua_closeslot 1; lua_gettop", closable "a", closable "b")
  try("lua_toclose 1; lua_toclose 2; lua_error", closable "a", closable("b", fail), "first")
  try("lua_toclose 1; lua_toclose 2; return 0", closable "a", closable("b", fail))
  try("lua_toclose 1; lua_call 1 0", closable "a", fail, "inner")
  try("lua_toclose 1", {})
  resuming("lua_toclose 1; lua_pushstring result; return 1", closable("a", yielding))
  resuming("lua_toclose 1; lua_yield 0", closable "a")
  local suspended = coroutine.create(run)
  coroutine.resume(suspended, "lua_toclose 1; lua_yield 0", closable "a")
  report("closed", coroutine.close(suspended))
  for _, action in ipairs { echo, fail } do
    suspended = coroutine.create(load "local value <close> = ... coroutine.yield()")
    coroutine.resume(suspended, closable("b", action))
    try("on 1; lua_resetthread; lua_status; lua_gettop; lua_settop 0; lua_getglobal type; lua_pushnil; lua_resume 1; lua_xmove 1", suspended)
  end
  try("lua_setwarnf 1; lua_warning one 1; lua_warning two 0; lua_call 1 0; lua_setwarnf 0; lua_warning three 0", warn, "from Lua")
end)

-- Chunks.
try("luaL_loadstring 1; lua_call 0 1; luaL_loadstring 2", "return 1 + 1", "return +")
try("luaL_loadbuffer 1 =named; lua_call 0 0", "error 'inside'")
try("lua_load =pieces -; lua_call 0 -1", "return 'read', ...")
try("lua_load - -", "x = = 1")
try("lua_load =pieces -", "return ?")
try("lua_dump 0 0; dumped; luaL_loadbuffer -1 =dumped; lua_pushinteger 5; lua_call 1 1; lua_remove 2", function(x) return x * 2 end)
try("lua_dump 7 1; dumped; lua_settop 0; lua_pushcclosure count 0; return 0", echo)
between(5.1, 5.4, function() try("lua_dump 0 0", print) end)
local path = os.tmpname()
local file = assert(io.open(path, "w"))
file:write "#!lua\nreturn 'from a file'\n"
file:close()
report("loadfile", run("luaL_loadfile " .. path .. "; lua_call 0 1; luaL_loadfile /absent/file"))
between(5.2, 5.5, function()
  report("loadfilex", run("luaL_loadfilex " .. path .. " b"))
  try("luaL_loadbufferx 1 =name b; luaL_loadbufferx 1 =name t; lua_load =name b", "return 1")
end)

-- Files.
file = assert(io.open(path, "w+"))
file:write "one\n"
run("fputs 1 two", file)
file:write "\nthree\nfour\n"
report("shared", file:seek "set", file:read(), run("fgets 1 50; return 0", file))
report("shared", file:read(), file:seek(), file:close())
file = run("stream " .. path .. " r+")
report("stream", io.type(file), file:read "*l", file:read(2), run("fgets 1 3; return 0", file))
report("stream", file:seek "end", file:write "five\n" and true, file:seek("set", 14), file:read "*a", file:close())
report("stream", io.type(file), pcall(file.read, file))
report("stream", io.type((run "stream /absent/file r")), run("stream " .. path .. " r"):write "x")
file = nil
collectgarbage()
report "collected"
os.remove(path)
io.write "Lua, "
run "printf then_C"
print "and Lua"

-- Other states.
for _, maker in ipairs { "luaL_newstate", "lua_newstate" } do
  run(maker)
  try("on other; lua_getglobal print; lua_type 1; lua_settop 0; luaopen_base; luaopen_package; luaopen_string; luaopen_table; luaopen_math;"
    .. "luaopen_io; luaopen_os; luaopen_debug; lua_gettop; lua_getfield 5 pi; lua_tonumber -1; lua_close")
end
run "luaL_newstate"
between(5.2, 5.5, function() try("on other; luaopen_coroutine; lua_getglobal coroutine; lua_settop 0") end)
between(5.2, 5.3, function() try("on other; luaopen_bit32; lua_type 1; lua_settop 0") end)
between(5.3, 5.5, function() try("on other; luaopen_utf8; lua_type 1; lua_settop 0") end)
between(5.5, 5.5, function() try("on other; luaL_openselectedlibs 3 64; lua_getglobal os; lua_getglobal require; lua_pushstring os; lua_call 1 1; lua_type -1; lua_settop 0") end)
try("on other; luaL_openlibs;"
  .. "lua_pushstring answer=6*7;lua_pushstring error(answer..(require'probe').log()); luaL_loadstring 1; lua_call 0 0; luaL_loadstring 2; lua_pcall 0 0 0;"
  .. "lua_tolstring -1; lua_atpanic; lua_getallocf; lua_close; on -; lua_getglobal answer")
