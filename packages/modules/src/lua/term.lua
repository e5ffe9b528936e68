local term = require 'term.core'
local control = require 'term.control'

term.colors = require 'term.colors'
term.cursor = require 'term.cursor'
term.clear = control '2J'
term.cleareol = control 'K'

return term
