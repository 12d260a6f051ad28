/** To three significant digits, or a dash for what was not measured. */
export function round(value, unit = "") {
  return Number.isFinite(value) ? Number(value.toPrecision(3)).toLocaleString("en") + unit : "–";
}

/** Prints rows as a Markdown table, the first as its head. */
export function printTable([head, ...rows]) {
  for (const row of [head, head.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}
