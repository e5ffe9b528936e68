local function steps(n)
  local count = 0
  while n ~= 1 do
    if n < 1 then
      error "the sequence has left the natural numbers" -- breakpoint
    end
    n = n % 2 == 0 and n // 2 or 3 * n + 1
    count = count + 1
  end
  return count
end

local longest = 0
for start = 1, 1500000 do
  longest = math.max(longest, steps(start))
end
print(longest)
