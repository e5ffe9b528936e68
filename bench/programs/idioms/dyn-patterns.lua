local s="the quick brown fox"
for i=1,300000 do s:find("%f[%w]w"..i.."%f[%W]") end
print("done")
