-- luacheck over the sources of Penlight.
-- needs: lfs, luacheck, pl
local libraries = ...
arg = { [0] = "luacheck", "--no-config", "--no-cache", "--no-color", "--codes", "--std=max", libraries .. "/pl" }
require "luacheck.main"
