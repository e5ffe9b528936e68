-- needs: 5.3
local m=(1<<61)-1 local x=1
for i=1,5000000 do x=(x*31+i)%m end
print("done")
