-- A very long main chunk is run a stretch at a time. Nothing shows it.
-- only: 5.3+
local function chunk(before, item, after)
  local lines = { before }
  for index = 1, 2000 do lines[#lines + 1] = item:gsub("#", index) end
  lines[#lines + 1] = after
  return assert(load(table.concat(lines, "\n"), "=data"))
end

local records = chunk("return {", "{ id = #, name = 'n#', tags = { #, #.5, [0] = true } },", "}")
for _ = 1, 3 do
  local list = records()
  print(#list, list[1321].id, list[1321].name, list[2000].tags[2], list[1].tags[0])
end

local sum = 0
function entry(record, ...)
  sum = sum + record[1] + select("#", ...)
  if record[1] == 1000 then
    local info = debug.getinfo(1, "n")
    print(info.namewhat, info.name, debug.getinfo(2, "l").currentline)
    collectgarbage()
    if coroutine.isyieldable() then coroutine.yield() end
  end
end
local entries = coroutine.wrap(chunk("", "entry({ # }, ...)", "return 'done'"))
entries(1, 2)
print(entries(), sum)

print(pcall(chunk("missing {", "{ id = #, more = # },", "}")))
print(pcall(chunk("t = {} t.n0 = t", "t.n# = t.n0 t.n1500 = nil t.n#.x = #", "")))
print(pcall(chunk("t = { 1 }", "t[# + 1] = t[#] + 1 t[1000] = nil", "")))
print(chunk("local n = 0 local function add(k) n = n + k end", "add(#) x = n", "return n, x")())
print(chunk("n = 0 for turn = 1, 3 do", "n = n + #", "end return n")())
print(chunk("n = 0 ::top:: n = n + 1 if n == 2 then goto last end", "x = n + #", "::last:: if n < 3 then goto top end return n, x")())

local lines = 0
debug.sethook(function() lines = lines + (debug.getinfo(2, "S").source == "=data" and 1 or 0) end, "l")
chunk("", "x = { #, # }", "")()
debug.sethook()
print(lines)
