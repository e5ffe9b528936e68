local Account = {}
Account.__index = Account

function Account.new(balance)
  return setmetatable({ balance = balance }, Account)
end

function Account:add(amount)
  self.balance = self.balance + amount
  return self.balance
end

local accounts = {}
for place = 1, 1000 do accounts[place] = Account.new(1000000) end

for turn = 1, 100000000 do
  local from, to = accounts[turn % 1000 + 1], accounts[turn % 997 + 1]
  to:add(3)
  if from:add(-3) < 0 then
    error "an account is overdrawn" -- breakpoint
  end
end
print(accounts[1].balance)
