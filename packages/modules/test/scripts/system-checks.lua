local system, term = require 'system', require 'term'
local check = require 'check'
local same, fails = check.same, check.fails

local before, ticks = os.time(), system.monotime()
system.sleep(0.01)
system.sleep(-1)
assert(system.gettime() >= before and (not math.type or math.type(system.gettime()) == 'float') and system.monotime() > ticks)
fails('number expected', system.sleep, 'long')

if system.setenv then
  same({ true, 'caf\195\169' }, system.setenv('DRINK', 'caf\195\169'), os.getenv 'DRINK')
  same({ 'caf\195\169', 'caf\195\169' }, system.getenv 'DRINK', system.getenvs().DRINK)
  same({ true }, system.setenv 'DRINK', system.getenv 'DRINK')
  assert(#system.random(70000) == 70000 and system.random(16) ~= system.random(16))
end

same({ false }, term.isatty(io.stdout))
fails('FILE* expected', term.isatty, 1)
same({ '\27[31mred\27[0m', '\27[44mx' }, term.colors.red 'red', term.colors.onblue .. 'x')
local file = io.tmpfile()
term.clear(file)
term.cursor.jump(file, 2, 3)
file:seek 'set'
same({ '\27[2J\27[2;3H' }, file:read '*a')
print 'ok'
