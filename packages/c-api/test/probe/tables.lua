local support = require "support"
local try, between, run, report = support.try, support.between, support.run, support.report

local function proxy()
  return setmetatable({}, {
    __index = function(_, key) return "got " .. tostring(key) end,
    __newindex = function(self, key, value) rawset(self, key, value .. "!") end,
  })
end
for _, make in ipairs { function() return { "first", name = "value" } end, proxy } do
  try("lua_getfield 1 name; lua_pushinteger 1; lua_gettable -3; lua_pushstring name; lua_rawget 1; lua_rawgeti 1 1; lua_rawgeti -5 2", make())
  try("lua_pushstring a; lua_setfield -2 one; lua_pushstring two; lua_pushstring b; lua_settable -3;"
    .. "lua_pushnumber 3; lua_pushstring c; lua_rawset -3; lua_pushstring d; lua_rawseti -2 -4", make())
  between(5.2, 5.5, function() try("lua_pushstring e; lua_rawsetp -2 64; lua_rawgetp -1 64; lua_rawgetp 1 65", make()) end)
  between(5.3, 5.5, function() try("lua_geti -1 1; lua_seti -2 9007199254740993; lua_rawgeti 1 9007199254740993", make()) end)
end
try("lua_createtable; lua_pushvalue 1; lua_setmetatable 2; lua_pushstring v; lua_setfield 2 k", getmetatable(proxy()))
try("lua_createtable; lua_pushvalue 1; lua_pushvalue 3; lua_pushvalue 2; lua_call 2 0; lua_pushstring v; lua_setfield 3 k", setmetatable, getmetatable(proxy()))
try("lua_createtable; lua_pushstring a; lua_setfield 1 k; lua_getfield 1 k; lua_pushnil; lua_setfield 1 k; lua_pushstring b; lua_rawseti 1 1; lua_error")
local records, sum = run "records 3000", 0
for place, record in ipairs(records) do sum = sum + #record.name + #record[place] + record["key" .. place] end
print(#records, sum, records[2999].name)
try("lua_getfield 1 x", 5)
try("lua_getfield 1 len; lua_setfield 1 x", "text")
try("lua_pushnil; lua_pushnil; lua_settable 1", {})
try("lua_pushnumber nan; lua_pushnil; lua_rawset 1", {})
try("lua_createtable 4 4; lua_pushboolean 1; lua_rawseti 1 1; lua_createtable 0 0")
print(#run "lua_createtable 4 0; lua_pushboolean 1; lua_rawseti 1 4", #run "lua_createtable 4 0; lua_pushboolean 1; lua_rawseti 1 1")
try("lua_pushnil; lua_next 1; lua_settop -2; lua_next -2; lua_settop -2; lua_next 1", { "a", "b" })
try("lua_pushstring absent; lua_next 1", {})
try("lua_setglobal answer; lua_getglobal answer; lua_getglobal absent", 42)
try("lua_pushstring kept; lua_setfield R mine; lua_getfield R mine; lua_type R; lua_getfield R _LOADED; lua_getfield -1 probe")
between(5.2, 5.5, function() print(run "lua_rawgeti R 2" == _G, run("lua_rawgeti R " .. (support.version < 5.5 and 1 or 3)) == coroutine.running()) end)

try("lua_getmetatable 1; lua_setmetatable 1; lua_getmetatable 1; lua_pushnil; lua_setmetatable 1; lua_getmetatable 1", {}, { marked = true })
try("lua_setmetatable 1; lua_getfield 1 x; lua_pushnil; lua_setmetatable 1", true, { __index = { x = "shared" } })
try("luaL_newmetatable Thing; luaL_newmetatable Thing; lua_rawequal 1 2")
local thing = run "lua_newuserdata 24; poke 1 contents; lua_getfield R Thing; lua_setmetatable 1"
try("peek 1; luaL_checkudata 1 Thing; luaL_checkudata -1 Thing; luaL_checkudata 1 Other", thing)
try("luaL_checknumber 1", thing)
try("lua_newuserdata 0; lua_newuserdata 100000; poke 2 large; peek 2")
getmetatable(thing).__describe = function(self) return self == thing, "more" end
try("luaL_getmetafield 1 __describe; luaL_getmetafield 1 absent; luaL_getmetafield 2 x; luaL_callmeta -3 __describe; luaL_callmeta 1 absent", thing, {})
between(5.2, 5.5, function()
  try("lua_newuserdata 4; luaL_testudata 1 Thing; luaL_setmetatable Thing; luaL_testudata -1 Thing; luaL_testudata R Thing; lua_rawlen 1")
  try("lua_getuservalue 1; lua_pushvalue 2; lua_setuservalue 1; lua_getuservalue 1", thing, { "own" })
  report("user value", debug.getuservalue(thing))
  try("luaL_getsubtable -1 inner; luaL_getsubtable 1 inner; luaL_getsubtable 1 taken", { taken = 1 })
  try("lua_pushstring up; luaL_setfuncs 1; lua_getfield 1 first; lua_call 0 1", {})
  try("luaL_requiref small 0; lua_getglobal small; luaL_requiref small 1; lua_getglobal small; luaL_checkversion; lua_version")
end)
between(5.4, 5.5, function()
  try("lua_newuserdatauv 1 2; lua_pushstring b; lua_setiuservalue 1 2; lua_pushstring c; lua_setiuservalue 1 3;"
    .. "lua_getiuservalue 1 1; lua_getiuservalue 1 2; lua_getiuservalue 1 3; lua_getiuservalue 1 0")
  try("luaL_typeerror 1 wanted", thing)
end)
between(5.1, 5.2, function()
  try("lua_pushstring up; luaL_openlib outer.inner 1; lua_getfield 1 first; lua_call 0 1; luaL_openlib answer.x 0")
  report("module", outer.inner == package.loaded["outer.inner"])
end)
between(5.2, 5.2, function() try("luaL_pushmodule outer.inner; luaL_pushmodule fresh") end)
between(5.1, 5.1, function()
  try("luaL_register registered; lua_createtable; luaL_register -; luaL_typerror 1 wanted")
  try("luaL_findtable -1 a.b; luaL_findtable 1 a.b.c; luaL_findtable 1 x.y.z", { x = { y = 1 } })
  try("lua_getfield G answer; lua_pushvalue 1; lua_replace E; lua_getfield E x; lua_newuserdata 1; lua_getfenv -1;"
    .. "lua_pushcclosure count 0; lua_getfenv -1; lua_pushvalue G; lua_replace E", { x = "private" })
  try("lua_pushvalue 2; lua_setfenv 1; lua_getfenv 1; lua_pushvalue 1; lua_call 0 1; lua_pushvalue 2; lua_setfenv 2; lua_getfenv 2",
    function() return x end, { x = "changed" })
  try("lua_newthread; on 2; lua_pushvalue G; lua_getfield -1 answer; lua_xmove 1; on -; lua_pushvalue 1; lua_setfenv 2; on 2; lua_getglobal x; lua_xmove 1", { x = "own" })
end)

try("lua_pushstring a; luaL_ref 1; lua_pushstring b; luaL_ref -2; lua_pushnil; luaL_ref 1; luaL_unref 1 -1; luaL_unref 1 -2; return 0", {})
local function reference(value)
  support.log()
  run("luaL_ref R", value)
  return tonumber(support.log())
end
local first, second = reference "a", reference "b"
run("luaL_unref R " .. first .. "; luaL_unref R " .. second)
print(first, second, reference "c", reference "d", reference "e", debug.getregistry()[first])

local closure = run("lua_pushcclosure run 2", "up", 12)
report("upvalues", closure "lua_pushvalue U1; lua_type U2; lua_type U3; lua_tolstring U2; lua_type U2; lua_pushboolean 1; lua_replace U1")
report("upvalues", closure "lua_pushvalue U1; lua_toboolean U1; lua_createtable; lua_replace U2; lua_pushstring v; lua_setfield U2 k; lua_pushvalue U2")
try("lua_pushcclosure count 0; lua_pushcclosure count 0; lua_rawequal 1 2; lua_tocfunction 1; lua_iscfunction 1")
report("pointer to a library function", run("lua_pushcclosure run 1", string.rep)("call_pointer", "ab", 2))

-- Collection.
local function watched(name)
  return (run("lua_newuserdata 16; poke 2 " .. name .. "; lua_pushvalue 1; lua_setmetatable 2; lua_remove 1",
    { __gc = function(self) run("peek 1", self) end }))
end
try("lua_call 0 1; collect; lua_pushstring between; lua_tolstring -1; lua_settop 0; collect; weigh", function() return watched "on_stack" end)
local holder = run("lua_pushcclosure first 1", watched "upvalue")
local thread = run("lua_newthread; lua_insert 1; lua_xmove 1 1", watched "in_thread")
collectgarbage()
report "held"
holder = nil
collectgarbage()
report "closure dropped"
thread = nil
collectgarbage()
collectgarbage()
report "thread dropped"
try("lua_gc 0 0; lua_gc 1 0; lua_gc 2 0; lua_gc 99 0")
between(5.2, 5.4, function() try("lua_gc 0 0; lua_gc 9 0; lua_gc 1 0; lua_gc 9 0") end)
between(5.1, 5.4, function() try("lua_gc 6 160; lua_gc 6 200; lua_gc 7 400; lua_gc 7 200") end)
between(5.4, 5.4, function() try("mode 11; mode 10; mode 11; lua_setcstacklimit 100") end)
between(5.5, 5.5, function() try("lua_gc 6 0; mode 8; mode 7; mode 8; lua_gc_parameter 3 200; lua_gc_parameter 3 -1") end)
last = run("lua_newuserdata 1; lua_insert 1; lua_setmetatable 1", { __gc = function() run "printf finalized_at_exit" end })
