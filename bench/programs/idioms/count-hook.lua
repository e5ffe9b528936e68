debug.sethook(function() end,"",100000) local s=0
for i=1,20000000 do s=s+i%7 end
debug.sethook()
print("done")
