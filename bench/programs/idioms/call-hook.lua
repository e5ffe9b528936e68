local n=0
local function fib(x) if x<2 then return x end return fib(x-1)+fib(x-2) end
debug.sethook(function() n=n+1 end,"cr") fib(25)
debug.sethook()
print("done")
