function main(n) {
  let crc = 0xb704ce, ones = 0;
  for (let i = 0; i < n; i++) {
    crc ^= (i & 0xff) << 16;
    for (let bit = 0; bit < 8; bit++) {
      crc <<= 1;
      if ((crc & 0x1000000) !== 0) crc ^= 0x1864cfb;
    }
    ones += crc >> 7 & 1 | crc & 2;
  }
  return crc + ones;
}
