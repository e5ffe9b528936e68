-- `table.sort` with comparators that give other than booleans, unwind the stack, or change the list.
-- only: 5.3+
local function numbers(count)
  local list = {}
  for i = 1, count do list[i] = i * 37 % 101 end
  return list
end

local function try(title, compare)
  local list, calls, digest = numbers(90), 0, 0
  local ok = pcall(table.sort, list, function(a, b)
    calls, digest = calls + 1, (digest * 31 + (a or 0) * 7 + (b or 0)) % 1000003
    return compare(a, b, calls, list)
  end)
  for i = 1, 90 do digest = (digest * 31 + (list[i] or -1)) % 1000003 end
  print(title, ok, calls, digest)
end

try("booleans", function(a, b) return a < b end)
try("nil for false", function(a, b) return a < b or nil end)
try("values for true", function(a, b) return a < b and 0 end)
try("no result or two", function(a, b) if a < b then return true, false end end)
try("a look at the stack", function(a, b, calls) return calls % 7 == 0 and not debug.traceback() or a < b end)
try("always true", function() return true end)
try("true for equals", function(a, b) return a // 20 <= b // 20 end)
try("an element replaced", function(a, b, calls, list)
  if calls == 30 then list[45] = 50 end
  return a < b
end)
try("an element removed", function(a, b, calls, list)
  if calls == 30 then list[45] = nil end
  return (a or 0) < (b or 0)
end)
try("a longer list", function(a, b, calls, list)
  list[90 + calls] = 1
  return a < b
end)
try("a metatable", function(a, b, calls, list)
  if calls == 30 then setmetatable(list, { __index = function() return 50 end })[45] = nil end
  return a < b
end)
