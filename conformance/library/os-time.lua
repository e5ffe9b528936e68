-- Dates and times, in the time zone of New York.
-- needs: posix
local support = require "support"

support.cases [=[
os.date("!%Y-%m-%d %H:%M:%S", 0), os.date("%c", 0), os.date(nil, 1720000000), os.date("", 0), os.date("!a\0%%", 0)
os.date("!%a %A %b %B %C %d %D %e %F %g %G %h %H %I %j %m %M", 1704067199)
os.date("!%n %p %r %R %S %t %T %u %U %V %w %W %x %X %y %Y %z", 1609459200)
os.date("!%Ec %EY %Od %OH", 86400), os.date("%z %Z", 1720000000), os.date("%z %Z", 1700000000), os.date("!%F", -86400 * 366)
os.date("!*t", 951782400), os.date("*t", 1720000000)
os.date("%Q")
os.date("%E")
os.date("%c", 1.5)
[5.3+] os.date("!%Y", 1 << 60)
os.time { year = 2000, month = 1, day = 1 }, os.time { year = 2024, month = 7, day = 3, hour = 5, min = 46, sec = 40 }
local t = { year = 2023, month = 14, day = 31, hour = 25, min = -1, sec = 61 }; return os.time(t), t
os.time { year = 2024, month = 11, day = 3, hour = 1, isdst = false } - os.time { year = 2024, month = 11, day = 3, hour = 1, isdst = true }
os.time(os.date("*t", 1234567890)), os.time { year = "1960", month = 1.0, day = 1 }
os.time { year = 2000, month = 1 }
os.time { year = 2000, month = 1.5, day = 1 }
[5.3+] os.time { year = 1 << 40, month = 1, day = 1 }
[5.3+] os.difftime(10, 4), math.type(os.time()), math.type(os.clock())
]=]
