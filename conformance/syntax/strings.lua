-- String literals and comments.
local support = require "support"

support.cases [===[
"\a\b\f\n\r\t\v\\\"\'", '\0\00\000\0001\65\255', "\x00\x7f\xfF"
"\u{0}\u{7f}\u{80}\u{7ff}\u{800}\u{ffff}\u{10000}\u{10ffff}", "\u{000041}\u{d800}"
"\u{7fffffff}"
"\u{80000000}"
load("return 'a\\z  \n\t b', 'c\\\nd', 'e\\\r\nf'")()
load("return [[\nfirst]], [[\r\n\r\na\n\rb\rc]], [==[]]]=]]==], [[\\n]]")()
load("--[==[ ]] \n ]==] return 1 --[ [\n, 2 --[=x\n, 3 --")()
"`${x}` </script> \u{2028}\u{2029} */ \\u0041", "__proto__", "constructor"
x = "\q"
x = "\256"
x = "\xg0"
x = "\u{}"
x = "\u41"
x = "\u{41"
x = "open
x = [[open
x = [=open
--[[ open
load("x = 'line\nbreak'", "=n")
load("\n\r\n\r\r\n\n\nx = = 1", "=n")
]===]
