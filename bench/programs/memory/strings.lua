-- Ten million live strings, all different.
local strings = {}
for i = 1, 10000000 do strings[i] = "item " .. i end
print(#strings, strings[1234567])
