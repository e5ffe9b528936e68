local function f(a,b,c) return debug.getlocal(1,2) end
for i=1,500000 do f(1,2,3) end
print("done")
