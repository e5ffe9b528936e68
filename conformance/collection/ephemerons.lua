-- A value under a weak key lives only as long as its key.
local support = require "support"

function count(t)
  local n = 0
  for _ in pairs(t) do n = n + 1 end
  return n
end
function ephemeron() return setmetatable({}, { __mode = "k" }) end

support.cases [=[
local t = ephemeron(); (function() local k = {}; t[k] = { k } end)(); collectgarbage(); return count(t)
local t = ephemeron(); (function() local a, b = {}, {}; t[a], t[b] = b, a end)(); collectgarbage(); return count(t)
local t, head = ephemeron(); (function() for _ = 1, 300 do local k = {}; t[k] = { head }; head = k end end)()
  collectgarbage(); note(count(t)); head = nil; collectgarbage(); return count(t)
local a, b, root = ephemeron(), ephemeron(), {}
  ;(function() local k = root; for i = 1, 20 do local v = {}; (i % 2 == 0 and a or b)[k] = v; k = v end end)()
  collectgarbage(); note(count(a), count(b)); root = nil; collectgarbage(); return count(a), count(b)
local t, values, key = ephemeron(), setmetatable({}, { __mode = "v" }), {}; (function() t[key] = {}; values[1] = t[key] end)()
  collectgarbage(); note(#values); key = nil; collectgarbage(); return #values
local t = ephemeron(); (function() local k = {}; t[k] = function() return k end; t.name = {} end)(); collectgarbage(); return t
]=]
