-- Logarithms of whole numbers and exponentials are right to the last place, which shows at exact powers.
-- only: 5.2+
for base = 3, 12 do
  local exact = {}
  for power = 1, 15 do exact[power] = math.log(base ^ power, base) == power and "=" or "~" end
  print(base, table.concat(exact))
end
for _, x in ipairs { 0, 1, 3, 10, 243, 709, -700, 1e300 } do
  print(("%a %a"):format(math.log(math.abs(x)), math.exp(x)))
end
