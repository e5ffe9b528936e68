-- goto, labels and their scopes.
-- only: 5.2+
local support = require "support"

support.cases [=[
for i = 1, 4 do if i % 2 == 0 then goto continue end; local x = i; note(x); ::continue:: end
local i = 1; ::top:: note(i); i = i + 1; if i < 4 then goto top end
for i = 1, 3 do for j = 1, 3 do if i * j == 4 then goto out end; note(i, j) end end; ::out::
local fs, i = {}, 1; ::again:: local x = i; fs[i] = function() x = x + 1; return x end
  i = i + 1; if i < 3 then goto again end; return fs[1](), fs[1](), fs[2]()
local f; do local x = 1; f = function() return x end; goto out end; ::out:: local y = 2; return f()
local n = 0; ::again:: local x; note(x); x = 1; n = n + 1; if n < 2 then goto again end
local n, total = 0, 0; if os then goto b end; ::a:: total = total + 1; ::b:: total = total * 2 % 1009
  n = n + 1; if n < 900 then if n % 3 == 0 then goto b else goto a end end; return total
goto c; ::a:: do return "end" end; ::b:: note("b"); goto a; ::c:: note("c"); goto b
do goto last; local x; ::last:: ; ; ::other:: end; return "void statements"
goto nowhere
goto inner; do ::inner:: end
goto skip; local x; ::skip:: print(x)
repeat goto skip; local x; ::skip:: until x
::twice:: ::twice::
::outer:: do ::outer:: end; return "shadowed"
::outer:: local function f() goto outer end
break
while true do local function f() break end end
]=]
