-- Many short LPeg matches: a lexer that is called for each token, with a match-time capture for long strings.
-- needs: lpeg
local lpeg = require "lpeg"
local P, R, S, C, Cb, Cc, Cg, Cmt, Cp = lpeg.P, lpeg.R, lpeg.S, lpeg.C, lpeg.Cb, lpeg.Cc, lpeg.Cg, lpeg.Cmt, lpeg.Cp

local letter, digit = R("az", "AZ") + "_", R "09"
local keyword = P(false)
for word in ("and break do elseif else end false for function if in local nil not or return then true"):gmatch "%S+" do
  keyword = keyword + word
end
local equals = P "=" ^ 0
local closing = Cmt("]" * C(equals) * "]" * Cb "level", function(_, _, here, level) return here == level end)
local long = "[" * Cg(equals, "level") * "[" * (1 - closing) ^ 0 * closing

local function kind(name, pattern) return Cc(name) * C(pattern) end
local token = S " \n" ^ 0 * (
  kind("comment", "--" * (1 - P "\n") ^ 0)
  + kind("keyword", keyword * -(letter + digit))
  + kind("name", letter * (letter + digit) ^ 0)
  + kind("number", digit ^ 1 * ("." * digit ^ 0) ^ -1)
  + kind("string", '"' * ("\\" * P(1) + (1 - P '"')) ^ 0 * '"' + long)
  + kind("symbol", P ".." + "==" + "~=" + "<=" + 1)
) * Cp()

local source = ([===[
-- Sums the prices that are in range.
local function total_price(items, limit)
  local sum, note = 0.5, [=[long ]] text]=]
  for index, item in ipairs(items) do
    if item.price <= limit and item.name ~= "a \"gift\"" then sum = sum + item.price * 100 end
  end
  return sum .. note
end
]===]):rep(1000)

local counts, bytes = {}, 0
for _ = 1, 60 do
  local name, text, position = token:match(source)
  while name do
    counts[name], bytes = (counts[name] or 0) + 1, bytes + #text
    name, text, position = token:match(source, position)
  end
end
print(bytes, counts.comment, counts.keyword, counts.name, counts.number, counts.string, counts.symbol)
