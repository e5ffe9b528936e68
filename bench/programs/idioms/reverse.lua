local s=("hello world"):rep(10000)
for i=1,500 do s:reverse() end
print("done")
