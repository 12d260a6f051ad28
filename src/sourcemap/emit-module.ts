import { SourceMapGenerator } from "source-map";
import { generateProgram } from "../codegen/generator.js";
import type { Line } from "../codegen/structure.js";
import type { Code } from "../linker/code.js";
import { Script } from "../runtime/script.js";
import { Part } from "../source/blame.js";
import type { Origin } from "../source/source.js";
import { literal } from "./literal.js";
import { type SourceMap, urlOf } from "./source-map.js";

/** What `emitModule` gives. */
export interface EmittedModule {
  /** An ES module that imports nothing. Its default export takes a Runtime, and gives a Script. */
  readonly code: string;
  /** Leads from the module back to the scripts. */
  readonly map: SourceMap;
}

const OPENING = [
  "// Written by Protocell's emitModule. Change the script, and not this file.",
  "function generated(K) {",
];

/**
 * Writes a script, and all that it imports, as a module that runs compiled without `eval`.
 *
 * Generated code refers to everything through a table, which holds the loading Runtime's own
 * objects. So the module has that Runtime generate the code again, as text only, for the table.
 * If that text is not what the module holds, the table is not for it, and the script is interpreted.
 */
export function emitModule(script: Script<never, unknown>): EmittedModule {
  if (!(script instanceof Script)) throw new TypeError("emitModule takes a compiled Script");
  let lines: readonly Line[] = [];
  // It is linked afresh, as it will be when loaded: what past runs have learnt must not show.
  const { executable } = new Script(script.host, script.program, script.contract, (linked) => {
    ({ lines } = generateProgram(linked, { lasting: true }));
  });
  const code = [...OPENING, ...lines.map(({ text }) => text), "}", loader(script, lines)];
  return { code: code.join("\n"), map: mapOf(lines, executable.codes, script) };
}

/** Two 32-bit hashes. It guards against a change of Runtime, not against an attacker. */
function digest(lines: readonly Line[]): string {
  let [a, b] = [0, 0];
  for (const { text } of lines) {
    for (let i = 0; i < text.length; i++) {
      a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
      b = Math.imul(b + text.charCodeAt(i), 0x5bd1e995) ^ (b >>> 15);
    }
  }
  return `${a}:${b}`;
}

// Written out, since a build or a coverage tool may rewrite the text of the function above.
const DIGEST = `function digest(lines) {
  let [a, b] = [0, 0];
  for (const { text } of lines) {
    for (let i = 0; i < text.length; i++) {
      a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
      b = Math.imul(b + text.charCodeAt(i), 0x5bd1e995) ^ (b >>> 15);
    }
  }
  return a + ":" + b;
}`;

function loader({ program: { data } }: Script<never, unknown>, lines: readonly Line[]): string {
  const sources = data.sources.map(({ text, name, line, column }) => ({
    text,
    name,
    line,
    column,
  }));
  return `const program = ${literal({ ...data, sources })};
${DIGEST}
export default function load(runtime, { inputs = program.slots.slice(0, program.inputs), returns, ...others } = {}) {
  if (typeof runtime?.linkEmitted !== "function") {
    throw new TypeError("this module's default export takes a Protocell Runtime");
  }
  for (const name of Object.keys(others)) {
    throw new TypeError("there is no option " + JSON.stringify(name) + "; use inputs, returns");
  }
  return runtime.linkEmitted(program, { inputs, returns }, ({ lines, table }) => {
    if (digest(lines) === "${digest(lines)}") return generated(table);
    console.warn("protocell: %s was built for other declarations or another release, so it will be interpreted; build it again", JSON.stringify(program.sources[0].name));
  });
}
`;
}

function mapOf(
  lines: readonly Line[],
  codes: readonly Code[],
  { program }: Script<never, unknown>,
): SourceMap {
  const map = new SourceMapGenerator();
  const add = (index: number, origin: Origin | undefined, name?: string): void => {
    const generated = { line: OPENING.length + index + 1, column: 0 };
    const original = origin && { line: origin.line, column: origin.column - 1 };
    // A mapping with no original stops a reader from using the line before. The types lack that form.
    map.addMapping({
      generated,
      original,
      source: origin && urlOf(origin.source.name),
      name,
    } as never);
  };
  lines.forEach(({ text, site }, index) => {
    const opened = codes[Number(/^function [a-z](\d+)\(/.exec(text)?.[1])];
    add(index, opened?.origin ?? site?.originOf(Part.Action), opened?.name);
  });
  for (const { name, text, line, column } of program.data.sources) {
    // A script that stands inside a larger file is not that file's content.
    if (line === 1 && column === 1) map.setSourceContent(urlOf(name), text);
  }
  return map.toJSON();
}
