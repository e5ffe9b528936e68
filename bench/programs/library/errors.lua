-- Validation under pcall, with string errors, error objects and run-time faults.
local function validate(order)
  assert(order.quantity > 0, "empty order")
  if order.quantity > 17 then error({ code = 413, order = order }) end
  if order.price == 13 then error("unlucky price " .. order.price) end
  return order.quantity * order.price + order.shipping.cost
end

local function process(order) return validate(order) + 1 end

local function describe(problem)
  return type(problem) == "table" and problem.code or 500
end

local shipping, revenue, failures, codes = { cost = 4 }, 0, 0, 0
for i = 1, 2000000 do
  local order = { quantity = i % 20, price = i % 23, shipping = i % 50 ~= 1 and shipping or nil }
  local ok, result = pcall(process, order)
  if ok then
    revenue = revenue + result
  else
    failures = failures + 1
    local _, code = xpcall(process, describe, order)
    codes = codes + code
  end
end
print(revenue, failures, codes)
