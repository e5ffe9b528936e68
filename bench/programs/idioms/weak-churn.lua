local c=setmetatable({},{__mode="k"})
for i=1,3000000 do c[{}]=i end
print("done")
