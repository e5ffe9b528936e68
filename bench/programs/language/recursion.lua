-- Plain recursion: Fibonacci, Takeuchi and the towers of Hanoi.
local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

local function tak(x, y, z)
  if y >= x then return z end
  return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
end

function hanoi(discs, from, to, via)
  if discs == 0 then return 0 end
  return hanoi(discs - 1, from, via, to) + 1 + hanoi(discs - 1, via, to, from)
end

print(fib(35), tak(24, 16, 8), hanoi(21, "left", "right", "middle"))
