import { ScriptError, stackless } from "../source/script-error.js";
import type { Source } from "../source/source.js";
import { didYouMean, quote } from "../source/wording.js";
import { byPosition, type Parsed, type ParseLimits, parse } from "../syntax/parser.js";
import type { Span } from "../syntax/tree.js";
import { Analysis } from "./analyse.js";
import { Binding } from "./bindings.js";
import type { Surroundings } from "./resolver.js";
import { SizeLimit } from "./size.js";

/** Names that earlier programs in the same instance hold, each with whether it may be assigned. */
export type Linkable = ReadonlyMap<
  string,
  Readonly<Pick<Binding, "writable"> & Partial<Pick<Binding, "annotationAt">>>
>;

/** What a compile knows of the host. It knows names only: values come when a program is linked. */
export interface Environment {
  readonly limits: ParseLimits;
  readonly inputs: readonly string[];
  hasGlobal(name: string): boolean;
  globalNames(): Iterable<string>;
  /** The host's modules, and the names in each. */
  readonly hostModules: ReadonlyMap<string, ReadonlyMap<string, unknown>>;
  /** Finds a script to import. It is absent if the host gave no way to. */
  readonly resolve: ((specifier: string, importer: string) => Source | undefined) | undefined;
  /** Stands in for the parser, as an editor that keeps its trees needs. */
  readonly parse?: typeof parse | undefined;
  /** The earlier programs that can be imported by name. */
  readonly linkedModules?: ReadonlyMap<string, Linkable> | undefined;
  /** For a prompt: the names of earlier entries. Every top-level name is then exported in turn. */
  readonly prompt?: Linkable | undefined;
}

export interface Module {
  readonly parsed: Parsed;
  readonly analysis: Analysis;
  /** The import, in the first script, that led here. */
  readonly via: Span | undefined;
}

/** A script and all that it imports, parsed and resolved. */
export class ModuleGraph {
  /** Each comes after those that it imports, so the script itself is last. */
  readonly modules: Module[] = [];
  readonly errors: ScriptError[] = [];
  readonly inputs: ReadonlyMap<string, Binding>;
  private readonly size: SizeLimit;
  private readonly loaded = new Map<string, Module>();
  /** The names of the scripts that are being read, outermost first. */
  private readonly loading: string[] = [];
  private readonly globals = new Map<string, Binding>();

  constructor(
    source: Source,
    private readonly environment: Environment,
  ) {
    const inputs = new Map<string, Binding>();
    for (const name of environment.inputs) {
      inputs.set(name, Object.assign(new Binding(name, "input"), { slot: inputs.size }));
    }
    this.inputs = inputs;
    this.size = new SizeLimit(environment.limits.source);
    this.load(source, undefined);
  }

  private load(source: Source, via: Span | undefined): Module {
    const { environment } = this;
    const parsed = (environment.parse ?? parse)(source, environment.limits);
    const own = (name: string): Binding | undefined =>
      via ? undefined : (this.inputs.get(name) ?? linked(undefined, name, environment.prompt));
    const surroundings: Surroundings = {
      find: (name) => own(name) ?? this.global(name),
      names: () => [
        ...(via ? [] : [...this.inputs.keys(), ...(environment.prompt?.keys() ?? [])]),
        ...environment.globalNames(),
      ],
      module: (specifier, at) => this.import(analysis, specifier, at, via ?? at),
    };
    const analysis: Analysis = new Analysis(source, surroundings, this.size);
    this.loading.push(source.name);
    try {
      analysis.script(parsed.tree, !via && environment.prompt !== undefined);
    } catch (thrown) {
      if (!(thrown instanceof ScriptError)) throw thrown;
      analysis.errors.push(thrown);
    }
    this.loading.pop();

    const trustworthy = ({ origin }: ScriptError): boolean =>
      !parsed.damaged.some(
        ({ start, end }) => origin && start <= origin.start && origin.start <= end,
      );
    this.errors.push(
      ...[...parsed.errors, ...analysis.errors.filter(trustworthy)].sort(byPosition),
    );
    const module = { parsed, analysis, via };
    this.loaded.set(source.name, module);
    this.modules.push(module);
    return module;
  }

  private global(name: string): Binding | undefined {
    if (!this.globals.has(name) && this.environment.hasGlobal(name))
      this.globals.set(name, external(undefined, name));
    return this.globals.get(name);
  }

  private import(
    importer: Analysis,
    specifier: string,
    at: Span,
    via: Span,
  ): ReadonlyMap<string, Binding> | undefined {
    const { hostModules, linkedModules, resolve, limits } = this.environment;
    const names = hostModules.get(specifier);
    if (names) return new Map([...names.keys()].map((name) => [name, external(specifier, name)]));
    const earlier = linkedModules?.get(specifier);
    if (earlier)
      return new Map(
        [...earlier.keys()].map((name) => [name, linked(specifier, name, earlier) as Binding]),
      );

    let source: Source | undefined;
    try {
      source = resolve?.(specifier, importer.source.name);
    } catch (cause) {
      const origin = importer.source.span(at.start, at.end);
      const reason = `cannot load ${quote(specifier)}: ${cause instanceof Error ? cause.message : String(cause)}`;
      importer.errors.push(
        cause instanceof ScriptError && cause.origin
          ? cause
          : stackless("UnknownModule", reason, { origin, cause }),
      );
      return undefined;
    }
    if (!source) {
      const known = [...hostModules.keys(), ...(linkedModules?.keys() ?? [])];
      const advice =
        resolve || linkedModules
          ? undefined
          : 'the host can declare it with defineModule, or give the Runtime a "resolve"';
      importer.report(
        "UnknownModule",
        at,
        `there is no module ${quote(specifier)}`,
        didYouMean(specifier, known) ?? advice,
      );
    } else if (this.loading.includes(source.name)) {
      const cycle = [...this.loading.slice(this.loading.indexOf(source.name)), source.name].join(
        " -> ",
      );
      importer.report(
        "UnknownModule",
        at,
        `these scripts import each other: ${cycle}`,
        "move what they share into a script of its own",
      );
    } else if (this.loading.length >= limits.nesting) {
      importer.report(
        "TooLarge",
        at,
        `imports go more than ${limits.nesting} deep`,
        "raise limits.nesting",
      );
    } else return (this.loaded.get(source.name) ?? this.load(source, via)).analysis.exports;
    return undefined;
  }
}

function external(module: string | undefined, name: string): Binding {
  return Object.assign(new Binding(name, "external"), { external: { module, name } });
}

function linked(
  module: string | undefined,
  name: string,
  names: Linkable | undefined,
): Binding | undefined {
  const { writable, annotationAt } = names?.get(name) ?? {};
  if (writable === undefined) return undefined;
  const external = { module, name };
  return Object.assign(new Binding(name, "link"), { external, writable, annotationAt });
}
