-- A pattern gives the same answers when it is new and after much use, on short subjects and on long ones.
local support = require "support"

local subjects = {
  "", "a", "  key = value  ", "aaab ab b", "x=1, y=22;z", "\0a\0\0b\255", "THE (quick (brown)) fox\n", "1.5e10 -3 .",
}

local function everything(pattern, subject)
  local found = {}
  for first, second in subject:gmatch(pattern) do found[#found + 1] = support.list(first, second) end
  return support.list(subject:find(pattern)) .. "|" .. support.list(subject:match(pattern, -3)) .. "|"
    .. support.list(subject:gsub(pattern, "<%1>")) .. "|" .. table.concat(found, ",")
end

local function digest(pattern, list)
  local sum = 0
  for _, subject in ipairs(list) do
    local ok, text = pcall(everything, pattern, subject)
    if not ok then text = text:gsub("^.-: ", "") end
    for i = 1, #text, math.floor(#text / 400) + 1 do sum = (sum * 31 + text:byte(i) + #text) % 1000003 end
  end
  return sum
end

local long = { table.concat(subjects):rep(150) }

for _, pattern in ipairs {
  "^%s*(.-)%s*$", "(%w+)%s*=%s*(%w+)", "[^\n]+", "[^,;]*", "a*ab", "a?a?b", "a-b", "a-", "%f[%w]%w+", "%f[%W]", "%f[%z]",
  "%f[^%z].", "()%s+()", "%b()", "(a*)%1b", "^$", "$", "%s*$", "[%d.]+e?%-?%d*", "[\128-\255]", "[^%z\1-\255]", "[b-a]*x",
  "((a)(b?))", "^(.)(.?)", ".$", "%$?^*", "(a", "b)", "a%", "z[", "b%2",
} do
  local fresh = digest(pattern, subjects)
  for _ = 1, 40 do digest(pattern, subjects) end
  print(support.list(pattern), fresh, digest(pattern, subjects) == fresh, digest(pattern, long))
end

-- How deep a pattern may go does not depend on use either.
for _, count in ipairs { 199, 200 } do
  local pattern, subject = ("a?"):rep(count), ("a"):rep(count)
  for _ = 1, 200 do pcall(string.find, subject, pattern) end
  support.try(string.find, subject, pattern)
end

-- A replacement function may use the pattern that called it.
local function nested(word) return #word > 1 and "(" .. word:sub(2):gsub("(%a+)", nested) .. word:sub(1, 1) .. ")" end
local result
for _ = 1, 200 do result = ("one three"):gsub("(%a+)", nested) end
print(result)

-- More patterns than a cache would hold.
local matches = 0
for i = 1, 2500 do
  if ("item" .. i):find("^[a-z" .. i .. "]-" .. i .. "$") then matches = matches + 1 end
end
print(matches)
