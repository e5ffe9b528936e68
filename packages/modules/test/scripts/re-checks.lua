local re = require 're'
local check = require 'check'
local same, fails = check.same, check.fails

check.globalIn51('re', re)
same({ 5, 6 }, re.find('the 42 answers', '%d+'))
same({ 'h<e>ll<o>' }, re.gsub('hello', '[aeiou]', '<%0>'))
same({ 3, 2 }, re.find('ab', '!.'))
same({ 4, 4 }, re.find('a1b2', '{%d}', -2))
same({ 2, 3 }, re.find('abba', '{:x: . :} =x'))
assert(re.find('ab', '%d') == nil)
same({ '--b-', '++b+' }, re.gsub('aaba', "'a'", '-'), re.gsub('aaba', "'a'", '+'))
fails('loop body may accept empty string', re.gsub, 'a', "'a'*", '')

local tries = 0
local counted = re.compile("'' => count 'c'", { count = function() tries = tries + 1 return true end })
same({ 3, 3 }, re.find('abcd', counted))
same({ 3 }, tries)
same({ 'ab-d' }, re.gsub('abcd', counted, '-'))
same({ 8 }, tries)
same({ 'a-]', 5 }, re.match('a-]b', '{[]a-]+} [^a] {}'))
same({ 4, 3 }, re.match('aaaa', "'a'^3"), re.match('aaaa', "'a'^-2 &'a' !'b'"))
same({ 'ba' }, re.match('ab', "{~ ({.} {.}) -> '%2%1' ~}"))

local element = re.compile([[
  element <- {| '<' {:tag: name :} '>' (element / number)* '</' =tag '>' |}  -- a comment
  number  <- (%digits -> tonumber ' '?)+ ~> add
  name    <- %l+ => known
]], {
  digits = re.compile '[0-9]+',
  tonumber = tonumber,
  add = function(left, right) return left + right end,
  known = function(_, _, name) return name ~= 'blink' end,
})
same({ { tag = 'a', 3, { tag = 'b' } } }, element:match '<a>1 2<b></b></a>')
same({}, element:match '<a></b>', element:match '<blink></blink>')

fails("pattern error near '-'", re.compile, "'a' -")
fails("pattern error near '[a'", re.compile, '[a')
fails("rule 'a' used outside a grammar", re.compile, 'a')
fails("'a' already defined as a rule", re.compile, 'a <- . a <- .')
fails('undefined name: f', re.compile, '. -> f', {})
fails("name 'q' undefined", re.compile, '%q')
print 'ok'
