-- Prints what random patterns make of random subjects: random-patterns.lua seed count
local lpeg = require 'lpeg'
local show = require('check').show
local state, count = tonumber(arg[1]), tonumber(arg[2])

local function random(limit)
  state = (state * 48271) % 2147483647
  return math.floor(state / 7) % limit + 1
end

local function text(length)
  return (('.'):rep(length):gsub('.', function() return string.char(96 + random(3)) end))
end

local function joined(...) return show { ... } end
local function skipping(subject, position, first) return position % 3 > 0 and math.min(position + 1, #subject + 1), first end

-- Captures stay out of predicates, where LPeg 1.0 sometimes keeps them.
local function generate(depth, inGrammar, plain)
  local function part() return generate(depth - 1, inGrammar, plain) end
  local function predicate() return generate(depth - 1, false, true) end
  local leaves = {
    function() return lpeg.P(text(random(3) - 1)) end,
    function() return lpeg.P(text(1)) end,
    function() return lpeg.S(text(2)) end,
    function() return lpeg.P(random(5) - 3) end,
    function() return inGrammar and lpeg.V(random(3)) or lpeg.B(text(1)) end,
  }
  local operators = {
    function() return part() * part() end,
    function() return part() * part() * part() end,
    function() return part() + part() end,
    function() return part() + part() + part() + part() + part() end,
    function() return part() - predicate() end,
    function() return #predicate() * part() end,
    function() return part() ^ -random(2) end,
    function()
      local body = part()
      local repeats, loop = pcall(function() return body ^ (random(2) - 1) end)
      return repeats and loop or body
    end,
  }
  local captures = {
    function() return lpeg.C(part()) end,
    function() return lpeg.Ct(part()) end,
    function() return lpeg.Cs(part()) end,
    function() return lpeg.Cp() * part() * lpeg.Cc('x', 'y') end,
    function() return lpeg.Cg(part()) end,
    function() return lpeg.Cg(part(), 'g') * part() * lpeg.Cb 'g' end,
    function() return lpeg.Cf(lpeg.Cc 'start' * part(), joined) end,
    function() return lpeg.Cmt(text(1) * part(), skipping) end,
    function() return part() / ({ joined, { a = 'A' }, '<%0>', '%1', '%2%1', 0, 1, 2 })[random(8)] end,
  }
  local kinds = (depth == 0 or random(8) == 1) and leaves or (plain or random(3) > 1) and operators or captures
  return kinds[random(#kinds)]()
end

for index = 1, count do
  local valid, pattern = true, generate(random(4))
  if index % 3 == 0 then valid, pattern = pcall(lpeg.P, { generate(3, true), text(1) * generate(2, true), generate(1, true) }) end
  for _ = 1, 8 do
    local subject = text(random(9) - 1)
    print(index, subject, valid and show { pcall(lpeg.match, pattern, subject) })
  end
end
