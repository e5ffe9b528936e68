-- Message handlers in hot code: those that never look at the stack, and those that begin to.
local support = require "support"

local function fail(i)
  local secret = i > 450 and "late" or "early"
  error(i > 550 and {} or "failed")
  return secret
end

local function handled(title, handler)
  support.changes(title, function(i)
    return xpcall(function() return (fail(i)) end, function(problem) return handler(i, problem) end)
  end)
end

handled("results", function(i, problem)
  if i < 300 then return problem, "dropped" elseif i < 400 then return false end
  return type(problem)
end)

handled("the stack", function(i, problem)
  if i < 400 then return problem end
  for level = 2, 5 do
    local name, value = debug.getlocal(level, 2)
    if name == "secret" then return value, debug.getinfo(level, "l").currentline end
  end
end)

handled("a collection", function(i, problem)
  if i % 100 == 0 then collectgarbage() end
  return problem
end)

local again = false
support.changes("an error in the handler", function(i)
  local ok = xpcall(function() error "first" end, function(problem)
    again = i > 400 and not again
    if again then error "second" end
    return problem
  end)
  return ok
end)

support.changes("a yield in the handler", function(i)
  return (coroutine.wrap(function()
    return xpcall(function() error "first" end, function()
      return i > 598 and pcall(coroutine.yield, "escaped")
    end)
  end)())
end)

support.changes("arguments", function(i)
  return xpcall(function(...) return select("#", ...) end, i < 500 and type or tostring, 1, nil)
end)
