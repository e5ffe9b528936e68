-- Hot calls of library functions meet unusual arguments, and are then replaced.
-- only: 5.3+
local support = require "support"

local unusual = { 0, -1, 2.0, 2.5, -0.0, 2 ^ 53, 1 << 60, math.mininteger, 1e100, 0 / 0, "2", "x", {}, false }

for _, call in ipairs {
  "math.floor(x)", "math.ceil(x)", "math.abs(x)", "math.sqrt(x)", "math.max(x, 2)", "math.min(2, x)", "math.fmod(7, x)",
  "math.type(x)", "type(x)", "tonumber(x)", "select(x, 'a', 'b')", "string.byte('abc', x)", "('abc'):sub(x, x)",
  "string.char(x)", "rawget({ 1, 2 }, x)", "rawlen(x == 1 and 'a' or x)", "table.unpack({ 1, 2 }, x, 2)", "assert(x)",
  "table.insert({ 1 }, x, 0)", "table.remove({ 1, 2 }, x)", "pcall(x == 1 and os.getenv or x, '')", "getmetatable(x) == nil",
} do
  local f, results = load("local x = ...; return { " .. call .. " }", "=call"), {}
  for _ = 1, 300 do f(1) end
  for i, x in ipairs(unusual) do
    local ok, result = pcall(f, x)
    results[i] = ok and support.list(result) or "!"
  end
  print(call, table.concat(results, " "))
end

local function replaced(title, owner, name, replacement, f)
  local original, results = owner[name], {}
  for i = 1, 500 do
    if i == 400 then owner[name] = replacement end
    results[i] = f()
  end
  owner[name] = original
  support.show(title, results[399], results[400], results[500])
end

replaced("floor", math, "floor", math.ceil, function() return math.floor(1.5) end)
replaced("math", _G, "math", { abs = tostring }, function() return math.abs(-1) end)
replaced("byte", string, "byte", string.len, function() return ("a"):byte() end)
replaced("select", _G, "select", function() return 0 end, function(...) return select("#", ...) end)
replaced("pcall", _G, "pcall", type, function() return (pcall(error)) end)
replaced("ipairs", _G, "ipairs", pairs, function() for key in ipairs { k = 1 } do return key end end)
replaced("pairs", _G, "pairs", ipairs, function() for key in pairs { k = 1 } do return key end end)
replaced("insert", table, "insert", function() end, function() local t = {}; table.insert(t, 1); return #t end)
