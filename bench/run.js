// npm run bench -- [race | idioms | scaling | storage | world | tooling] [flags for that part]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const PARTS = ["race", "idioms", "scaling", "storage", "world", "tooling"];
const [first, ...rest] = process.argv.slice(2);
if (first !== undefined && !PARTS.includes(first)) {
  console.error(`there is no part called "${first}"; choose from ${PARTS.join(", ")}`);
  process.exit(2);
}

for (const part of first ? [first] : PARTS) {
  console.log(`\n## ${part}\n`);
  const file = fileURLToPath(new URL(`${part}.js`, import.meta.url));
  const { status } = spawnSync(process.execPath, ["--expose-gc", file, ...rest], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
