-- busted on one small spec: loading a large program, and little else.
-- needs: lfs, busted, pl
local spec = assert(io.open("sum_spec.lua", "w"))
spec:write [[
describe("a sum", function()
  it("is right", function() assert.are.equal(4, 2 + 2) end)
  it("is a number", function() assert.are.same({ "number" }, { type(2 + 2) }) end)
end)
]]
spec:close()
arg = { [0] = "busted", "--output=TAP", "sum_spec.lua" }
require "busted.runner" { standalone = false }
