-- The length of sequences, and of the tables with holes that programs lean on.
local support = require "support"

support.cases [=[
#{}, #{ nil }, #{ 1, nil }, #{ 1, nil, 3 }, #{ nil, nil, 3 }, #{ 1, 2, 3, nil }, #{ n = 1 }, #{ [1] = 1, [2] = 2 }
[5.2+] #table.pack(1, nil, 3), #table.pack(nil, nil), #{ table.unpack({ 1, nil, nil, 4 }, 1, 4) }
local t = {}; for i = 100, 1, -1 do t[i] = i end; return #t
local t = {}; for i = 1, 99, 2 do t[i] = i end; for i = 2, 100, 2 do t[i] = i end; return #t
local t = {}; for i = 1, 100 do t[#t + 1] = i end; for _ = 1, 60 do t[#t] = nil end; return #t, t[40], t[41]
local t = { 1, 2, 3 }; t[5] = 5; t[4] = 4; return #t
local t = { 1, 2, 3 }; t[1], t[2], t[3] = nil; return #t, next(t)
local t = { 1, 2, 3 }; t[1000] = 1; t[0] = 1; return #t
local t, seed = {}, 1; for _ = 1, 2000 do seed = (seed * 75 + 74) % 65537; t[seed % 40 + 1] = seed % 3 > 0 or nil
  local n = #t; assert((n == 0 or t[n]) and not t[n + 1]) end; return "always a border"
[5.2+] #"", #"\0\0", rawlen { 1, 2 }, rawlen "abc"
#5
[5.2+] rawlen(5)
]=]
