-- Which keys are the same key.
local support = require "support"

support.cases [=[
[5.3+] local t = {}; t[-0.0] = "c"; return t
local t = {}; t[1.0] = "a"; t[2 ^ 53] = "b"; t[0.0] = "c"; t[-2 ^ 63] = "d"; t[2 ^ 63] = "e"; return t
local t = { [1] = "i", ["1"] = "s", [1.5] = "f", ["1.5"] = "fs", [true] = "b", ["true"] = "bs" }; return t
[5.3+] local t = { [(1 << 53) + 1] = "odd", [1 << 53] = "even" }; return t[2 ^ 53], t[9007199254740993], t[math.maxinteger]
[5.3+] local t = { [math.maxinteger] = 1, [1 / 0] = 2, [-1 / 0] = 3 }; return t[2 ^ 63], t[math.maxinteger - 1 + 1], t[1e308 * 10]
[5.3+] local t = { "a", "b" }; return t[0], t[-1], t[1.5], t[2.0], t[3], t["1"], t[(1 << 32) + 1], t[nil], t[0 / 0], t[true]
[5.3+] local t = {}; t[1 << 31] = 1; t[(1 << 32) - 1] = 2; t[1 << 32] = 3; t[0] = 4; t[-1] = 5; return t, #t
local t = {}; return t.__proto__, t.constructor, t.length, t.toString, t.hasOwnProperty, t.prototype, t[""]
local t = { __proto__ = 1, constructor = 2, length = 3, [""] = 4, undefined = 5, ["\0"] = 6 }; return t, #t, t[nil]
local a, b = {}, {}; local t = { [a] = 1, [b] = 2, [print] = 3, [io.stdout] = 4, [coroutine.running()] = 5, [false] = 6 }
  return t[a], t[b], t[{}], t[print], t[io.stdout], t[coroutine.running()], t[false]
local long = ("x"):rep(100); local t = { [long] = 1 }; return t[("x"):rep(50) .. ("x"):rep(50)]
local t = {}; t[nil] = 1
local t = {}; t[0 / 0] = nil
rawset({}, nil, 1)
[5.3+] local t = { 1.0, 2, 2.5, -0.0, 1 << 60, 2 ^ 60 }; t[2] = 2.0; t[1] = 1; return t
]=]
