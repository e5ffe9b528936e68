-- What C does on Windows and nowhere else. It leaves its folder empty, and prints a line in each mode.
local lfs = require "lfs"

local function same(expected, ...)
  local found = table.pack(...)
  for index = 1, found.n do found[index] = tostring(found[index]) end
  found = table.concat(found, "|")
  if found ~= expected then error(("expected %q, found %q"):format(expected, found), 2) end
end

local function write(mode, bytes) assert(io.open("file", mode)):write(bytes):close() end

local function read(mode)
  local file <close> = assert(io.open("file", mode))
  return file:read("a")
end

write("w", "a\nb\n")
same("a\r\nb\r\n|a\nb\n", read("rb"), read("r"))
write("wb", "a\rb\r\r\nc\26d")
same("a\rb\r\nc", read("r"))
write("wb", string.dump(function() return "\r\n\26" end))
same("\r\n\26", dofile("file"))

same("true|exit|0", os.execute(""))
same("nil|exit|-1", os.execute("exit -1"))
for mode, output in pairs { r = "one\n", rb = "one\r\n" } do
  local pipe = assert(io.popen("echo one", mode))
  same("nil|Illegal seek|29", pipe:seek("set"))
  same(output .. "|true|exit|0", pipe:read("a"), pipe:close())
end

for _, name in ipairs { "NUL", "nul", ".\\NUL" } do
  assert(assert(io.open(name, "w")):write("x"):close())
  local file <close> = assert(io.open(name))
  same("", file:read("a"))
end
same("nil|.: Permission denied|13", io.open("."))
assert(os.remove("file"))

print("text")
same("true|text", lfs.setmode(io.stdout, "binary"))
print("binary")
