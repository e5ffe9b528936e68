-- Integers and floats compare by their exact values.
-- only: 5.3+
local support = require "support"

local values = {
  0, -0.0, 1, 1.0, 1.5, -1, (1 << 53) + 1, 2.0 ^ 53, 1 << 53, -(1 << 53) - 1, -2.0 ^ 53, math.maxinteger, 2.0 ^ 63,
  math.maxinteger - 1023, 2.0 ^ 63 - 1024, math.mininteger, -2.0 ^ 63, math.mininteger + 1, 1 / 0, -1 / 0, 0 / 0,
}
for _, form in ipairs { "a == b", "a < b", "a <= b", "not (a > b)", "rawequal(a, b)" } do support.grid(form, values) end
support.grid("{ a == 1, a ~= 0, a < 1, a <= 1.0, a > -1, a >= 1, 1 < a, a == 1.5, a == 2 ^ 53 }", values, { 0 })

support.cases [=[
1 == "1", "1" < "2", nil == false
1 < "2"
local a = "1"; return a >= 2
{} < {}
nil > 1
true <= false
print < print
]=]
