-- needs: 5.2
for i=1,50000 do load("return "..i.."*2+1")() end
print("done")
