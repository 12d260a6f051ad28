import type { Binding } from "../compiler/bindings.js";
import { type Environment, type Module, ModuleGraph } from "../compiler/modules.js";
import type { Hint } from "../protocol/hint.js";
import { Machine } from "../runtime/machine.js";
import type { Runtime } from "../runtime/runtime.js";
import { isStackOverflow } from "../source/call-stack.js";
import { type ScriptError, stackless } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import { MOST_FAULTS } from "../syntax/token-stream.js";
import type { SyntaxNode } from "../syntax/tree.js";
import { Diagnostic } from "./diagnostic.js";
import { Facts } from "./infer/facts.js";
import { Inference } from "./infer/inference.js";
import { Survey } from "./infer/survey.js";
import { Catalogue, callsWithCell } from "./types/catalogue.js";
import type { Type } from "./types/type.js";
import { Universe } from "./types/universe.js";
import { warningsFor } from "./warnings.js";

/** All that can be known of a script without running it. `check` and the editor both read this. */
export class Inspection {
  /** Each comes after those that it imports, so the script itself is last. */
  readonly modules: readonly Module[];
  readonly root: Module;
  readonly facts: Facts;
  private readonly faults: ScriptError[];
  private readonly survey: Survey;
  private readonly environment: Environment;
  private found: Diagnostic[] | undefined;
  private reader: Inference | undefined;

  /** An `editor` has its own ways to find a script and to parse it, as unsaved files need. */
  constructor(
    private readonly runtime: Runtime,
    readonly source: Source,
    readonly inputs: ReadonlyMap<string, Hint>,
    editor?: Pick<Environment, "resolve" | "parse">,
  ) {
    this.environment = { ...runtime.environment([...inputs.keys()]), ...editor };
    const graph = readGraph(source, this.environment);
    this.modules = graph.modules;
    this.root = graph.modules.at(-1) as Module;
    this.faults = [...graph.errors];
    this.survey = new Survey(this.modules);
    const { changes } = this.survey;
    if (Catalogue.of(runtime.host.realm).takesCells || [...inputs.values()].some(callsWithCell))
      changes.anyField = changes.items = true;
    this.facts = this.infer();
    // Most programs never assign to a record by a computed key, so that is assumed at first.
    if (this.facts.assignsByKey && !changes.anyField && this.facts.findings.length > 0) {
      changes.anyField = true;
      this.facts = this.infer();
    }
  }

  private infer(): Facts {
    const { host } = this.runtime;
    const catalogue = Catalogue.of(host.realm);
    const inputs = [...this.inputs].map(([k, hint]) => [k, catalogue.given(hint, true)] as const);
    const universe = new Universe(catalogue, this.survey.changes);
    const facts = new Facts(universe, this.survey, new Map(inputs));
    // The protocol words the errors, and it works only inside an entry.
    const limits = { ...host.limits, fuel: Infinity, allocation: Infinity, timeout: Infinity };
    new Machine(host, limits).enter(() => {
      try {
        for (const module of this.modules) new Inference(facts, module).infer(module.parsed.tree);
      } catch (thrown) {
        // What is nested too deeply to follow is not known, and so is not reported.
        if (!isStackOverflow(thrown)) throw thrown;
        facts.findings = [];
      }
    });
    return facts;
  }

  /** The type of a name or of `self`, where it stands. */
  typeOf(node: SyntaxNode): Type | undefined {
    const binding = this.root.analysis.references.get(node);
    return this.facts.types.get(node) ?? (binding && this.typeOfVariable(binding));
  }

  typeOfVariable(binding: Binding): Type {
    this.reader ??= new Inference(this.facts, this.root);
    return this.reader.lifelong(binding);
  }

  /** The script that an import's specifier leads to. */
  moduleOf(specifier: SyntaxNode): Module | undefined {
    if (specifier.kind !== "Literal") return undefined;
    try {
      const name = this.environment.resolve?.(String(specifier.value), this.source.name)?.name;
      return this.modules.find(({ parsed }) => parsed.source.name === name);
    } catch {
      return undefined; // That has been reported, at the import.
    }
  }

  /** What can be imported from a host's module, or from a script. */
  exportsOf(specifier: SyntaxNode): ReadonlyMap<string, Binding> | undefined {
    const name = specifier.kind === "Literal" ? String(specifier.value) : "";
    return this.environment.hostModules.has(name)
      ? this.root.analysis.surroundings.module(name, specifier)
      : this.moduleOf(specifier)?.analysis.exports;
  }

  /** The script's own, in the order of its text, after the errors of those that it imports. */
  diagnostics(): Diagnostic[] {
    this.found ??= this.diagnose();
    return this.found;
  }

  private diagnose(): Diagnostic[] {
    const { facts, source } = this;
    const sheltered = facts.regions.sheltered();
    const inferred = facts.findings.map(
      ({ error, region, doubtful }) =>
        new Diagnostic(doubtful || sheltered.has(region) ? "warning" : "error", error),
    );
    const modules = new Map(this.modules.map(({ parsed }, i) => [parsed.source, { parsed, i }]));
    const trusted = ({ origin, severity }: Diagnostic): boolean =>
      (severity === "error" || origin.source === source) &&
      !modules
        .get(origin.source)
        ?.parsed.damaged.some(({ start, end }) => start <= origin.start && origin.start <= end);
    const found = [...inferred, ...warningsFor(this.root, facts)].filter(trusted);
    const faults = this.faults.map((fault) => new Diagnostic("error", fault));
    const order = ({ origin }: Diagnostic): number => modules.get(origin.source)?.i ?? -1;
    const most = (severity: Diagnostic["severity"]): Diagnostic[] =>
      found.filter((each) => each.severity === severity).slice(0, MOST_FAULTS);
    return [...faults, ...most("error"), ...most("warning")].sort(
      (a, b) => order(a) - order(b) || a.origin.start - b.origin.start,
    );
  }
}

/** With a raised `nesting` limit, a tree may be deeper than the resolver can follow. */
function readGraph(
  source: Source,
  environment: Environment,
): Pick<ModuleGraph, "modules" | "errors"> {
  try {
    return new ModuleGraph(source, environment);
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    const { modules } = new ModuleGraph(source, {
      ...environment,
      parse: undefined,
      limits: { source: 0, nesting: 0 },
    });
    const origin = source.span(0, Math.min(1, source.text.length));
    const error = stackless("TooLarge", "the script is nested too deeply to compile", { origin });
    return { modules, errors: [error] };
  }
}
