local lfs = require 'lfs'
local check = require 'check'
local same, fails = check.same, check.fails

local function write(name, text)
  local file = assert(io.open(name, 'w'))
  file:write(text)
  file:close()
end

local function list(folder)
  local names = {}
  for name in lfs.dir(folder) do names[#names + 1] = name end
  table.sort(names)
  return names
end

local start = lfs.currentdir()
same({ true }, lfs.mkdir 'caf\195\169')
same({ nil, 'File exists', 17 }, lfs.mkdir 'caf\195\169')
same({ nil, 'No such file or directory', 2 }, lfs.mkdir 'a/b')
same({ true }, lfs.chdir 'caf\195\169')
same({ start .. '/caf\195\169' }, lfs.currentdir())
same({ nil, "Unable to change working directory to 'none'\nNo such file or directory\n" }, lfs.chdir 'none')

write('file', 'hello')
same({ 'file', 5, 1 }, lfs.attributes('file', 'mode'), lfs.attributes('file').size, lfs.attributes('file', 'nlink'))
same({ 'directory', 'char device' }, lfs.attributes('.', 'mode'), lfs.attributes('/dev/null', 'mode'))
os.execute 'chmod 640 file'
same({ 'rw-r-----' }, lfs.attributes('file', 'permissions'))
local given = {}
assert(lfs.attributes('file', given) == given and (not math.type or math.type(given.ino) == 'integer'))
same({ nil, "cannot obtain information from file 'file/x': Not a directory", 20 }, lfs.attributes 'file/x')
fails("invalid attribute name 'constructor'", lfs.attributes, 'file', 'constructor')
fails('string expected, got no value', lfs.mkdir)

same({ true }, lfs.touch('file', 1000, 2000))
same({ 1000, 2000 }, lfs.attributes('file', 'access'), lfs.attributes('file', 'modification'))
lfs.touch('file', 3000)
same({ 3000 }, lfs.attributes('file', 'modification'))
lfs.touch 'file'
assert(lfs.attributes('file', 'modification') > 1e9)
same({ nil, 'No such file or directory', 2 }, lfs.touch 'none')

same({ true, true }, lfs.link('file', 'soft', true), lfs.link('file', 'hard'))
same({ 'file', 'link', 2 }, lfs.attributes('soft').mode, lfs.symlinkattributes('soft').mode, lfs.attributes('hard').nlink)
same({ 'file', 'file' }, lfs.symlinkattributes('soft').target, lfs.symlinkattributes('soft', 'target'))
same({ nil, 'could not obtain link target: Invalid argument', 22 }, lfs.symlinkattributes('file', 'target'))

same({ { '.', '..', 'file', 'hard', 'soft' } }, list '.')
same({ { '.', '..', 'caf\195\169' } }, list '..')
fails('cannot open none: No such file or directory', lfs.dir, 'none')
same({ _VERSION < 'Lua 5.4' and 2 or 4, lfs }, select('#', lfs.dir '.'), _G.lfs)
local _, listing = lfs.dir '.'
assert(listing:next())
listing:close()
fails('closed directory', listing.next, listing)
same({ nil, 'Directory not empty', 39 }, lfs.rmdir(lfs.currentdir()))

local lock = assert(lfs.lock_dir '.')
same({ nil, 'File exists' }, lfs.lock_dir '.')
lock:free()
assert(lfs.lock_dir '.')
collectgarbage()
assert(not lfs.symlinkattributes 'lockfile.lfs')

local file = assert(io.open 'file')
same({ true, 'binary' }, lfs.setmode(file, 'text'))
same({ nil, 'Bad file descriptor' }, lfs.lock(file, 'w'))
fails('lock: invalid mode', lfs.lock, file, 'x')
file:close()
fails('setmode: closed file', lfs.setmode, file, 'binary')
print 'ok'
