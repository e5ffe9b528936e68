-- Prints by how many megabytes the process has grown over a million turns of each kind, once it was warm.
local run = require "probe".run

local function resident()
  collectgarbage()
  local status <close> = assert(io.open "/proc/self/status")
  return status:read "a":match "VmRSS:%s*(%d+)" // 1024
end

local finalized, made = 0, 0
local metatable = { __gc = function() finalized = finalized + 1 end }
local kinds = {
  function(turn) run("keep_text 1; return 0", ("text"):rep(50) .. turn) end,
  function(turn) pcall(run, "lua_call 1 0", error, turn) end,
  function(turn)
    made = made + 1
    run("lua_newuserdata 200; lua_insert 1; lua_setmetatable 1; lua_pushlightuserdata " .. turn, metatable)
  end,
  function(turn) if turn % 10 == 0 then coroutine.wrap(run)("lua_callk 0 0", coroutine.yield) end end,
}

local function turns(first, last)
  for turn = first, last do
    for _, kind in ipairs(kinds) do kind(turn) end
  end
  return resident()
end

local before = turns(1, 200000)
print(turns(200001, 1200000) - before, made - finalized)
