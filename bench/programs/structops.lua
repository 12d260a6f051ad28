local Complex = {}
local function complex(re, im) return setmetatable({ re = re, im = im }, Complex) end
Complex.__add = function(a, b) return complex(a.re + b.re, a.im + b.im) end
Complex.__mul = function(a, b) return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re) end

function main(n)
  local turn, shift, z = complex(0.6, 0.79), complex(0.25, 0.5), complex(0.5, 0.5)
  for _ = 1, n do z = z * turn + shift end
  return z.re + z.im
end
