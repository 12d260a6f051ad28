local COUNTRIES = { "DE", "FR", "US", "PL" }

local function filter(items, test)
  local kept = {}
  for _, item in ipairs(items) do if test(item) then kept[#kept + 1] = item end end
  return kept
end

local function map(items, change)
  local results = {}
  for i, item in ipairs(items) do results[i] = change(item) end
  return results
end

function main(n)
  local orders = {}
  for id = 0, 999 do
    orders[id + 1] = { id = id, price = id * 37 % 101, count = 1 + id % 5, country = COUNTRIES[id % 4 + 1] }
  end
  local total = 0
  for round = 0, n - 1 do
    local wanted = filter(orders, function(order) return order.country ~= "US" and order.price > round % 50 end)
    local lines = map(wanted, function(order) return { id = order.id, sum = order.price * order.count } end)
    local best = filter(lines, function(line) return line.sum > 400 end)
    -- Lua's sort is not stable, so ties go by id, as they do in the others.
    table.sort(best, function(a, b) return a.sum > b.sum or (a.sum == b.sum and a.id < b.id) end)
    for _, sum in ipairs(map(lines, function(line) return line.sum end)) do total = total + sum end
    for i = 1, math.min(3, #best) do total = total + best[i].id end
  end
  return total
end
