-- Changes of case and order, pieces, joins and sorts, at lengths where they are done in blocks.
-- only: 5.3+
local bytes = {}
for byte = 0, 255 do bytes[#bytes + 1] = string.char(byte) end
local all = table.concat(bytes)

local function switched(text, letters, by)
  return (text:gsub(letters, function(letter) return string.char(letter:byte() + by) end))
end

for _, length in ipairs { 0, 1, 12, 13, 255, 256, 257, 65535, 65536, 65539, 140001 } do
  local text = all:rep(length // 256 + 2):sub(60, 59 + length)
  local reversed, mirrors = text:reverse(), true
  for i = 1, length, 97 do mirrors = mirrors and reversed:byte(i) == text:byte(-i) end
  print(length, text:upper() == switched(text, "[a-z]", -32), text:lower() == switched(text, "[A-Z]", 32), mirrors,
    reversed:reverse() == text)
end

local text, other = all:rep(20), all:reverse():rep(20)
local rest, agrees = text, true
for position = 1, #text, 37 do
  agrees = agrees and rest == text:sub(position) and rest:byte() == text:byte(position)
    and (position % 5 ~= 0 or other:sub(position):byte() == other:byte(position))
  rest = rest:sub(38)
end
print(agrees)

local function sorts(count, make)
  local list = {}
  for i = 1, count do list[i] = make(i * 7919 % count) end
  table.sort(list)
  for i = 1, count do
    if list[i] ~= make(i - 1) then return false end
  end
  return true
end
print(sorts(270001, function(i) return i // 3 + 0.5 end), sorts(33001, function(i) return ("%06d"):format(i // 2) end))

local numbers = {}
for i = 1, 70000 do numbers[i] = i % 10 end
print(table.concat(numbers, ",") == ("1,2,3,4,5,6,7,8,9,0"):rep(7000, ","))
numbers[69999] = 0.5
print(table.concat(numbers):sub(-6))

local addresses, distinct = {}, 0
for i = 1, 1000 do
  local object = {}
  if i % 2 == 0 then addresses[object] = true end
  local address = tostring(object)
  addresses[object] = address
  if not addresses[address] and tostring(object) == address then distinct = distinct + 1 end
  addresses[address] = object
end
print(distinct)
