local support = require "support"
local try, between, run = support.try, support.between, support.run

try("lua_gettop; lua_settop 5; lua_pushvalue 1; lua_insert 2; lua_remove -2; lua_replace 3; lua_settop -2", "a", "b", "c")
try("lua_checkstack 5000; lua_checkstack 2000000; luaL_checkstack 2000000 room")
try("lua_pushstring first; many 3000; churn 5000; lua_tolstring 1; lua_tolstring 2; lua_tolstring -2; lua_gettop; return 2")
try("many 400")
between(5.2, 5.5, function() try("lua_absindex -1; lua_absindex R; lua_copy 1 -1; lua_copy R 2; lua_type 2; return 1", 1, 2, 3) end)
between(5.3, 5.5, function()
  for count = -6, 6 do try("lua_rotate 2 " .. count, 1, 2, 3, 4, 5, 6, 7) end
end)

local light = run "lua_pushlightuserdata 0x1234"
local samples = { false, true, 0, -7, 2 ^ 31, 2.5, -2.5, 2 ^ 53, 1e100, "", "12", " 0x10 ", "3.5", "1e2", "x", "a\0b", {}, print, run,
  nil, light, io.stdout, coroutine.create(function() end), function() end, math.maxinteger, math.mininteger }
for place = 0, 26 do
  local value = samples[place]
  try("lua_type 1; lua_isnumber 1; lua_isstring 1; lua_iscfunction 1; lua_isuserdata 1; lua_toboolean 1; lua_tonumber 1;"
    .. "lua_touserdata 1; lua_tothread 1; lua_tocfunction 1; lua_tolstring 1", value)
  if value ~= 1e100 then
    for _, check in ipairs { "lua_tointeger 1", "luaL_checkinteger 1", "luaL_optinteger 1 9" } do try(check, value) end
  end
  for _, check in ipairs { "luaL_checknumber 1", "luaL_optnumber 1 9", "luaL_checklstring 1", "luaL_optlstring 1 default",
    "luaL_checktype 1 5", "luaL_checkudata 1 FILE*", "lua_topointer 1" } do
    try(check, value)
  end
  between(5.1, 5.1, function() if value ~= io.stdout then try("lua_objlen 1", value) end end)
  between(5.2, 5.5, function() try("lua_tonumberx 1; lua_rawlen 1; luaL_tolstring 1; lua_len 1", value) end)
  between(5.3, 5.5, function() try("lua_isinteger 1; lua_tointegerx 1", value) end)
  between(5.5, 5.5, function() try("lua_numbertocstring 1", value) end)
end
try("lua_type 1; lua_toboolean 1; lua_tolstring 1; lua_rawequal 1 1; luaL_optlstring 1 -; lua_getmetatable 1; luaL_checkany 1")
try("luaL_checknumber 1")
for kind = -1, 8 do try("lua_typename " .. kind) end

try("lua_pushnil; lua_pushboolean 0; lua_pushboolean 7; lua_pushstring -; lua_pushstring word; lua_pushlstring abcdef 3; lua_pushthread")
for _, number in ipairs { "0", "-0.0", "3", "3.5", "1e15", "-1e300", "inf", "4294967296" } do try("lua_pushnumber " .. number) end
for _, integer in ipairs { "0", "-1", "2147483648", "-2147483649", "9007199254740991", "-9007199254740991", "9007199254740993",
  "-9223372036854775808" } do
  try("lua_pushinteger " .. integer .. "; lua_tonumber 1")
end
try("lua_pushfstring %s|%d|%f|%c|%f|%%")
try("lua_pushfstring plain")
try("lua_pushvfstring <%p>")
between(5.3, 5.5, function() try("lua_pushvfstring %p%I%U 9007199254740993") end)
between(5.1, 5.4, function() try("lua_pushfstring %y") end)
between(5.3, 5.5, function() try("lua_stringtonumber 0x10; lua_stringtonumber 1e1; lua_stringtonumber 1x") end)
between(5.5, 5.5, function() try("lua_pushexternalstring outside") end)
between(5.2, 5.2, function()
  try("lua_pushunsigned 4294967295; luaL_checkunsigned 1; luaL_optunsigned 9 5; lua_tounsigned 2; lua_tounsigned 3", -1, 2 ^ 32 + 5, 2.75)
end)

