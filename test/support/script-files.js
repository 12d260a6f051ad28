import { readdirSync, readFileSync } from "node:fs";

const root = new URL("../scripts/", import.meta.url);

/**
 * The annotated scripts. A run ends at its first error, so a file may hold several scripts, each
 * after a line `// --- its title`. Blank lines keep each at its place in the file.
 */
export function annotatedScripts() {
  const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith(".cell"));
  return files.sort().flatMap((file) => {
    let linesBefore = 0;
    return readFileSync(new URL(file, root), "utf8")
      .split(/^(?=\/\/ --- )/m)
      .map((part) => {
        const text = "\n".repeat(linesBefore) + part;
        linesBefore += part.split("\n").length - 1;
        return { file, title: /^\/\/ --- (.*)/.exec(part)?.[1] ?? "", text };
      });
  });
}
