-- needs: 5.3
local t={}
for i=1,200000 do t[i<<32]=i end
for i=1,200000 do assert(t[i<<32]) end
print("done")
