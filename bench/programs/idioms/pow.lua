local s=0
for i=1,5000000 do s=s+(i/1e6)^2.2 end
print("done")
