-- Numbers as text.
-- only: 5.3+
local support = require "support"

for _, values in ipairs { support.integers, { 1e14, 1e15, 123456789012345.0, 99999999999999.5, 1e100, -0.0, 1 / 3, 100 / 3 } } do
  for _, value in ipairs(values) do
    print(value, tostring(value), value .. "", ("%s"):format(value), table.concat { value })
  end
end
print(1e-4, 1e-5, 0.00012345678901234567, 2 ^ 53, 2 ^ 63, -2 ^ 63, 5e-324, 1.7976931348623157e308, 1 / 0, -1 / 0)
print(0.1 + 0.2, 1.0000000000000499, 1.00000000000005, 0.5, 10 / 2, 1e2, 3.14159265358979312, 1234567890123.25)
io.write(1, " ", 2.5, " ", math.mininteger, " ", 1e100, "\n")
print((tostring(0 / 0):gsub("^-", "")), #tostring(1.0), 1 .. 2, 1.0 .. 2.0, -0.0 .. "")
