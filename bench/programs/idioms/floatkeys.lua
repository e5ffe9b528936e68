local t={}
for i=1,500000 do t[i+0.5]=i end local s=0 for k,v in pairs(t) do s=s+v end
print("done")
