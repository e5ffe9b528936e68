-- next visits every key once, whatever is cleared or changed on the way.
local support = require "support"

function mixed(n)
  local t = {}
  for i = 1, n do t[i], t["k" .. i], t[i + 0.5], t[-i], t[{}] = i, i, i, i, i end
  return t
end

function visit(t, action)
  local count, sum = 0, 0
  for key, value in pairs(t) do
    count, sum = count + 1, sum + value
    if action then action(t, key) end
  end
  return count, sum, next(t) == nil
end

support.cases [=[
next({}), next({ "a" }), next({ "a" }, 1), next({ k = false })
select("#", next({})), select("#", next({ 1 }))
visit(mixed(2))
visit(mixed(200))
visit(mixed(200), function(t, k) t[k] = nil end)
visit(mixed(3), function(t, k) t[k] = nil; collectgarbage() end)
visit(mixed(200), function(t, k) t[k] = "changed" end)
visit(mixed(10), function(t) visit(t) end)
(visit(mixed(50), function(t) for k in pairs(t) do t[k] = nil end end))
visit({ a = 1, b = 2, c = 3 }, function(t, k) t[k] = 0.5 end)
local t, n = mixed(100), 0; while next(t) do t[next(t)] = nil; n = n + 1 end; return n
local t = {}; for i = 1, 5000 do t[i] = i; t[i - 3] = nil; t["k" .. i] = 1; t["k" .. i - 2] = nil end; return t
local t = { a = 1, b = 2 }; t.a = nil; t.c = 3; t.a = 4; return visit(t)
for k in pairs { "a", "b", "c", "d" } do note(k) end
next({}, "absent")
next({ 1 }, 5)
next()
]=]
