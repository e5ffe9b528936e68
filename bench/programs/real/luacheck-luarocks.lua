-- luacheck over the sources of LuaRocks.
-- needs: lfs, luacheck, luarocks
local libraries = ...
arg = { [0] = "luacheck", "--no-config", "--no-cache", "--no-color", "--codes", "--std=max", libraries .. "/luarocks" }
require "luacheck.main"
