function main(n) {
  const text = "the quick brown fox, 12 lazy dogs. ".repeat(100);
  let words = 0,
    digits = 0;
  for (let i = 0; i < n; i++)
    for (const c of text) {
      if (c === " ") words++;
      else if (c >= "0" && c <= "9") digits++;
    }
  return words + digits;
}
