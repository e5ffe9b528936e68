-- Passes on the failures and errors of a busted run. It listens to each runner as that is made, so the output that the
-- user has chosen stays as it is.
local report = ...
local CORE = "busted.core"
local package, require = package, require

local function listen(busted)
  local function hear(element, _, message, trace)
    local name = element.name or element.descriptor
    local parent = busted.context.parent(element)
    while parent and parent.name and parent.descriptor ~= "file" do
      name = tostring(parent.name) .. " " .. tostring(name)
      parent = busted.context.parent(parent)
    end
    local place = element.trace or {}
    local fallback = ("%s:%s:"):format(tostring(place.short_src), tostring(place.currentline))
    local traceback = type(trace) == "table" and trace.traceback or ""
    report(tostring(name), tostring(message), tostring(traceback) .. "\n" .. fallback)
    -- Lets the other listeners have their turn.
    return nil, true
  end
  busted.subscribe({ "failure" }, hear)
  busted.subscribe({ "error" }, hear)
  return busted
end

if package and require then
  package.preload[CORE] = function()
    package.preload[CORE], package.loaded[CORE] = nil, nil
    local create = require(CORE)
    package.loaded[CORE] = function(...)
      return listen(create(...))
    end
    return package.loaded[CORE]
  end
end
