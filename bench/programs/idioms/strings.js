function main(n) {
  let t = 0;
  for (let i = 0; i < n; i++) {
    const parts = `Ada,Lovelace, ${i} ,London`.split(",").map((p) => p.trim());
    const line = parts.join("|").toUpperCase();
    if (line.startsWith("ADA") && line.includes("LON"))
      t += line.indexOf("|") + Number(parts[2]) + line.slice(2, 6).length;
  }
  return t;
}
