import { library } from "../../prototypes/index.js";
import type { ProgramData } from "../bytecode/chunk.js";
import { Program } from "../bytecode/program.js";
import { type Generated, generateProgram } from "../codegen/generator.js";
import { compile } from "../compiler/compile.js";
import type { Environment } from "../compiler/modules.js";
import { adopt, anything } from "../protocol/boundary.js";
import { Cell } from "../protocol/cell.js";
import { checkDeclarations, type Declaration } from "../protocol/declarations.js";
import type { Hint, HintLike, Taken } from "../protocol/hint.js";
import type { Prototype } from "../protocol/prototype.js";
import { Realm } from "../protocol/realm.js";
import type { Leak } from "../protocol/resources.js";
import type { GivenFields } from "../protocol/t.js";
import { type Origin, Source } from "../source/source.js";
import { DEFAULT_LIMITS, type Limits, withLimits } from "../values/limits.js";
import { checkedHint, checkListed, inputHints } from "./inputs.js";
import { Machine } from "./machine.js";
import { COMPILE_OPTIONS, checkOptions, RUNTIME_OPTIONS } from "./options.js";
import {
  type Contract,
  type Host,
  type RunAsyncOptions,
  type RunOptions,
  Script,
} from "./script.js";
import { type Resolution, scriptCache } from "./script-cache.js";
import { install, type Patience, type Tier, Tiers } from "./tiers.js";

/** What a Runtime's scripts can use, and how they run. Each has a default. */
export interface RuntimeOptions {
  /** Types, functions, effects and constants become globals, and modules become importable. */
  readonly use?: readonly Declaration[] | undefined;
  readonly tier?: Tier | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** Gets each line that a script prints. By default, `console.log`. */
  readonly print?: ((line: string) => void) | undefined;
  /** Finds the script that an `import` names. Scripts with one `name` are one module. */
  readonly resolve?:
    | ((
        specifier: string,
        importerName: string,
      ) => { readonly name: string; readonly text: string } | undefined)
    | undefined;
  /** Is told of each resource that a script left open. By default, it warns. */
  readonly onLeak?: ((leak: Leak) => void) | undefined;
  /** Where `Math.random` starts in each instance. By default, anywhere. */
  readonly seed?: number | undefined;
  /** How many scripts `eval` keeps compiled. By default, 500. */
  readonly cache?: number | undefined;
}

/** A list of names, or a record of hints. */
export type InputSpec = readonly string[] | Readonly<Record<string, HintLike>>;

/** What `run` takes for the inputs that were declared. */
export type InputsOf<I> = string[] extends I
  ? object
  : I extends readonly (infer Name extends string)[]
    ? { readonly [K in Name]: unknown }
    : I extends Readonly<Record<string, HintLike>>
      ? GivenFields<I>
      : never;

/** How one script is compiled. The types of its inputs and result follow from the hints. */
export interface CompileOptions<I extends InputSpec = InputSpec, R extends HintLike = HintLike> {
  /** What errors call the script. */
  readonly name?: string | undefined;
  readonly inputs?: I | undefined;
  /** The hint for its result. */
  readonly returns?: R | undefined;
  /** On by default. Results and fuel are the same either way. */
  readonly optimize?: boolean | undefined;
}

function warnOfLeak({ type, origin }: Leak): void {
  console.warn(`protocell: a ${type.name} from ${origin} was never closed`);
}

/** A set of declarations and limits, under which scripts are compiled and run. */
export class Runtime {
  /** @internal */
  readonly host: Host;
  readonly #resolve: RuntimeOptions["resolve"];
  readonly #cacheSize: number;
  #cache: ReturnType<typeof scriptCache> | undefined;

  constructor(options?: RuntimeOptions);
  /** @internal Tests lower the `patience`, so that small scripts change tier part way. */
  constructor(options: RuntimeOptions, patience: Patience | undefined);
  constructor(options: RuntimeOptions = {}, patience?: Patience) {
    checkOptions(options, RUNTIME_OPTIONS);
    const {
      use = [],
      tier = "auto",
      limits,
      print = (line) => console.log(line),
      onLeak = warnOfLeak,
      seed,
    } = options;
    this.host = {
      realm: new Realm(library, checkDeclarations(use, '"use"')),
      print,
      limits: withLimits(DEFAULT_LIMITS, limits),
      seed,
      onLeak,
      tiers: new Tiers(tier, patience),
    };
    this.#resolve = options.resolve;
    this.#cacheSize = options.cache ?? 500;
  }

  /** Compiles a script. A fault is thrown as a `ScriptError`, whose `diagnostics` lists them all. */
  compile<const I extends InputSpec = string[], R extends HintLike = Hint>(
    text: string | Source,
    options: CompileOptions<I, R> = {},
  ): Script<InputsOf<I>, Taken<R>> {
    checkOptions(options, COMPILE_OPTIONS);
    return this.#compile(text, options, []) as Script<InputsOf<I>, Taken<R>>;
  }

