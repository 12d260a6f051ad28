import { round } from "./table.js";

const NAMES = {
  js: "JavaScript",
  protocell: "Protocell",
  "protocell-interpreted": "Protocell, interpreted",
  wasmoon: "Lua (wasmoon)",
  quickjs: "QuickJS",
};
const [WIDTH, LABELS, ROW, TOP] = [680, 170, 32, 44];

/** A bar for each engine's time as a multiple of JavaScript's, as an SVG for light or dark pages. */
export function chart(bars) {
  const scale = (WIDTH - LABELS - 60) / Math.max(...bars.map(([, ratio]) => ratio));
  const rows = bars.map(([engine, ratio], i) => {
    const [y, length] = [TOP + i * ROW, Math.round(ratio * scale)];
    const fill = engine.startsWith("protocell") ? "#2f81f7" : "#8b949e";
    return `<text x="${LABELS - 10}" y="${y + 16}" text-anchor="end">${NAMES[engine] ?? engine}</text>
<rect x="${LABELS}" y="${y}" width="${length}" height="22" rx="2" fill="${fill}"/>
<text x="${LABELS + length + 8}" y="${y + 16}">${round(ratio, "×")}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${TOP + bars.length * ROW}" font-family="sans-serif" font-size="14" fill="#768390">
<text x="${LABELS}" y="22" font-weight="bold">Time for the programs, geometric mean. Shorter is better.</text>
${rows.join("\n")}
</svg>
`;
}
