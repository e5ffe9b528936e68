-- Yields across pcall, iterators and half-evaluated expressions.
local support = require "support"

drive, yield = support.drive, coroutine.yield

support.cases [=[
drive(function() return pcall(function() return yield "a", yield "b" end) end)
drive(function() return pcall(function() yield "a"; error("late", 0) end) end)
drive(function() return xpcall(function() pcall(yield, "a"); error(yield "b") end, function(e) return e * 10 end) end)
drive(function() return pcall(pcall, pcall, yield, "deep") end)
drive(function() pcall(error); yield "a"; note(pcall(error, "x")); return yield "b" end)
drive(function() for v in function() local n = yield "next"; if n < 3 then return n end end do note(v) end end)
drive(function() for v in yield, "state", "first" do if v == 2 then break end end end)
drive(function() return yield() + yield() * 0.5 - yield(), yield() .. "-" .. yield() end)
drive(function() return { yield(), k = yield(), [yield() * 10] = yield(), yield() } end)
drive(function(...) local a = ...; yield(); return a, select("#", ...), ... end, 1.0, nil)
drive(function() for i = yield(), yield() + 1, yield() - 2 do yield(i) end end)
[5.3+] drive(function() for x = 0.5, 1.5, 0.5 do local big = (1 << 62) + yield(x); yield(big, x) end end)
drive(function() local n = 0; for k, v in pairs { a = 1, b = 2, 3 } do yield(); n = n + v end; return n end)
drive(function() local function down(n) if n == 0 then return yield "bottom" end; return 1 + down(n - 1) end; return down(5000) end)
drive(load("return coroutine.yield(...)"), "loaded")
[5.2+] local name = os.tmpname(); io.open(name, "w"):write("return coroutine.yield('in file')"):close()
  note(drive(dofile, name)); os.remove(name)
]=]
