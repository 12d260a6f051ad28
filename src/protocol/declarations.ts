import { isWord, KEYWORDS } from "../source/names.js";
import { callerOf, Origin } from "../source/source.js";
import { didYouMean, quote } from "../source/wording.js";
import { anyValue, Crossing, type Given, type Hint, type HintLike, type TakenAll } from "./hint.js";
import { type Meta, NativeOverload, type NativeTerms } from "./overload.js";
import { running } from "./session.js";
import { toParams, toSingle } from "./t.js";

/** Something that a host gives to scripts, through a Runtime's `use` or a module. */
export class Declaration {
  readonly name: string;
  /** @internal */
  readonly declaredAt: () => Origin;

  /** @internal `definer` is the function that the host called. A built-in type has none. */
  constructor(name: string, definer: { readonly name: string } | undefined) {
    this.name = name;
    this.declaredAt = definer ? callerOf(definer) : Origin.here;
  }

  /** Where in the host's code it was made. */
  get origin(): Origin {
    return this.declaredAt();
  }
}

/** @internal */
export class FunctionDeclaration extends Declaration {
  constructor(
    name: string,
    definer: { readonly name: string },
    readonly overload: NativeOverload,
    /** For an effect, the hint of its answer. */
    readonly answer?: Hint,
  ) {
    super(name, definer);
  }
}

/** @internal */
export class ConstantDeclaration extends Declaration {
  constructor(
    name: string,
    readonly value: unknown,
    readonly doc: string | undefined,
  ) {
    super(name, defineConstant);
  }
}

/** @internal */
export class ModuleDeclaration extends Declaration {
  constructor(
    name: string,
    readonly declarations: readonly Declaration[],
  ) {
    super(name, defineModule);
  }
}

/** @internal Refuses a name that no script could write. A member's name may be a keyword. */
export function checkName(name: unknown, where: string, member = false): string {
  if (typeof name !== "string") throw new TypeError(`${where}: the name must be a string`);
  const valid = isWord(name);
  if (valid && (member || !KEYWORDS.has(name))) return name;
  throw new TypeError(
    `${where}: ${quote(name)} is ${valid ? "a keyword" : "not a name that a script can write"}`,
  );
}

/** @internal Refuses the first key that is not known. */
export function checkKeys(
  keys: readonly string[],
  known: readonly string[],
  complaint: string,
): void {
  const stray = keys.find((key) => !known.includes(key));
  if (stray === undefined) return;
  const help = didYouMean(stray, known) ?? `use ${known.join(", ")}`;
  throw new TypeError(`${complaint} ${quote(stray)}; ${help}`);
}

const META_KEYS = ["doc", "names", "fuel", "borrowed"];

/** @internal */
export function checkMeta(meta: unknown, where: string): Meta {
  if (meta === undefined) return {};
  if (typeof meta !== "object" || meta === null) {
    throw new TypeError(`${where}: the last argument must be an object, such as { doc: "…" }`);
  }
  checkKeys(Object.keys(meta), META_KEYS, `${where}: there is no option`);
  const { doc = "", names = [], fuel } = meta as Meta;
  if (typeof doc !== "string") throw new TypeError(`${where}: doc must be a string`);
  if (!Array.isArray(names) || names.some((name) => typeof name !== "string"))
    throw new TypeError(`${where}: names must be a list of strings`);
  if (
    fuel !== undefined &&
    typeof fuel !== "function" &&
    !(typeof fuel === "number" && fuel >= 0)
  ) {
    throw new TypeError(`${where}: fuel must be a function, or a number that is 0 or more`);
  }
  return meta;
}

/** @internal */
export function checkCallback(run: unknown, where: string): (...args: unknown[]) => unknown {
  if (typeof run === "function") return run as () => unknown;
  throw new TypeError(
    `${where}: expected a function to run, but got ${run === null ? "null" : typeof run}`,
  );
}

