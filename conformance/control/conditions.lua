-- Truth, short circuits and the conditional loops.
local support = require "support"

local values = { false, true, 0, "" }
for _, form in ipairs { "a and b", "a or b", "not a and b", "not (a or b)", "a and b or nil", "(a == b) == not a", "a and nil or b" } do
  support.grid(form, values)
end

support.cases [=[
nil and error("skipped"), 1 or error("skipped"), nil or false, false or nil, not nil, not 0, not (0 / 0)
note(1) and note(nil) and note(3) or note(4)
local a, b = 1; a = b or a; b = a and b; return a, b
local x = 0.0; if x then return "zero is true" end
local n = 0; repeat local done = n == 2; n = n + 1 until done; return n
local fs, n = {}, 0; repeat n = n + 1; local x = n; fs[n] = function() return x end until x == 2; return fs[1](), fs[2]()
local n = 0; while true do n = n + 1; if n > 2 then break end; repeat break until false end; return n
for i = 1, 4 do if i == 1 then note "one" elseif i == 2 then note "two" elseif i == 3 then else note "more" end end
local f; while true do local x = 5; f = function() return x end; break end; local y = 6; return f()
while nil do error("skipped") end; repeat note "once" until "true"
]=]
