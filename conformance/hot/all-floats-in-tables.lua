-- However a whole number came about, hot code finds the same element with it, and prints it alike.
-- only: 5.1-5.2
local support = require "support"

local list = {}
for i = 1, 40 do list[i] = i * 10 end
list[0] = "zero"
for _, key in ipairs { "i / 1", "i * 0.5 * 2", "(i + 0.5) - 0.5", "i ^ 1", "math.sqrt(i * i)", "(i .. '') + 0", "-(-i)", "i % 40.0", "-i * 0" } do
  local f = support.load(([[
    local list, found, texts = ..., 0, 0
    for round = 1, 600 do
      local i = round %% 39 + 1
      local key = %s
      if list[key] ~= nil then found = found + 1 end
      if key == i and key .. "" == tostring(i) and rawequal(key, i) then texts = texts + 1 end
    end
    return found, texts
  ]]):format(key))
  print(key, f(list))
end

local built = {}
for i = 2, 1200, 2 do built[i / 2] = i / 4 end
support.show(#built, built[1], built[600], table.concat(built, " ", 1, 6))

local record, zeros = { value = 0 }, {}
for i = 600, 0, -1 do record.value, zeros[i % 3 + 1] = -i, i * -1 end
support.show(record, zeros)

local unusual = { 0, support.negativeZero, -1, 1.5, 2.9, -0.5, 2 ^ 31, 2 ^ 53, "2", "1.5", "x", {}, false }
for _, call in ipairs {
  "math.floor(x)", "math.ceil(x)", "math.abs(x)", "math.sqrt(x)", "math.max(x, 0)", "math.min(0, x)", "math.fmod(-7, x)",
  "math.modf(x)", "type(x)", "tonumber(x)", "x == 1 or tostring(x):sub(1, 5)", "select(x, 'a', 'b')", "string.byte('abc', x)",
  "('abc'):sub(x, x)", "string.char(x)", "rawget({ 1, 2 }, x)", "assert(x)", "table.remove({ 1, 2 }, x)", "('%d'):format(x)",
} do
  local f, results = support.load("local x = ...; return { " .. call .. " }", "=call"), {}
  for _ = 1, 300 do f(1) end
  for i, x in ipairs(unusual) do
    local ok, result = pcall(f, x)
    results[i] = ok and support.list(result) or "!"
  end
  print(call, table.concat(results, " "))
end

for _, start in ipairs { 1e14 - 500, -1e14 + 500 } do
  local lengths = 0
  for i = 1, 600 do lengths = lengths + #(start + (start > 0 and i or -i) .. "") end
  print(lengths)
end
