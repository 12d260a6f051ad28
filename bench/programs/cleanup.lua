local function work(account, amount)
  if amount == 999 then error("declined", 0) end
  account.balance = (account.balance + amount) % 1000003
end

local function withdraw(account, amount)
  account.busy = account.busy + 1
  local ok, problem = pcall(work, account, amount)
  account.busy = account.busy - 1
  if not ok then error(problem, 0) end
end

function main(n)
  local account, declined = { busy = 0, balance = 0 }, 0
  for i = 0, n - 1 do
    if not pcall(withdraw, account, i % 1000) then declined = declined + 1 end
  end
  return account.balance + account.busy + declined
end
