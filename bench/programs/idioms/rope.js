function main(n) {
  let h = 0;
  for (let r = 0; r < n; r++) {
    let s = "";
    for (let i = 0; i < 5000; i++) s += `${i % 10},`;
    for (let i = 0; i < s.length; i++) {
      h = (h * 31 + s.charCodeAt(i)) % 1000003;
      if (s[i] === ",") h++;
    }
  }
  return h;
}
