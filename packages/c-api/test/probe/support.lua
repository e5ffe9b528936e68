-- What the scripts here share. Their output must be the reference's, so it has no addresses.
local probe = require "probe"
local support = { version = tonumber(_VERSION:sub(5)), run = probe.run, log = probe.log }

local function withoutAddresses(text)
  return (text:gsub("0x%x+", function(address) return #address > 10 and "0x…" or address end))
end

local function show(value, isInner)
  local kind = type(value)
  if kind == "string" then
    local text = withoutAddresses(value)
    return #text > 400 and ("%d bytes: %q"):format(#text, text:sub(-40)) or ("%q"):format(text)
  end
  if kind == "table" and not isInner then
    local entries = {}
    for key, inner in next, value do entries[#entries + 1] = show(key, true) .. "=" .. show(inner, true) end
    table.sort(entries)
    return #entries > 8 and "{…}" or "{" .. table.concat(entries, ",") .. "}"
  end
  return (kind == "nil" or kind == "boolean" or kind == "number") and tostring(value) or kind
end

--- Prints the log, and some values.
function support.report(label, ...)
  local shown = {}
  for place = 1, math.min(select("#", ...), 30) do shown[place] = show((select(place, ...))) end
  print(("%s\n  [%s] %d: %s"):format(label, withoutAddresses(probe.log()), select("#", ...), table.concat(shown, " ")))
end

local function call(...)
  local function pass(...) return ... end
  return pass(probe.run(...))
end

function support.try(script, ...) support.report(script, pcall(call, script, ...)) end

--- Runs a script in a coroutine, to its end.
function support.resuming(script, ...)
  local thread = coroutine.create(call)
  support.report(script, coroutine.resume(thread, script, ...))
  for turn = 1, 8 do
    if coroutine.status(thread) == "dead" then break end
    support.report("resumed", coroutine.resume(thread, "turn", turn))
  end
end

--- Runs a function only for some versions.
function support.between(first, last, body)
  if support.version >= first and support.version <= last then body() end
end

return support