  /** Compiles through the cache, and runs. */
  eval(text: string, inputs?: object, options?: RunOptions): unknown {
    return this.#cached(text, inputs).run(inputs, options);
  }

  /** As `eval`, but through any waits for the host's Promises. */
  async evalAsync(text: string, inputs?: object, options?: RunAsyncOptions): Promise<unknown> {
    return this.#cached(text, inputs).runAsync(inputs, options);
  }

  /** The built-in or registered type with this identifier, such as `Number` or `geometry.Vec2`. */
  type(identifier: string): Prototype | undefined {
    return this.host.realm.type(identifier);
  }

  /** A Cell for a host's value, on which operators can be used with no script. */
  cell(value: unknown, origin?: Origin): Cell {
    if (value instanceof Cell) return origin ? value.at(origin) : value;
    const machine = new Machine(this.host, this.host.limits);
    return new Cell(
      machine,
      machine.enter(() => adopt(value)),
      origin,
    );
  }

  /** @internal A script that is like `script`, but prints somewhere else. */
  printingTo(print: (line: string) => void, { program, contract }: Script): Script {
    return new Script({ ...this.host, print }, program, contract);
  }

  /** @internal A Runtime with further declarations and other settings, and with no `resolve`. */
  derive(use: readonly Declaration[], settings: Partial<Host>): Runtime {
    const realm = new Realm(library, use, this.host.realm);
    return Object.assign(new Runtime(), { host: { ...this.host, ...settings, realm } });
  }

  /**
   * @internal The one call that a module from `emitModule` makes, so that it needs no import.
   * `supply` gives the functions for the code that would be generated here. Modules outlive
   * releases: if what this takes must change, give it another name.
   */
  linkEmitted(
    data: ProgramData,
    options: Pick<CompileOptions, "inputs" | "returns">,
    supply: (generated: Generated) => unknown[] | undefined,
  ): Script {
    const sources = data.sources.map((source) => new Source(source.text, source));
    const host = { ...this.host, tiers: new Tiers("interpreted") };
    const contract = this.contract(options);
    checkListed(data, contract.inputs);
    return new Script(host, new Program({ ...data, sources }), contract, (linked) => {
      const generated = generateProgram(linked, { lasting: true });
      const functions = supply(generated);
      if (functions) install(linked, generated.codes, functions);
    });
  }

  /** @internal The hints that `inputs` and `returns` stand for. */
  contract({ inputs, returns }: Pick<CompileOptions, "inputs" | "returns">): Contract {
    const { realm } = this.host;
    return {
      inputs: inputHints(inputs, realm),
      returns: returns === undefined ? anything : checkedHint(returns, '"returns"', realm),
    };
  }

  /** @internal What a compile may know. Each script that it imports is added to `resolutions`. */
  environment(inputs: readonly string[], resolutions: Resolution[] = []): Environment {
    const { realm, limits } = this.host;
    const resolve = (specifier: string, importer: string): Source | undefined => {
      const found = this.#resolve?.(specifier, importer) ?? undefined;
      if (found === undefined) return undefined;
      const { name, text } = found;
      if (typeof name !== "string" || typeof text !== "string")
        throw new TypeError("resolve must give { name, text } at once, or undefined");
      resolutions.push({ specifier, importer, name, text });
      return found instanceof Source ? found : new Source(text, { name });
    };
    return {
      limits,
      inputs,
      hasGlobal: (name) => realm.global(name) !== undefined,
      globalNames: () => realm.globalNames(),
      hostModules: realm.modules,
      resolve: this.#resolve && resolve,
    };
  }

  #compile(text: string | Source, options: CompileOptions, resolutions: Resolution[]): Script {
    const { name, optimize = true } = options;
    let source = text instanceof Source ? text : new Source(text, { name });
    if (name !== undefined && name !== source.name)
      source = new Source(source.text, { ...source, name });
    const contract = this.contract(options);
    const program = new Program(
      compile(source, this.environment([...contract.inputs.keys()], resolutions)),
    );
    return new Script(this.host, optimize ? program.optimize() : program, contract);
  }

  #cached(text: string, given: object | undefined): Script {
    const inputs = Object.keys(given ?? {});
    if (this.#cacheSize === 0 || typeof text !== "string")
      return this.#compile(text, { inputs }, []);
    this.#cache ??= scriptCache(this.#cacheSize);
    const key = JSON.stringify(inputs) + text;
    const cached = this.#cache.get(key);
    if (cached?.resolutions.every((resolution) => this.#stillResolves(resolution)))
      return cached.script;
    const resolutions: Resolution[] = [];
    const script = this.#compile(text, { inputs }, resolutions);
    this.#cache.set(key, { script, resolutions });
    return script;
  }

  #stillResolves({ specifier, importer, name, text }: Resolution): boolean {
    try {
      const found = this.#resolve?.(specifier, importer);
      return found?.name === name && found.text === text;
    } catch {
      return false; // Compiling again will report it, at the import.
    }
  }
}
