-- Formatting and writing a long report.
local products = { "bolt", "washer", "hex nut", "bracket", "spring" }
local total = 0
for i = 1, 600000 do
  local product, quantity, price = products[i % #products + 1], i * 7 % 90 + 1, (i * 13 % 5000) / 100 + 0.01
  total = total + quantity * price
  io.write(string.format("%06d  %-10s %4d x %8.2f  %04x\n", i, product, quantity, price, i % 65536))
  io.write(i, ",", product, ",", quantity + 0.25, "\n")
  if i % 10 == 0 then print("subtotal", i, ("%.2f"):format(total), ("%q"):format(product)) end
end
