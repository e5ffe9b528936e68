local function p(a,n) if n<=1 then coroutine.yield(a) else for i=1,n do a[n],a[i]=a[i],a[n] p(a,n-1) a[n],a[i]=a[i],a[n] end end end
for _ in coroutine.wrap(function() p({1,2,3,4,5,6,7,8,9},9) end) do end
print("done")
