-- module, require and package.loaders.
-- only: 5.1-5.2
-- needs: posix
local support = require "support"

function with(source, f)
  local name = os.tmpname()
  local file = assert(io.open(name, "w"))
  file:write(source)
  file:close()
  package.path = name
  f(name)
  os.remove(name)
end
function contents(m)
  local copy = {}
  for key, value in pairs(m) do copy[key] = value == m and "itself" or value end
  return copy
end
package.cpath = "none/?.so"

support.cases [=[
package.config, #package.loaders, package.loaders == package.searchers, package.loaded._G == _G, type(package.searchpath)
loadstring("module('plain'); x = 1; seen = print")(); return contents(plain), package.loaded.plain == plain, x
loadstring("module('a.b.c', package.seeall); kind = type(1)")(); return contents(a.b.c), a._NAME, package.loaded["a.b"], getmetatable(a.b.c).__index == _G
loadstring("module('plain'); y = x + 1")(); return plain.y
existing = { kept = 1 }; loadstring("module('existing')")(); return contents(existing)
package.loaded.hidden = { _NAME = "other" }; loadstring("module('hidden'); z = 1")(); return contents(package.loaded.hidden), hidden
loadstring("module('options', ...)")(function(m) note(1, m._NAME) end, function(...) note(2, select("#", ...)) end)
loadstring("return select('#', module('results'))")()
loadstring("module('strange', 'not a function')", "=m")()
taken = 1; loadstring("module('taken')", "=m")()
loadstring("module('math.pi.x')", "=m")()
pcall(module, "direct")
module()
local m = setmetatable({}, { __call = print }); note(package.seeall(m)); return m.print == print, getmetatable(m).__call == print
package.seeall(1)
package.preload.p = function(...) note(...); return { "module" } end; note(require "p"); return require "p" == package.loaded.p
package.preload.q = function() end; return require "q", package.loaded.q
package.preload.r = function() package.loaded.r = "set inside" end; return require "r"
package.preload.s = function() note "loading"; return false end; return require "s", require "s"
package.preload.t = function() note(package.loaded.t); error("broken") end; note(pcall(require, "t")); return pcall(require, "t")
[5.1] package.preload.u = function() return (require "u") end; return require "u"
package.path = "none/?.lua;none/?/init.lua"; require "x.y"
with("module(..., package.seeall); count = select('#', ...)", function() note(contents(require "from.file")) end)
with("x = = 1", function(name) note((select(2, pcall(require, "bad")):gsub(name:gsub("%p", "%%%0"), "FILE"))) end)
table.insert(package.loaders, 1, function(name) return function(...) return { ... } end, "extra" end)
  note(require "custom"); table.remove(package.loaders, 1)
package.path = "none/?"; package.loaders[5] = function(name) return "\n\tnot in " .. name end; require "fifth"
package.loaders[1]("absent"), package.loaders[2]("absent"), package.loaders[3]("absent"), package.loaders[4]("absent.part")
local saved = package.preload; package.preload = nil; note(pcall(require, "other")); package.preload = saved
package.path = nil; require "other"
package.loaders = nil; require "other"
require()
]=]
