-- needs: 5.2
local mt={__gc=function() end}
for i=1,500000 do setmetatable({},mt) end
print("done")
