-- Strings compare and concatenate as bytes.
local support = require "support"

local values = { "", "\0", "\0\0", "A", "a", "a\0", "a\0b", "a\0c", "ab", "10", "9", "\127", "\128", "\255" }
for _, form in ipairs { "a < b", "a <= b", "a == b" } do support.grid(form, values) end

support.cases [=[
local s = ""; for i = 1, 2000 do s = s .. i % 10; assert(s:byte(-1) == 48 + i % 10) end; return #s, s:sub(995, 1005)
local s = ""; for i = 1, 300 do s = i .. s end; return #s, s:sub(1, 9), s == s:sub(1, 400) .. s:sub(401)
[5.3+] local a, b, c = 1, 2.0, "3"; return a .. b .. c, a .. a, c .. "" .. "", -a .. 1 << 1
local t = { ab = 1 }; local a = "a"; return t[a .. "b"], rawequal(a .. "b", "ab")
[5.3+] "é", #"é", ("é"):upper(), "\u{1F319}" < "\u{FFFD}"
]=]
