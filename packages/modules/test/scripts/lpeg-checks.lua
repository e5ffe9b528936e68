local lpeg = require 'lpeg'
local check = require 'check'
local same, fails = check.same, check.fails
local P, R, V, B = lpeg.P, lpeg.R, lpeg.V, lpeg.B
local C, Cb, Cc, Cf, Cg, Cmt, Cs, Ct = lpeg.C, lpeg.Cb, lpeg.Cc, lpeg.Cf, lpeg.Cg, lpeg.Cmt, lpeg.Cs, lpeg.Ct
local word, number = R 'az' ^ 1, R '09' ^ 1 / tonumber

check.globalIn51('lpeg', lpeg)
same({ math.type and 'lpeg-pattern' or 'userdata' }, tostring(word):match '^[^:]*')
same({ math.type and 1 or 2 }, P(1.5):match 'ab')
same({ 3, 4, 4 }, lpeg.match('b', 'abc', 2), lpeg.match(1, 'abc', -1), lpeg.match(true, 'abc', 9))
same({ 'pattern' }, lpeg.type(word), lpeg.type 'word')
same({ { a = 1, b = 22 } }, Cf(Ct '' * Cg(C(word) * '=' * number * P ',' ^ -1) ^ 0, rawset):match 'a=1,b=22')
same({ { 'x', key = 'y' }, 'z' }, (Ct(C(1) * Cg(1, 'key')) * lpeg.Carg(1)):match('xy', 1, 'z'))
same({ 'b-a-ab%' }, (C(1) * C(1) / '%2-%1-%0%%'):match 'ab')
same({ 'A.b' }, Cs((word / setmetatable({}, { __index = function(_, key) return key == 'a' and 'A' or nil end }) + 1) ^ 0):match 'a.b')
same({ 'punct' }, (lpeg.locale().punct ^ 3 * B '~' * Cc 'punct'):match '!_~')

local equals = P '=' ^ 0
local close = Cmt(']' * C(equals) * ']' * Cb 'level', function(_, _, here, level) return here == level end)
same({ 'a]]b' }, ('[' * Cg(equals, 'level') * '[' * C((1 - close) ^ 0) * close):match '[=[a]]b]=]')

fails("rule 'x' may be left recursive", P, { 'x', x = P 'a' ^ -1 * V 'x' })
fails("rule 'y' undefined in given grammar", P, { V 'y' })
fails("rule 'caf\233' used outside a grammar", lpeg.match, V 'caf\233', '')
fails("empty loop in rule '1'", P, { V(2) ^ 0, P(true) })
fails('loop body may accept empty string', function() return (-word) ^ 0 end)
fails('lpeg-pattern expected, got nil', C, nil)
fails('pattern may not have fixed length', B, word)
fails('invalid capture index (2)', lpeg.match, C(1) / '%2', 'a')
fails('invalid replacement value (a table)', lpeg.match, Cs(Ct(1)), 'a')
fails("back reference 'x' not found", lpeg.match, Cb 'x', '')
fails('invalid position returned by match-time capture', lpeg.match, function() return 5 end, '')
fails('raised', lpeg.match, Cs(word / function() error 'raised' end), 'a')
same({ 'b' }, Cs(word / 'b'):match 'a')
fails('yield across', coroutine.wrap(function() (word / coroutine.yield):match 'a' end))

-- Depth is limited by the setting alone.
local nested = P { '(' * V(1) ^ -1 * ')' + '(' }
local deep = ('('):rep(100000) .. (')'):rep(100000)
fails('backtrack stack overflow (current limit is 400)', nested.match, nested, deep)
lpeg.setmaxstack(1000000)
same({ 200001 }, nested:match(deep))

-- A capture may match again, recurse deeply and collect garbage, and values that only a match holds stay alive.
local function depth(count) return count == 0 and 0 or 1 + depth(count - 1) end
local weak = setmetatable({}, { __mode = 'k' })
local function tracked()
  local object = {}
  weak[object] = true
  return object
end
local function census(text)
  collectgarbage()
  local count = 0
  for _ in pairs(weak) do count = count + 1 end
  return count + depth(5000) + number:match(text)
end
local function keep() return true, tracked() end
local pattern = Cc(tracked()) * (P(keep) * 'x' + P(keep)) * (P(0) / tracked) * (R '09' / census)
same({ 5007 }, select(4, pattern:match '4'))

if lpeg.utfR then
  same({ 6 }, (number * ('+' * number % function(sum, term) return sum + term end) ^ 0):match '1+2+3')
  fails('no previous value for accumulator capture', lpeg.match, word % print, 'a')
  same({ '\206\177\240\159\140\153' }, C(lpeg.utfR(0x80, 0x1f319) ^ 0):match '\206\177\240\159\140\153\240\159\140\154')
  same({ 1, 1 }, (lpeg.utfR(0, 0x10ffff) ^ 0):match '\192\128', (lpeg.utfR(0, 0x10ffff) ^ 0):match '\226\128')
end
print 'ok'
