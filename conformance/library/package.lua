-- require and the searchers.
-- only: 5.2+
-- needs: posix
local support = require "support"

function with(source, f)
  local name = os.tmpname()
  assert(io.open(name, "w")):write(source):close()
  package.path = name
  f(name)
  os.remove(name)
end
package.cpath = "none/?.so"

support.cases [=[
package.config, #package.searchers, package.loaded._G == _G, require "string" == string
package.preload.a = function(...) note(...); return { "module" } end; note(require "a"); return require "a" == package.loaded.a
package.preload.b = function() end; return (require "b"), package.loaded.b
package.preload.c = function() package.loaded.c = "set inside" end; return (require "c")
package.preload.d = function() note "loading"; return false end; return (require "d"), (require "d")
package.preload.e = function() error("broken") end; note(pcall(require, "e")); return package.loaded.e
package.path = "none/?.lua;none/?/init.lua"; require "x.y"
with("return { ... }", function(name) local m, where = require "file"; note(m[1], m[2] == name, where == name) end)
with("x = = 1", function(name) note((select(2, pcall(require, "bad")):gsub(name:gsub("%p", "%%%0"), "FILE"):match("^[^\n]*"))) end)
package.searchpath("support", "none/?.lua;?.lua"), package.searchpath("library.package", "?.lua")
package.searchpath("a.b", "?.x;?/?.y")
package.searchpath("a-b.c", "?", "-", "+")
table.insert(package.searchers, 1, function(name) return function(...) return { ... } end, "extra" end)
  note(require "custom"); table.remove(package.searchers, 1)
package.path = nil; require "other"
package.searchers = nil; require "other"
require()
]=]
