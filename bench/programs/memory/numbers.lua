-- Ten million live numbers, half of them floats.
local integers, floats = {}, {}
for i = 1, 5000000 do
  integers[i] = i * 3
  floats[i] = i / 4
end
print(#integers + #floats, integers[1234567], floats[1234567])
