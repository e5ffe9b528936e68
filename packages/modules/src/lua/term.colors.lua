-- A colour can be printed, concatenated, or called with the text to paint.
local colors = {}

local Color = {}

-- The text of any number of colours and other values, one after another.
local function render(...)
  local pieces = { ... }
  for index = 1, select('#', ...) do
    local piece = pieces[index]
    pieces[index] = getmetatable(piece) == Color and piece.value or tostring(piece)
  end
  return table.concat(pieces)
end

Color.__tostring, Color.__concat = render, render

function Color:__call(text)
  return render(self, text, colors.reset)
end

local function define(name, code)
  colors[name] = setmetatable({ value = ('\27[%dm'):format(code) }, Color)
end

for name, code in pairs {
  reset = 0, clear = 0, default = 0, bright = 1, dim = 2, underscore = 4, blink = 5, reverse = 7, hidden = 8,
} do
  define(name, code)
end

for index, name in ipairs { 'black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white' } do
  define(name, 29 + index)
  define('on' .. name, 39 + index)
end

return colors
