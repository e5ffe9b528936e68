-- Table constructors.
local support = require "support"

support.cases [=[
{ 1, 2; 3, }, { x = 1, ["y z"] = 2, [1.0] = 3, [true] = 4 }, { { {} } }
{ [1] = "keyed", "listed" }, { "listed", [1] = "keyed" }, { x = 1, x = 2 }, { x = 1, x = nil }
{ note(1), k = note(2), [note(3)] = note(4), (note(5)) }
{ [nil] = 1 }
{ [0 / 0] = 1 }
local t = load("return {" .. ("1, 2.5, 'x', "):rep(400) .. "...}")("a", "b"); return #t, t[50], t[51], t[1200], t[1202]
local s = {}; for i = 1, 600 do s[i] = ("k%d = %d.5"):format(i, i) end
  local t, v = load("local t = {" .. table.concat(s, ",") .. "}; t.last = t.k600 + 0.25; return t, t.last")(); return t.k1, t.k300, v
local function make() return { n = 0, 0 } end; local a = make(); a.n, a[1] = 1, 1; return make(), a
local t = { 1 }; t = { t, t[1] }; return t
]=]
