local keep={}
for i=1,2000 do keep[i]={i} end
for i=1,2000 do collectgarbage() end
print("done")
