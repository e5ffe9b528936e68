local t={}
for i=1,300000 do t[tostring({})]=1 end
print("done")
