-- Each reason why a file cannot be opened has its own message.
-- needs: posix
local name = os.tmpname()
local function try(suffix, mode)
  local file, message, number = io.open(name .. suffix, mode)
  print(mode, file ~= nil, message and message:match ": (.*)", number)
  if file then file:close() end
end
for _, mode in ipairs { "r", "r+" } do
  try(".none", mode)
  try(".none/deeper", mode)
  try("/inside-a-file", mode)
  try("/", mode)
  try(("x"):rep(300), mode)
end
try(".new", "a")
try(".new", "r")
os.remove(name .. ".new")
os.remove(name)
