// The bundler puts the core in a chunk, which the main entry point only passes on. Loading that second
// file, and linking its hundreds of exports, is a tenth of a cold start. So the core becomes the entry
// point itself. It exports just what is public, and hands the rest to the other entry points on the side.
import { basename, dirname, relative } from "node:path";

const INTERNALS = 'Symbol.for("protocell.internals")';
const EXPORTS = /^export \{\n([^}]*)\n\};/m;

const pairsIn = (list) => list.split(",").map((item) => item.trim().split(" as "));

/** Takes the bundler's files, by path, and gives them with the core moved to `entry`. */
export function withCoreAsEntry(files, entry) {
  const [, from] = /^\} from "(.*)";$/m.exec(files.get(entry));
  const chunk = [...files.keys()].find((path) => basename(path) === basename(from));
  const imports = new RegExp(
    `^import (?:\\{([^}]*)\\} from )?"[./\\w]*/${basename(from)}";$`,
    "gm",
  );
  const core = files.get(chunk);
  const shared = pairsIn(EXPORTS.exec(core)[1]);
  const indexOf = (name) => shared.findIndex(([local, alias = local]) => alias === name);

  const published = pairsIn(EXPORTS.exec(files.get(entry))[1]);
  const [runtime] = shared[indexOf("Runtime")];
  const ending = [
    `Object.defineProperty(${runtime}, ${INTERNALS}, { value: [${shared.map(([local]) => local)}] });`,
    `export {\n${published.map(([name]) => `${shared[indexOf(name)][0]} as ${name}`)}\n};`,
  ];
  const moved = new Map([[entry, core.replace(EXPORTS, () => ending.join("\n"))]]);

  for (const [path, text] of files) {
    if (path === entry || path === chunk) continue;
    const specifier = `./${relative(dirname(path), entry).replaceAll("\\", "/")}`;
    let opening = `import { Runtime as $core } from "${specifier}";\n`;
    const rewritten = text.replace(imports, (_, list) => {
      const taken = (list ? pairsIn(list) : []).map(
        ([name, local = name]) => `${indexOf(name)}: ${local}`,
      );
      const lines = `${opening}const { ${taken} } = $core[${INTERNALS}];`;
      opening = "";
      return lines;
    });
    moved.set(path, rewritten);
  }
  return moved;
}
