-- A C module that calls Lua back all the time: LuaExpat, with a table of attributes for each element.
-- needs: lxp
local lxp = require "lxp"

local entries = {}
for id = 1, 20000 do
  entries[id] = ('<crater id="%d" side="%s"><name>Crater %d &amp; rim</name><depth unit="m">%d</depth></crater>\n'):format(
    id, id % 3 == 0 and "far" or "near", id * 7919 % 10007, id % 900)
end
local document = "<moon>\n" .. table.concat(entries) .. "</moon>"

local elements, far, letters, depth = 0, 0, 0, 0
local callbacks = {
  StartElement = function(_, _, attributes)
    elements, depth = elements + 1, depth + 1
    if attributes.side == "far" then far = far + 1 end
  end,
  EndElement = function() depth = depth - 1 end,
  CharacterData = function(_, text) letters = letters + #text end,
}
for _ = 1, 12 do
  local parser = lxp.new(callbacks)
  for start = 1, #document, 8192 do assert(parser:parse(document:sub(start, start + 8191))) end
  assert(parser:parse())
  parser:close()
end
print(elements, far, letters, depth)
