-- Errors in and around closing methods, and constants.
-- only: 5.4+
local support = require "support"

function closer(name, raised)
  return setmetatable({}, { __close = function(_, problem)
    note(name, problem)
    if raised then error(raised, 0) end
  end })
end

support.cases [=[
local a <close> = closer "a"; local b <close> = closer("b", "from b"); return "lost"
local a <close> = closer("a", "from a"); local b <close> = closer("b", "from b"); error("first", 0)
do local a <close> = closer("a", { "object" }) end; note "not reached"
xpcall(function() local a <close> = closer("a", "second"); error("first", 0) end, function(e) return note(e .. "!") end)
local a <close> = setmetatable({}, { __close = function() local b <close> = closer "inner"; error("e", 0) end })
local a <close> = closer "a"; local b <close> = 42
local a <close> = {}
for _ in next, {}, nil, "text" do end
local m = { __close = print }; local a <close> = setmetatable({}, m); m.__close = nil
local m = { __close = print }; local a <close> = setmetatable({}, m); m.__close = function() note "replaced" end
local a <close> = setmetatable({}, { __close = 5 })
local a <close> = setmetatable({}, { __close = function() note(debug.getinfo(1, "n")) end })
local a <close>, b <close> = nil, nil
local a <close> = nil; a = 1
local a <const> = 1; a = 2
local a <const> = {}; return function() a = 2 end
local a <const> = 1; function a() end
local a <static> = 1
local a <const>, b <const>, c <const> = 2, 0.5, "s"; local d <const> = a * b; return (function() return a, b, c, d end)()
local a <const> = nil; return a.x
]=]
