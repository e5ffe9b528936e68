-- LPeg with hardly a capture: searches, and a grammar that only recognises. All of the time is the machine's.
-- needs: lpeg
local lpeg = require "lpeg"
local P, R, S, V, Cp = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.Cp

local words, seed = {}, 7
local syllables = { "the", "moon", "ar", "in", "ter", "cra", "sea", "on", "lu", "na" }
for i = 1, 200000 do
  seed = seed * 16807 % 2147483647
  words[i] = syllables[seed % 10 + 1] .. (seed % 7 < 4 and syllables[seed % 9 + 1] or "")
end
local prose = table.concat(words, " ") .. " perilune 1969"
local formula = ("(alpha + 12.5) * f(x, y[3] - 1) / -beta ^ 2 - "):rep(20000) .. "1"

local space, name = P " " ^ 0, R "az" ^ 1
local function symbol(set) return S(set) * space end
local expression = P {
  "sum",
  sum = V "product" * (symbol "+-" * V "product") ^ 0,
  product = V "power" * (symbol "*/" * V "power") ^ 0,
  power = symbol "-" ^ -1 * V "atom" * (symbol "^" * V "power") ^ -1,
  atom = name * symbol "(" * V "sum" * (symbol "," * V "sum") ^ 0 * symbol ")"
    + name * symbol "[" * V "sum" * symbol "]"
    + (name + R "09" ^ 1 * ("." * R "09" ^ 1) ^ -1) * space
    + symbol "(" * V "sum" * symbol ")",
}

local searches = {
  P { Cp() * "perilune" + 1 * V(1) },
  (1 - (P "moonlight" + "crater " * R "09" + "seaside")) ^ 0,
  P { Cp() * name * " " * R "09" ^ 4 + 1 * V(1) },
}

local total = 0
for _ = 1, 16 do
  for _, search in ipairs(searches) do total = total + search:match(prose) end
  total = total + expression:match(formula) + expression:match(formula, 18)
end
print(total)
