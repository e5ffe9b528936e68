-- needs: 5.2
local f = load(string.rep("do local t = {} for i = 1, 10 do t[i] = function(x) return x .. i end end end\n", 50))
for _ = 1, 1000 do load(string.dump(f)) end
print("done")
