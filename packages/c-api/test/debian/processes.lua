local posix = require "posix"
local signal, stdio, unistd = require "posix.signal", require "posix.stdio", require "posix.unistd"

posix.setenv("FROM_C", "set")
print(os.getenv "FROM_C", posix.getenv().FROM_C, io.popen "echo $FROM_C":read())
local folder = assert(posix.mkdtemp "/tmp/perilune-XXXXXX")
print(posix.chdir(folder), posix.mkdir "inner", posix.link("inner", "link", true), posix.readlink "link", posix.stat "inner".type)
local file = assert(io.open("file", "w"))
file:write "by Lua"
print(unistd.isatty(stdio.fileno(file)), stdio.fileno(io.stderr), file:close(), posix.stat "file".size, table.concat(posix.glob "*", " "))
print(os.remove "file", os.remove "link", os.remove "inner", posix.chdir "/", posix.rmdir(folder), posix.rmdir "/absent")

local reading, writing = posix.pipe()
local stream = assert(stdio.fdopen(writing, "w"))
stream:write("through ", 1, " pipe\n"):close()
print(io.type(stream), stdio.fdopen(reading, "r"):read "*a")

local caught = 0
signal.signal(signal.SIGUSR2, function(number) caught = number end)
signal.raise(signal.SIGUSR2)
print(caught)
signal.signal(signal.SIGALRM, function() caught = nil end)
unistd.alarm(1)
while caught do end

reading, writing = posix.pipe()
io.stdout:flush()
local child = assert(posix.fork())
if child == 0 then
  local kept = {}
  for turn = 1, 300000 do kept[turn % 1000 + 1] = { tostring(turn) } end
  unistd.write(writing, "the child kept " .. #kept)
  os.exit(3)
end
unistd.close(writing)
print(unistd.read(reading, 100), select(2, posix.wait(child)))
child = assert(posix.fork())
if child == 0 then posix.execp("echo", "replaced") end
print(select(2, posix.wait(child)))
