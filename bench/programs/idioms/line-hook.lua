local n=0
debug.sethook(function(_,l) n=n+l end,"l")
for i=1,1000000 do
 local x=i
 end
debug.sethook()
print("done")
