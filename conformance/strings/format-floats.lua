-- string.format rounds the exact binary value, ties to even.
local support = require "support"

local formats = {
  "%f", "%.0f", "%.1f", "%.2f", "%#.0f", "%+08.2f", "%-8.1f|", "% .3f", "%e", "%.0e", "%.2E", "%g", "%.0g", "%.3g", "%#g",
  "%.17g", "%10G", "%a", "%A", "%.0a", "%.2a",
}
support.grid("a:format(b)", formats, { 0.0, -0.0, 1, 0.5, 1.5, 2.5, 0.125, 2.675, -0.001, 99.995, 999999.5, 1e-5, 1e21, 1 / 0, -1 / 0 })

support.cases [=[
("%.99f"):format(0.1), ("%.60e"):format(1 / 3), ("%.40g"):format(2 ^ -30)
("%f"):format(1.7976931348623157e308)
[5.2+] ("%g %a %.3e %.20f"):format(5e-324, 5e-324, 5e-324, 5e-324), ("%a %a"):format(2 ^ -1022, 0.1)
[5.3+] ("%g %g %g %g"):format(100000, 1000000, 0.0001, 0.00001234), ("%.1f %.0f"):format(math.maxinteger, "2.5")
("%5.1f"):format(0 / 0):match("nan"), ("%E"):format(0 / 0):match("NAN")
("%f"):format("x")
]=]
