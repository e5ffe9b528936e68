-- Character classes and sets.
local support = require "support"

local all = {}
for byte = 0, 255 do all[#all + 1] = string.char(byte) end
all = table.concat(all)

local function members(class)
  -- In 5.1 a pattern ends at its first zero.
  if _VERSION == "Lua 5.1" and class:find("%z") then return end
  local ranges = {}
  for first, after in all:gmatch("()" .. class .. "+()") do ranges[#ranges + 1] = first - 1 .. "-" .. after - 2 end
  print(support.list(class), table.concat(ranges, " "))
end

for letter in ("acdglpsuwxz"):gmatch(".") do
  members("%" .. letter)
  members("%" .. letter:upper())
  members("[^%" .. letter .. "_]")
end
for _, class in ipairs {
  ".", "%.", "%%", "%e", "[abc]", "[a-c1-3]", "[^a-c]", "[]]", "[^]]", "[]-a]", "[a-]", "[-a]", "[a%-c]", "[%]%[]",
  "[%a-z]", "[c-a]", "[\0-\5]", "[\200-\255]", "[%^]", "[a^]", "[.$(]", "[%D%d]", "[^%W_]", "[\\n]", "[+--]",
} do members(class) end
