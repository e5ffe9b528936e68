-- An integer meets a float, and constants meet variables.
-- only: 5.3+
local support = require "support"

local integers, floats = { 0, 3, -7, (1 << 53) + 1, math.maxinteger, math.mininteger }, { -0.0, 2.0, -0.5, 2.0 ^ 63, 1 / 0 }
for _, operator in ipairs { "+", "-", "*", "/", "//", "%" } do
  support.grid("a " .. operator .. " b", integers, floats)
  support.grid("a " .. operator .. " b", floats, integers)
  local forms = ("{ a @ 0, a @ 1, a @ -1, a @ 128, a @ 2.0, 3 @ a, 0.5 @ a }"):gsub("@", { ["@"] = operator })
  if operator == "//" or operator == "%" then forms = forms:gsub("a %S+ 0,", "") end
  support.grid(forms, { 5, -5, 5.5, 4.0, math.mininteger }, { 0 })
end

support.cases [=[
local zero = 0; return 1 // zero
local zero = 0; return 1 % zero
1 // 0.0, -1 // 0.0, 1 % 0.0, 0 / 0
math.mininteger // -1, math.mininteger % -1, -math.mininteger
5 // 2, 5.0 // 2, -5 // 2, 5 % -2, -5 % 2, 5.5 % -2, 6 / 2, 2 ^ 2
-2 ^ 2, 2 ^ -1, 2 ^ 3 ^ 2, -3 % 5, not 1 == 2, 1 .. 2 .. 3, 1 + 2 << 1, 1 | 2 ~ 3 & 4
0.5 + 0.5, 1.5 * 2, 2.5 - 0.5, 1e15 + 0.5, 2 ^ 53 + 1, 0 * -1, 0.0 * -1
]=]
