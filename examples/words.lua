-- Prints the most frequent words of a file, or of this script: lua words.lua [FILE [COUNT]]
local path, wanted = arg[1] or arg[0], math.tointeger(tonumber(arg[2] or 5))

local counts, words = {}, {}
for line in io.lines(path) do
  for word in line:lower():gmatch("%a+") do
    if not counts[word] then words[#words + 1] = word end
    counts[word] = (counts[word] or 0) + 1
  end
end

table.sort(words, function(a, b)
  if counts[a] ~= counts[b] then return counts[a] > counts[b] end
  return a < b
end)

for rank = 1, math.min(wanted, #words) do
  print(string.format("%2d. %-10s %d", rank, words[rank], counts[words[rank]]))
end
