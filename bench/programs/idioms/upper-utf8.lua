local s=("héllo wörld"):rep(10000)
for i=1,500 do s:upper() end
print("done")
