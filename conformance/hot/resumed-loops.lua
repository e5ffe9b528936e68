-- Frames that are resumed inside nested loops go on through the rest of their function.
local function digest(sum, value) return (sum * 31 + value) % 1000003 end

local function grid(rows, odd)
  local kept = {}
  for row = 1, rows do
    local column = 0
    while true do
      column = column + 1
      if coroutine.yield(row * column) == "skip" then break end
      for _, step in ipairs { 1, 2 } do
        kept[#kept + 1] = function() return row + step end
        if (coroutine.yield(step) or 0) == 7 and row == 2 then return "early", #kept end
      end
      if column == 3 then break end
    end
    repeat column = column - 1 until coroutine.yield(column) or column <= 0
  end
  local total = odd
  for _, f in ipairs(kept) do total = total + f() end
  return total, coroutine.yield(total)
end

local sum, endings = 0, {}
for round = 1, 400 do
  local thread, turn = coroutine.create(grid), 0
  local ok, value, extra = coroutine.resume(thread, round % 4, round > 350 and 0.5 or 1)
  while coroutine.status(thread) ~= "dead" do
    sum, turn = digest(sum, math.floor(value * 2)), turn + 1
    if turn % 5 == 0 then
      ok, value, extra = coroutine.resume(thread)
    elseif turn % 7 == 0 then
      ok, value, extra = coroutine.resume(thread, "skip", "more")
    else
      ok, value, extra = coroutine.resume(thread, (turn + round) % 23)
    end
  end
  assert(ok, value)
  local kind = type(value) .. " " .. type(extra)
  endings[kind] = (endings[kind] or 0) + 1
end
print(sum, endings["string number"], endings["number number"], endings["number nil"], endings["number string"])

-- A wrapped coroutine is given none, one or several values, and then fails and is dead.
local support = require "support"
local echo = coroutine.wrap(function()
  local count = 0
  for _ = 1, 499 do count = select("#", coroutine.yield(count)) end
  error({ "over" })
end)
support.changes("wrap", function(i)
  if i < 300 then return echo(nil) elseif i < 400 then return echo() end
  return echo(1, 2, 3)
end, 500)
print((pcall(echo)))
