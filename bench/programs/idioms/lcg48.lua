-- needs: 5.3
local x=1
for i=1,10000000 do x=(x*25214903917+11)%(1<<48) end
print("done")
