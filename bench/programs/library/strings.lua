-- Building and taking apart strings: concatenation, buffers, slices and bytes.
local function caesar(text, shift)
  local out = {}
  for i = 1, #text do
    local byte = text:byte(i)
    if byte >= 97 and byte <= 122 then byte = (byte - 97 + shift) % 26 + 97 end
    out[#out + 1] = string.char(byte)
  end
  return table.concat(out)
end

local function runLengths(text)
  local result, i = "", 1
  while i <= #text do
    local letter, j = text:sub(i, i), i
    while text:sub(j + 1, j + 1) == letter do j = j + 1 end
    result = result .. (j - i + 1) .. letter
    i = j + 1
  end
  return result
end

local function pad(text, width) return text .. string.rep(" ", width - #text) end

local words = { "balloon", "committee", "lua", "bookkeeper", "moon", "address", "coffee" }
local lines = {}
for i = 1, 32000 do
  local line = ""
  for j = 1, 4 do line = line .. pad(words[(i * j) % #words + 1], 12) end
  lines[i] = "<li id='" .. i .. "'>" .. runLengths(caesar(line, i % 26)):upper():reverse() .. "</li>"
end
local page = table.concat(lines, "\n")
print(#page, lines[12345], page:sub(-40))
