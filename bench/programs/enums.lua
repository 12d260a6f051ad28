local function build(depth, seed)
  if depth == 0 then return seed % 3 == 0 and { kind = "variable" } or { kind = "num", value = seed % 5 } end
  local choice = seed % 4
  if choice == 0 then return { kind = "mul", left = build(depth - 1, seed + 1), right = { kind = "num", value = 0.5 } } end
  if choice == 1 then return { kind = "neg", inner = build(depth - 1, seed + 2) } end
  return { kind = "add", left = build(depth - 1, seed + 3), right = build(depth - 1, seed * 3 + 1) }
end

local function evaluate(expr, x)
  local kind = expr.kind
  if kind == "num" then return expr.value end
  if kind == "variable" then return x end
  if kind == "add" then return evaluate(expr.left, x) + evaluate(expr.right, x) end
  if kind == "mul" then return evaluate(expr.left, x) * evaluate(expr.right, x) end
  return -evaluate(expr.inner, x)
end

function main(n)
  local tree = build(12, 2)
  local total = 0.0
  for x = 0, n - 1 do total = total + evaluate(tree, x) end
  return total
end
