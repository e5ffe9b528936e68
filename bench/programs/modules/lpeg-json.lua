-- A recursive LPeg grammar that builds tables through captures.
-- needs: lpeg
local lpeg = require "lpeg"
local P, R, S, V, C, Cc, Cf, Cg, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cc, lpeg.Cf, lpeg.Cg, lpeg.Cs, lpeg.Ct

local space = S " \t\r\n" ^ 0
local digits = R "09" ^ 1
local escape = P "\\" / "" * (C(S "nt") / { n = "\n", t = "\t" } + 1)
local function list(item) return (item * ("," * space * item) ^ 0) ^ -1 end

local json = space * P {
  "value",
  value = (V "object" + V "array" + V "string" + V "number" + "true" * Cc(true) + "false" * Cc(false)) * space,
  object = "{" * space * Cf(Ct "" * list(Cg(V "string" * space * ":" * space * V "value")), rawset) * "}",
  array = "[" * space * Ct(list(V "value")) * "]",
  string = '"' * Cs((escape + (1 - S '"\\')) ^ 0) * '"',
  number = P "-" ^ -1 * digits * ("." * digits) ^ -1 / tonumber,
} * -1

local users = {}
for i = 1, 2000 do
  users[i] = ([[{ "id": %d, "name": "User \"%d\"\n", "active": %s, "tags": ["alpha", "beta", "tag%d"],
    "address": { "street": "%d Crater Road", "position": [%d.5, -3.25] } }]]):format(i, i, tostring(i % 3 == 0), i % 17, i, i)
end
local text = "[" .. table.concat(users, ",\n") .. "]"

local total = 0
for _ = 1, 80 do
  for _, user in ipairs(json:match(text)) do
    total = total + user.id + #user.name + #user.tags + (user.active and 1 or 0)
  end
end
print(total)
