-- Assertions for the scripts beside this one. Each script also runs on the reference, with the original C module.
local function show(value)
  if type(value) ~= 'table' then return type(value) == 'string' and ('%q'):format(value) or tostring(value) end
  local entries = {}
  for key, item in pairs(value) do entries[#entries + 1] = show(key) .. '=' .. show(item) end
  table.sort(entries)
  return '{' .. table.concat(entries, ',') .. '}'
end

local check = { show = show }

-- check.same({ expected, values }, actual, values)
function check.same(expected, ...)
  local wanted, got = show(expected), show { ... }
  if wanted ~= got then error(('expected %s, got %s'):format(wanted, got), 2) end
end

function check.fails(message, ...)
  local succeeded, problem = pcall(...)
  if succeeded or not problem:find(message, 1, true) then error(('expected %q, got %s'):format(message, show(problem)), 2) end
end

function check.globalIn51(name, module)
  if _G[name] ~= (_VERSION == 'Lua 5.1' and module or nil) then error(name .. ' is a global in 5.1, and only there', 2) end
end

function check.bytes(digits)
  return (digits:gsub(' ?(%x%x)', function(pair) return string.char(tonumber(pair, 16)) end))
end

return check
