local control = require 'term.control'
local jump = control '%d;%dH'

return {
  jump = jump,
  ['goto'] = jump,
  goup = control '%dA',
  godown = control '%dB',
  goright = control '%dC',
  goleft = control '%dD',
  save = control 's',
  restore = control 'u',
}
