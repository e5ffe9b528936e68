-- collectgarbage and its options.
local support = require "support"

pcall(collectgarbage, "incremental")

function grows(make)
  collectgarbage()
  local before = collectgarbage("count")
  local holder = { make() }
  collectgarbage()
  local during = collectgarbage("count")
  holder[1] = nil
  collectgarbage()
  return during - before > 500, collectgarbage("count") - before < 100
end

support.cases [=[
[5.3+] collectgarbage(), collectgarbage("collect"), math.type(collectgarbage("count")), select("#", collectgarbage("count"))
collectgarbage("isrunning"), collectgarbage("stop"), collectgarbage("isrunning"), collectgarbage("restart"), collectgarbage("isrunning")
collectgarbage("setpause", 160), collectgarbage("setpause", 200), collectgarbage("setstepmul", 400), collectgarbage("setstepmul", 200)
[5.1-5.2, 5.5] local n = 0; repeat n = n + 1 until collectgarbage("step") or n > 1e5; return n <= 1e5
[5.3-5.4] local n = 0; repeat n = n + 1 until collectgarbage("step") or n > 1e5; return n <= 1e5, collectgarbage("step", 1 << 20)
collectgarbage("generational"), collectgarbage("generational"), collectgarbage("incremental"), collectgarbage("incremental")
[5.3-5.4] grows(function() return ("x"):rep(1 << 20) end)
grows(function() local t = {}; for i = 1, 100000 do t[i] = i end; return t end)
grows(function() local t; for i = 1, 20000 do t = { next = t } end; return t end)
grows(function() local f; for i = 1, 20000 do local g = f; f = function() return g end end; return f end)
collectgarbage(); collectgarbage("stop"); local before = collectgarbage("count"); for _ = 1, 20000 do garbage = {} end
  local rose = collectgarbage("count") > before + 100; collectgarbage("restart"); return rose
]=]
