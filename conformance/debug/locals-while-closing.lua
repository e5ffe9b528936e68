-- only: 5.4+
-- since: 5.4.8
-- Which locals a `__close` sees in the function that closes it.

local function watcher(label)
  return setmetatable({}, {
    __close = function()
      local names = {}
      for i = 1, math.huge do
        local name = debug.getlocal(2, i)
        if not name then break end
        if name ~= "(temporary)" then names[#names + 1] = name end
      end
      print(label, table.concat(names, " "))
    end,
  })
end

local function run(outer)
  do
    local before = 1
    local guard <close> = watcher "end of a block"
    local after = before
  end
  for turn = 1, 2 do
    local guard <close> = watcher(turn == 1 and "end of a turn" or "break")
    if turn == 2 then break end
  end
  for _ in next, { 1 }, nil, watcher "end of a generic for" do end
  local turns = 0
  repeat
    local guard <close> = watcher "until"
    turns = turns + 1
  until turns == 2
  do
    local guard <close> = watcher "goto"
    goto out
  end
  ::out::
  local last <close> = watcher "return"
  return outer
end

run()
