-- Patterns: parsing a server log, splitting, trimming and filling in templates.
local methods, pages = { "GET", "POST", "PUT" }, { "/index.html", "/api/v1/users", "/img/logo.png", "/search" }
local lines = {}
for i = 1, 5000 do
  lines[i] = string.format('  10.%d.%d.7 - [2024-%02d-%02d] "%s %s?id=%d&q=red%%20moon" %d %d  ',
    i % 256, i * 7 % 256, i % 12 + 1, i % 28 + 1, methods[i % 3 + 1], pages[i % 4 + 1], i,
    i % 11 == 0 and 404 or 200, i * 37 % 9000)
end
local log = table.concat(lines, "\n")

local function trim(text) return text:match("^%s*(.-)%s*$") end
local function unescape(text)
  return (text:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end))
end

local bytes, images, letters, words = 0, 0, 0, 0
for _ = 1, 18 do
  for line in log:gmatch("[^\n]+") do
    local address, date, method, url, status, size =
      trim(line):match('^([%d.]+) %- (%b[]) "(%u+) (%S+)" (%d+) (%d+)$')
    if status == "200" then bytes = bytes + tonumber(size) % 100 end
    if url:find("%.png") or url:find(".jpg", 1, true) then images = images + 1 end
    local fields = { address = address, date = date:gsub("(%d+)-(%d+)-(%d+)", "%3/%2/%1"), method = method }
    for key, value in url:gmatch("([%w_]+)=([^&]*)") do fields[key] = unescape(value) end
    letters = letters + #("$address asked to $method '$q' on $date"):gsub("%$(%w+)", fields)
  end
  words = words + select(2, log:gsub("%f[%a]%a+", "%0"))
end
print(bytes, images, letters, words)
