-- 5.4 subtracts a small integer constant by adding its negation, which shows in the sign of a zero.
local function less(x) return x - 0 end
local zero = 0
for _ = 1, 500 do less(-0.0) less(1) end
print(less(-0.0), less(0.0), less(5), -0.0 - zero)
local object = setmetatable({}, { __sub = function(_, right) return right == 0 and -0.0 end })
print(less(object), less(-0.0))
