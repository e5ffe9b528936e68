local function f(n) if n==0 then return 0 end return 1+f(n-1) end
for _=1,100 do f(100000) end
print("done")
