-- Errors name the variable at fault also when compiled code held it unboxed.
-- only: 5.3+
local support = require "support"

local bits = 671.0
support.changes("a whole float that is too large", function(i)
  if i == 400 then bits = 1e100 end
  return bits & 0xffff
end)

support.changes("a float called or indexed", function(i)
  local twice = i * 2.0
  if i > 300 and i % 100 == 0 then return twice.field end
  if i > 300 and i % 100 == 50 then return twice() end
end)