print(tostring(light), light == run "lua_pushlightuserdata 0x1234", run "lua_pushlightuserdata -1", run "lua_pushlightuserdata 0")
local object, block = {}, run "lua_newuserdata 8"
print(tostring(object) == "table: " .. run("address 1; return 1", object), tostring(block) == "userdata: " .. run("address 1; return 1", block))

local events = {}
for _, event in ipairs { "add", "unm", "concat", "len", "band", "lt", "le", "eq" } do
  events["__" .. event] = function() return event end
end
local left, right = setmetatable({}, events), setmetatable({}, events)
try("lua_concat 0; lua_concat 1")
try("lua_concat 3", "a", 1, 2.5)
try("lua_concat 3", "a", left, "b")
try("lua_concat 2", "a", {})
for _, pair in ipairs { { 1, 1 }, { 1, 2 }, { "b", "a" }, { left, right }, { 1, "1" }, { 7, 2 }, { 7.5, -2 }, { "6", 4 }, { 1, 0 } } do
  try("lua_rawequal 1 2; lua_rawequal 1 3", pair[1], pair[2])
  between(5.1, 5.1, function() try("lua_equal 1 2; lua_equal 1 3; lua_lessthan 1 2", pair[1], pair[2]) end)
  between(5.2, 5.5, function()
    try("lua_compare 1 2 0; lua_compare 1 3 1; lua_compare 1 2 1; lua_compare 1 2 2", pair[1], pair[2])
    for operator = 0, support.version == 5.2 and 6 or 13 do
      if pair[2] ~= 0 or operator ~= 3 and operator ~= 4 then try("lua_arith " .. operator, pair[1], pair[2]) end
    end
  end)
end
between(5.2, 5.5, function()
  try("luaL_len 1; luaL_len 2", "four", left)
  try("luaL_tolstring 1; luaL_tolstring -2", setmetatable({}, { __tostring = function() return "shown" end }))
end)

for _, rounds in ipairs { 0, 1, 20, 500 } do
  for _, piece in ipairs { "p", ("long"):rep(5000) } do
    local _, text, surplus = run("buffer " .. rounds, piece)
    local sum = 0
    for position = 1, #text, 7 do sum = (sum * 31 + text:byte(position)) % 1000003 end
    print(rounds, #text, sum, surplus)
  end
end
between(5.2, 5.5, function() try("luaL_buffinitsize 5; luaL_buffinitsize 50000") end)
try("luaL_gsub a.b.c . ::; luaL_gsub aaa aa $&; luaL_gsub none x y")

-- A pointer lasts while its string does, wherever that is.
local function churn()
  for round = 1, 3 do
    for count = 1, 6000 do run("lua_tolstring 1; return 0", (" "):rep(200) .. count + round * 10000) end
    collectgarbage()
  end
  support.log()
end
local homes = { value = { ("v"):rep(50) }, key = { [("k"):rep(20)] = true }, weak = setmetatable({ ("w"):rep(600) }, { __mode = "v" }) }
for _, fetch in ipairs { function() return homes.value[1] end, function() return (next(homes.key)) end,
  function() return homes.weak[1] end, function() return "a constant" end } do
  run("keep_text 1", fetch())
  churn()
  try("kept_text; same_text 1; return 0", fetch())
end
local alike = { ("a"):rep(1000) .. "1" .. ("a"):rep(9000), ("a"):rep(1000) .. "2" .. ("a"):rep(9000) }
try("keep_text 1; keep_text 2; same_text 1; same_text 3; return 0", alike[1], alike[2], alike[2])
print(light == run "lua_pushlightuserdata 0x1234")
try("errno 13; lua_createtable; lua_pushstring x; lua_setfield -2 y; note_errno")
