-- LPeg's `re`: patterns written as text. A recursive-descent parser builds them with whichever `lpeg` is installed.
local lpeg = require 'lpeg'
local P, V = lpeg.P, lpeg.V
local find, sub = string.find, string.sub

local NAME = '[A-Za-z_][A-Za-z0-9_]*'
local CLASS_LETTERS = {
  a = 'alpha', c = 'cntrl', d = 'digit', g = 'graph', l = 'lower',
  p = 'punct', s = 'space', u = 'upper', w = 'alnum', x = 'xdigit',
}

local predefined

-- `memory.root` is a tree of what has been built, with a level for each thing that it was built from. It lasts until
-- the next collection.
local memory = setmetatable({}, { __mode = 'v' })

local function updatelocale()
  predefined = lpeg.locale { nl = P '\n' }
  for letter, class in pairs(CLASS_LETTERS) do
    predefined[letter] = predefined[class]
    predefined[letter:upper()] = 1 - predefined[class]
  end
  memory.root = nil
end

updatelocale()

-- Parsing functions give a pattern, or nil if there is none at this place.
local Parser = {}
Parser.__index = Parser

function Parser:fail()
  local rest = sub(self.text, self.at)
  error(("pattern error near '%s'"):format(#rest > 21 and sub(rest, 1, 21) .. '...' or rest), 0)
end

-- Consumes what a Lua pattern matches here, and gives its first capture or true.
function Parser:accept(form)
  local first, last, capture = find(self.text, '^' .. form, self.at)
  if not first then return nil end
  self.at = last + 1
  return capture or true
end

function Parser:expect(form)
  return self:accept(form) or self:fail()
end

function Parser:space()
  repeat self:accept '%s+' until not self:accept '%-%-[^\n]*'
end

function Parser:name()
  return self:accept('(' .. NAME .. ')')
end

function Parser:string()
  return self:accept '"([^"]*)"' or self:accept "'([^']*)'"
end

-- Consumes `name <-`, and gives the name.
function Parser:ruleHead()
  local start = self.at
  local name = self:name()
  self:space()
  if name and self:accept '<%-' then return name end
  self.at = start
end

function Parser:definition(name, fallbacks)
  return self.definitions and self.definitions[name] or fallbacks and fallbacks[name]
    or error(fallbacks and ("name '%s' undefined"):format(name) or 'undefined name: ' .. name, 0)
end

-- defined <- '%' name
function Parser:defined()
  local name = self:accept('%%(' .. NAME .. ')')
  return name and P(self:definition(name, predefined))
end

-- class <- '[' '^'? item (!']' item)* ']'
function Parser:class()
  local start = self.at
  if not self:accept '%[' then return nil end
  local negated, set = self:accept '%^', P(false)
  repeat
    local item = self:defined()
    if not item then
      local range = self:accept '(.%-[^%]])'
      item = range and lpeg.R(sub(range, 1, 1) .. sub(range, 3)) or self:accept '(.)'
    end
    if not item then
      self.at = start
      self:fail()
    end
    set = set + item
  until self:accept '%]'
  return negated and 1 - set or set
end

local function sameText(subject, position, text)
  return type(text) == 'string' and sub(subject, position, position + #text - 1) == text and position + #text
end

function Parser:enclosed(closer)
  local pattern = self:expression()
  self:expect(closer)
  return pattern
end

function Parser:nonterminal()
  local start = self.at
  if self:ruleHead() then
    self.at = start
    return nil
  end
  local name = self:name() or self:accept('<(' .. NAME .. ')>')
  if name and self.grammars == 0 then error(("rule '%s' used outside a grammar"):format(name), 0) end
  return name and V(name)
end

function Parser:primary()
  if self:accept '%(' then return self:enclosed '%)' end
  if self:accept '%.' then return P(1) end
  if self:accept '{}' then return lpeg.Cp() end
  if self:accept '{~' then return lpeg.Cs(self:enclosed '~}') end
  if self:accept '{|' then return lpeg.Ct(self:enclosed '|}') end
  if self:accept '{:' then
    local name = self:accept('(' .. NAME .. '):')
    return lpeg.Cg(self:enclosed ':}', name)
  end
  if self:accept '{' then return lpeg.C(self:enclosed '}') end
  local group = self:accept('=(' .. NAME .. ')')
  if group then return lpeg.Cmt(lpeg.Cb(group), sameText) end
  local text = self:string()
  return text and P(text) or self:class() or self:defined() or self:nonterminal()
end

local function exactly(pattern, count)
  if count == 0 then return P(true) end
  local half = exactly(pattern, math.floor(count / 2))
  return count % 2 == 0 and half * half or half * half * pattern
end

local EXPONENTS = { ['*'] = 0, ['+'] = 1, ['?'] = -1 }
local ARROWS = {
  ['->'] = function(pattern, value) return pattern / value end,
  ['>>'] = function(pattern, value) return pattern % value end,
  ['=>'] = lpeg.Cmt,
  ['~>'] = lpeg.Cf,
}

-- Applies the suffix that comes next, if there is one.
function Parser:suffix(pattern)
  local exponent = EXPONENTS[self:accept '([*+?])'] or tonumber(self:accept '%^([-+]%d+)' or '')
  if exponent then return pattern ^ exponent end
  local count = self:accept '%^(%d+)'
  if count then return exactly(pattern, tonumber(count)) end
  local start = self.at
  local arrow = self:accept '([-=~>]>)'
  if not arrow then return nil end
  self:space()
  if arrow == '->' then
    if self:accept '{}' then return lpeg.Ct(pattern) end
    local value = self:string() or tonumber(self:accept '(%d+)' or '')
    if value then return pattern / value end
  end
  local name = self:name()
  if name then return ARROWS[arrow](pattern, self:definition(name)) end
  self.at = start
end

-- prefix <- '&' prefix / '!' prefix / primary suffix*
function Parser:prefix()
  local start = self.at
  local operator = self:accept '([&!])'
  if operator then
    self:space()
    local operand = self:prefix()
    if not operand then self.at = start end
    return operand and (operator == '&' and #operand or -operand)
  end
  local pattern
  local longer = self:primary()
  while longer do
    pattern = longer
    self:space()
    longer = self:suffix(pattern)
  end
  return pattern
end

-- sequence <- prefix*
function Parser:sequence()
  local pattern = P(true)
  self:space()
  for item in self.prefix, self do pattern = pattern * item end
  return pattern
end

-- grammar <- (name '<-' expression)+
function Parser:grammar(name)
  local rules = { name }
  self.grammars = self.grammars + 1
  repeat
    if rules[name] then error(("'%s' already defined as a rule"):format(name), 0) end
    rules[name] = self:expression()
    name = self:ruleHead()
  until not name
  self.grammars = self.grammars - 1
  return P(rules)
end

-- expression <- grammar / sequence ('/' sequence)*
function Parser:expression()
  self:space()
  local name = self:ruleHead()
  if name then return self:grammar(name) end
  local pattern = self:sequence()
  while self:accept '/' do pattern = pattern + self:sequence() end
  return pattern
end

local function compile(text, definitions)
  if lpeg.type(text) == 'pattern' then return text end
  if type(text) ~= 'string' then error(("bad argument #1 to 'compile' (string expected, got %s)"):format(type(text)), 2) end
  local parser = setmetatable({ text = text, at = 1, definitions = definitions, grammars = 0 }, Parser)
  return parser:enclosed '$'
end

local function below(node, key)
  local child = node[key]
  if not child then
    child = {}
    node[key] = child
  end
  return child
end

-- What `build` makes of a pattern, and perhaps of one more value.
local function built(build, source, extra)
  local root = memory.root or {}
  memory.root = root
  local known = root[build] and root[build][source]
  local pattern = known and known[extra or build]
  if pattern then return pattern end
  pattern = build(compile(source), extra)
  below(below(root, build), source)[extra or build] = pattern
  return pattern
end

local here = lpeg.Cp()

local function itself(pattern)
  return pattern
end

-- Gives the positions before and after a match, in place of its captures.
local function extent(pattern)
  return here * (pattern / 0) * here
end

local function firstExtent(pattern)
  return (1 - pattern) ^ 0 * extent(pattern)
end

-- A subject is runs of matches, perhaps empty, with one other byte between each two.
local function rewriter(pattern, replacement)
  local run = (pattern / replacement) ^ 0
  return lpeg.Cs(run * (1 * run) ^ 0)
end

local re = { compile = compile, updatelocale = updatelocale }

function re.match(subject, pattern, init)
  return built(itself, pattern):match(subject, init or 1)
end

function re.find(subject, pattern, init)
  local first, after
  if type(pattern) == 'string' then
    first, after = built(firstExtent, pattern):match(subject, init or 1)
  else
    -- A pattern that comes compiled may call functions as it matches, so it is tried only once in each place.
    local anchored = built(extent, pattern)
    for start = here:match(subject, init or 1), string.len(subject) + 1 do
      first, after = anchored:match(subject, start)
      if first then break end
    end
  end
  if not first then return nil end
  return first, after - 1
end

function re.gsub(subject, pattern, replacement)
  return built(rewriter, pattern, replacement):match(subject)
end

if _VERSION == 'Lua 5.1' then _G.re = re end

return re
