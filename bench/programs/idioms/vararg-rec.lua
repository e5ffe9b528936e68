-- needs: 5.2
local function m(a,...) if a==nil then return end return a+1,m(...) end local t={}
for i=1,200 do t[i]=i end
for i=1,1000 do m(table.unpack(t)) end
print("done")
