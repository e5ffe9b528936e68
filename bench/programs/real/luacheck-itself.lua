-- luacheck over its own sources.
-- needs: lfs, luacheck
local libraries = ...
arg = { [0] = "luacheck", "--no-config", "--no-cache", "--no-color", "--codes", "--std=max", libraries .. "/luacheck" }
require "luacheck.main"
