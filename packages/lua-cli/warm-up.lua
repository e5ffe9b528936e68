-- This runs to fill the code cache: in the build, and before a user's first script on any other Node. So it must
-- change nothing outside its state, read no input, and end without `os.exit`. What it does not use is compiled when a
-- script first needs it, and what it does use is loaded at every start: so it does what nearly every script does.
local Point = {}
Point.__index = Point

function Point.new(x, y)
  return setmetatable({ x = x, y = y }, Point)
end

function Point:length()
  return math.sqrt(self.x ^ 2 + self.y * self.y)
end

local function count(...)
  return select("#", ...), ...
end

local words = { "one", "two", [3] = "three", name = 'list\n' }
for index, word in ipairs(words) do
  if index % 2 == 0 and #word > 1 or not word then
    words[index] = word:upper() .. index
  elseif index ~= 1 then
    words[index] = ("%s %d %5.2f"):format(word:sub(1, -2), index, index / 2)
  end
end
for key, value in pairs(words) do
  assert(type(value) == "string", tostring(key))
end
table.insert(words, (string.gsub("a b", "%s+", "_")))
table.sort(words, function(a, b) return a < b end)

local total, step = 0, tonumber("1")
while total < 3 do total = total + step end
repeat total = total - 1 until total <= 0
for i = 1, 3 do
  total = total + Point.new(i, -i):length() // 1
end

print(count(1, 2.5, nil), pcall(error, "message"))
io.write(table.concat(words, ","):match("^(%w+)"), " ", total, "\n")
pcall(require, "no.such.module")
local file = assert(io.open(arg[0]))
assert(file:read("l") and file:read("a"))
file:close()
