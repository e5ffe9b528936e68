-- only: 5.4+
-- A label or loop exit is reached both from inside a variable's scope and from outside, where its register holds
-- something else.
local support = require "support"

local closed = 0
local closable = setmetatable({}, { __close = function() closed = closed + 1 end })

support.changes("goto", function(i)
  do
    if i >= 300 and i < 320 then
      local guard <close> = closable
      goto done
    end
    local stale, other = closable, i + 1
    if i >= 400 then goto done end
  end
  ::done::
  return closed
end)

support.changes("break", function(i)
  local turns = 0
  while tostring(turns) ~= "2" do
    turns = turns + 1
    if i >= 350 and i < 360 then
      local guard <close> = closable
      break
    end
  end
  return closed
end)

support.changes("an error while closing", function(i)
  local before = closed
  pcall(function()
    do
      if i >= 400 then
        local outer <close> = closable
        goto done
      end
      local stale = closable
      if i >= 300 then
        local inner <close> = setmetatable({}, { __close = error })
        goto done
      end
    end
    ::done::
  end)
  return closed - before
end)
