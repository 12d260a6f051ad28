import type { Export, ProgramData } from "../bytecode/chunk.js";
import { Op } from "../bytecode/opcodes.js";
import { isStackOverflow } from "../source/call-stack.js";
import { compileError, stackless } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import { Binding } from "./bindings.js";
import { chunk } from "./declarations.js";
import { Lowering } from "./lowering.js";
import { type Environment, type Module, ModuleGraph } from "./modules.js";
import { Tables } from "./tables.js";
import { RETURN } from "./target.js";

/** Turns a script, and all that it imports, into one program. It throws the first fault. */
export function compile(source: Source, environment: Environment): ProgramData {
  try {
    const graph = new ModuleGraph(source, environment);
    if (graph.errors.length > 0) throw compileError(graph.errors);
    return lowerAll(graph);
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    const origin = source.span(0, Math.min(1, source.text.length));
    throw compileError([
      stackless("TooLarge", "the script is nested too deeply to compile", { origin }),
    ]);
  }
}

function lowerAll({ modules, inputs }: ModuleGraph): ProgramData {
  const tables = new Tables([...inputs.keys()]);
  const root = modules.at(-1) as Module;
  const imported = modules.slice(0, -1);
  const mainIndex = tables.chunks.indexOf(root.parsed.tree);
  root.analysis.main.async ||= imported.some(({ analysis }) => analysis.main.async);
  for (const [index, module] of imported.entries()) lowerModule(tables, module, index + 1, []);
  lowerModule(tables, root, 0, imported);

  const exports: Export[] = [];
  for (const [name, { slot, writable }] of root.analysis.exports)
    if (slot >= 0) exports.push({ name, slot, writable });
  return {
    sources: [root, ...imported].map(({ parsed }) => parsed.source),
    chunks: tables.chunks.items,
    mainIndex,
    constants: tables.pool.constants,
    shapes: tables.shapes.items,
    layouts: tables.layouts.items,
    slots: tables.slots,
    inputs: inputs.size,
    exports,
    links: tables.links.items,
  };
}

/** A script's top level. The first script's starts by running each of the others, once. */
function lowerModule(
  tables: Tables,
  { parsed: { tree }, analysis }: Module,
  index: number,
  before: readonly Module[],
): void {
  const f = new Lowering(tables, analysis, analysis.main, index);
  chunk(f, tree, { name: "<top level>", span: tree.body.at(-1) ?? tree }, () => {
    for (const { parsed, analysis: other, via } of before) {
      const closure = f.produce(Op.Closure, 0, [tables.chunks.indexOf(parsed.tree)], [via]);
      const result = f.produce(Op.Call, 0, [closure], [via]);
      if (!other.main.async) continue;
      f.emit(Op.Await, [result], [via]);
      f.produce(Op.Resume, 0, [], [via]);
    }
    f.top = 0;
    for (const [name, binding] of analysis.exports) {
      if (binding.external) analysis.exports.set(name, copyToSlot(f, name, binding));
    }
    f.lower(tree, RETURN);
  });
}

/** What a prompt imports from the host must be in a slot, for its later entries to find. */
function copyToSlot(f: Lowering, name: string, binding: Binding): Binding {
  const copy = new Binding(name, "const");
  f.tables.giveSlot(copy);
  f.initialise(copy, f.load({ kind: "Invalid", start: 0, end: 0 }, binding));
  f.top = 0;
  return copy;
}
