-- The base functions that other files leave out, and what each library holds.
local support = require "support"

for _, name in ipairs { "_G", "coroutine", "debug", "io", "math", "os", "package", "string", "table", "utf8" } do
  local keys = {}
  for key in pairs(_G[name] or {}) do keys[#keys + 1] = key end
  table.sort(keys)
  print(name, table.concat(keys, " "))
end
print()
print(nil, true, 1, 1.0, "a\0b" == "a", setmetatable({}, { __tostring = function() return "object" end }))
local original = tostring
tostring = function() return "replaced" end
print(1)
tostring = original

support.cases [=[
[5.3+] type(nil), type(true), type(1 << 60), type(1.0), type(""), type({}), type(print), type(coroutine.running()), type(io.stdin)
for _, v in ipairs { {}, print, function() end, (coroutine.running()), io.stdout } do note((tostring(v):gsub("0x%x+", "ADDRESS"))) end
local t = {}; return tostring(t) == tostring(t), tostring(t) == tostring({}), tostring(nil), tostring(false)
rawset({}, 1.0, 2), rawget({ 5 }, 1.0), rawget(setmetatable({}, { __index = string }), "len"), rawequal(1, 1.0), rawequal({}, {})
arg[0], #arg
]=]
