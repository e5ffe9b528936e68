-- Deep recursion, many coroutines and long chains.
local support = require "support"

support.cases [=[
[5.2+] local function down(n) if n == 0 then return 0 end; return 1 + down(n - 1) end; return down(150000)
[5.2+] local function down(n) if n == 0 then error("bottom", 0) end; down(n - 1) end; return pcall(down, 50000)
[5.2+] local function down(n) if n == 0 then return coroutine.yield(0) end; return 1 + down(n - 1) end
  local co = coroutine.wrap(down); return co(50000), co(1)
[5.2+] local function down(n, ...) if n == 0 then return ... end; return (down(n - 1, ...)) end; return down(20000, "passed", 2)
local all, sum = {}, 0; for i = 1, 20000 do all[i] = coroutine.wrap(function() coroutine.yield(); return i end); all[i]() end
  for i = 1, #all do sum = sum + all[i]() end; return sum
local list; for _ = 1, 200000 do list = { list } end; local weak = setmetatable({ list }, { __mode = "v" }); collectgarbage(); return #weak
local function nest(n) if n == 0 then return 0 end; return 1 + coroutine.wrap(nest)(n - 1) end; return nest(150)
local t = setmetatable({}, { __index = function(t, n) return n == 0 and 0 or t[n - 1] + 1 end }); return t[150]
load("return " .. ("("):rep(150) .. "1" .. (")"):rep(150))(), load("local a = 1; return a" .. (" + a"):rep(5000))()
]=]
