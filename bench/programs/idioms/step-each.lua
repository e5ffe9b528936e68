local keep={}
for i=1,100000 do keep[i]={i} end
for i=1,20000 do local t={i} collectgarbage("step") end
print("done")
