function main(n)
  local crc, ones = 0xb704ce, 0
  for i = 0, n - 1 do
    crc = crc ~ ((i & 0xff) << 16)
    for _ = 1, 8 do
      crc = crc << 1
      if crc & 0x1000000 ~= 0 then crc = crc ~ 0x1864cfb end
    end
    ones = ones + (crc >> 7 & 1 | crc & 2)
  end
  return crc + ones
end
