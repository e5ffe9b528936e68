-- Very long keys of one length, which differ at either end or in the middle.
local padding = ("x"):rep(9000)
local function key(number)
  local forms = { number .. padding .. padding, padding .. number .. padding, padding .. padding .. number }
  return forms[number % 3 + 1]
end
for _, count in ipairs { 3, 9, 12, 200 } do
  local t = {}
  for number = 1001, 1000 + count do t[key(number)] = number end
  t[key(1002)], t.short = nil, 0
  local found, visited = 0, 0
  for number = 1000, 1001 + count do found = found + (t[key(number)] or 0) end
  for _, value in next, t do visited = visited + value end
  print(count, found, visited, t[key(1002)], t[padding .. padding])
end
