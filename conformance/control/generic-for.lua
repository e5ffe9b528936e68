-- The generic for loop and its iterators.
local support = require "support"

support.cases [=[
for i, v in ipairs { "a", "b", nil, "d" } do note(i, v) end
for i, v in ipairs { false, false } do note(i, v) end
for a, b, c, d, e in function(s, i) if i < s then return i + 1, 2, 3, 4 end end, 2, 0 do note(a, b, c, d, e) end
local n = 0; for v in function() n = n + 1; if n < 3 then return false end end do note(v) end
for k, v in next, { 5, 6, 7 }, 1 do note(k, v) end
for i, v in ipairs { 1, 2, 3 } do note(i); i = 10 end
local t = { 1 }; for i, v in ipairs(t) do if i < 4 then t[i + 1] = v * 2 end end; return t
for i, v in ipairs(setmetatable({}, { __index = function(_, i) if i < 3 then return i * i end end })) do note(v) end
for k, v in pairs(setmetatable({}, { __pairs = function(t) return ipairs { "x" } end })) do note(k, v) end
for i in setmetatable({}, { __call = function(_, s, i) if i < s then return i + 1 end end }), 2, 0 do note(i) end
for i, c in ipairs("ab") do note(i) end
[5.2+] pairs({}) == next
select("#", pairs {}), select("#", ipairs {}), ipairs {} == ipairs {}
[5.3+] ipairs({})({ [math.mininteger] = "wrapped" }, math.maxinteger)
for _ in 5 do end
for _ in nil do end
for _ in {} do end
for _ in pairs(nil) do end
for _ in ipairs(nil) do end
for _ in ipairs() do end
for _ in next, 5 do end
local fs = {}; for i, v in ipairs { "a", "b" } do fs[i] = function() return i, v end end; return fs[1]()
]=]