/** @internal Checks what the host wrote for one overload. */
export function overloadOf(
  terms: NativeTerms,
  params: unknown,
  returns: unknown,
  run: unknown,
  meta: unknown,
): NativeOverload {
  const { title } = terms;
  const hints = toParams(params, title);
  const result = toSingle(returns, `${title}: the result`);
  const callback = checkCallback(run, title);
  const checked = checkMeta(meta, title);
  const own = checked.borrowed ? { ...terms, crossing: Crossing.Borrowed } : terms;
  return new NativeOverload(hints, result, callback, checked, own);
}

/** Declares a function. The types of `run`'s parameters and result follow from the hints. */
export function defineFunction<const P extends readonly HintLike[], R extends HintLike>(
  name: string,
  params: P,
  returns: R,
  run: NoInfer<(...args: TakenAll<P>) => Given<R>>,
  meta?: Meta<TakenAll<P>>,
): Declaration {
  const terms = {
    title: checkName(name, "defineFunction"),
    crossing: Crossing.Owned,
    takesSelf: false,
  };
  return new FunctionDeclaration(
    name,
    defineFunction,
    overloadOf(terms, params, returns, run, meta),
  );
}

/** Declares a call that the host answers later, through `instance.answer`. */
export function defineEffect<const P extends readonly HintLike[]>(
  name: string,
  params: P,
  returns: HintLike,
  meta?: Meta<TakenAll<P>>,
): Declaration {
  const terms = {
    title: checkName(name, "defineEffect"),
    crossing: Crossing.Owned,
    takesSelf: false,
  };
  const answer = toSingle(returns, `${name}: the result`);
  const checked = checkMeta(meta, name);
  const request = (...args: unknown[]): unknown => running.session.tasks.request(declaration, args);
  // Any `fuel` keeps a call off the fast paths, which would not tell the task its origin.
  const overload = overloadOf(terms, params, anyValue, request, {
    ...checked,
    fuel: checked.fuel ?? 0,
  });
  const declaration: FunctionDeclaration = new FunctionDeclaration(
    name,
    defineEffect,
    overload,
    answer,
  );
  return declaration;
}

/** Declares a value. Scripts cannot change it. */
export function defineConstant(
  name: string,
  value: unknown,
  meta?: Pick<Meta, "doc">,
): Declaration {
  if (value instanceof Promise) {
    throw new TypeError(
      `${name}: a Promise cannot be a constant; declare a function that returns it`,
    );
  }
  return new ConstantDeclaration(
    checkName(name, "defineConstant"),
    value,
    checkMeta(meta, name).doc,
  );
}

/** Groups declarations under a name, from which scripts import them. */
export function defineModule(name: string, declarations: readonly Declaration[]): Declaration {
  if (typeof name !== "string" || name === "")
    throw new TypeError("defineModule: the name must be a string");
  const list = checkDeclarations(declarations, `module ${quote(name)}`);
  if (list.some((each) => each instanceof ModuleDeclaration)) {
    throw new TypeError(`module ${quote(name)} cannot hold another module`);
  }
  const seen = new Map<string, Declaration>();
  for (const each of list) {
    const other = seen.get(each.name);
    if (other && other !== each) throw clash(each, `at ${other.origin}`);
    seen.set(each.name, each);
  }
  return new ModuleDeclaration(name, list);
}

/** @internal */
export function checkDeclarations(list: unknown, where: string): Declaration[] {
  if (!Array.isArray(list)) throw new TypeError(`${where} takes a list of declarations`);
  const stray = list.findIndex((each) => !(each instanceof Declaration));
  if (stray < 0) return [...new Set<Declaration>(list)];
  throw new TypeError(
    `${where}: item ${stray + 1} is not a declaration; make one with defineType, defineFunction or defineConstant`,
  );
}

/** @internal */
export function clash({ name, origin }: Declaration, other: string): TypeError {
  return new TypeError(`${quote(name)} is declared twice: ${other}, and at ${origin}`);
}
