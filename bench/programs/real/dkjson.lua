-- Round trips through dkjson, which stays in pure Lua unless it is told to use LPeg.
-- needs: dkjson
local json = require "dkjson"

local users = {}
for i = 1, 1000 do
  users[i] = {
    id = i,
    name = "User \"" .. i .. "\"\n",
    active = i % 3 == 0,
    score = i / 8 + 0.0625,
    tags = { "alpha", "beta", "caf\195\169", "tag" .. i % 17 },
    address = { street = i .. " Crater Road", position = { 12.5 + i, -3.25 } },
  }
end

local length = 0
for round = 1, 16 do
  local text = json.encode(users, { indent = round % 2 == 0 })
  length = length + #text
  users = assert(json.decode(text))
end
print(length, #users, json.encode(users[777].tags), users[777].score)
