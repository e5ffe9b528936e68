-- needs: wide integers
local m=1000000007 local x=1
for i=1,10000000 do x=(x*x+i)%m end
print("done")
