local hits = {}
debug.sethook(function(_, line)
  local source = debug.getinfo(2, "S").source
  hits[source] = hits[source] or {}
  hits[source][line] = (hits[source][line] or 0) + 1
end, "l")
local function twice(x)
  return x * 2
end
for i = 1, 100000 do
  twice(i)
end
debug.sethook()
print(select(2, next(hits))[8])
