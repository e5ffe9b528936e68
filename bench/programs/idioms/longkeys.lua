local t={} local p=("x"):rep(17000)
for i=1,3000 do t[p..(10000+i)]=i end
print("done")
