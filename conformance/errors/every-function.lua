-- What every function of the library says to arguments that are missing or of the wrong type.
-- only: 5.1-5.2, 5.5
local support = require "support"

local unsafe = {}
for name in ("print dofile loadfile module require setfenv collectgarbage gcinfo warn debug sethook traceback getregistry getfenv "
  .. "exit execute tmpname clock time date randomseed random yield close read lines write flush input output tmpfile tostring"
):gmatch("%a+") do unsafe[name] = true end

for _, library in ipairs { "_G", "bit32", "coroutine", "debug", "io", "math", "os", "string", "table", "utf8" } do
  local names = {}
  for name, value in pairs(_G[library] or {}) do
    if type(value) == "function" and not unsafe[name] then names[#names + 1] = name end
  end
  table.sort(names)
  for _, name in ipairs(names) do
    local f, messages = support.load("local _ = " .. library .. "." .. name .. "(...)", "=call"), {}
    for i, arguments in ipairs { {}, { true }, { "1", true }, { {}, true } } do
      local ok, message = pcall(f, support.unpack(arguments))
      messages[i] = ok and "ok" or tostring(message):gsub("^call:1: ", ""):gsub("^table: .*", "a table"):gsub("^bad argument ", "")
    end
    print(library .. "." .. name, table.concat(messages, " | "))
  end
end
