import { constructorsOf } from "../../compiler/declarations.js";
import { Layout, type MemberOutline, ScriptType } from "../../protocol/script-type.js";
import type {
  Block,
  FunctionNode,
  Name,
  Parameter,
  Statement,
  TypeDeclaration,
} from "../../syntax/tree.js";
import { declarationOf, isFunctionDeclaration, namesIn, requiredCount } from "../../syntax/walk.js";
import { isBuiltin } from "../types/catalogue.js";
import type { Param, Signature } from "../types/signature.js";
import { across, guess, only, type Type, UNKNOWN, union } from "../types/type.js";
import { type Context, newFrame } from "./context.js";
import { Flow } from "./flow.js";
import { bindPattern } from "./patterns.js";

/** Functions, structs and enums. */

/** A chain of functions that each call the next may be longer than the engine's stack is deep. */
const MOST_DEMANDS = 24;

export function isHoisted(node: Statement): boolean {
  const { kind } = node;
  return kind === "Struct" || kind === "Enum" || kind === "Import" || isFunctionDeclaration(node);
}

/**
 * Declares a block's functions and types. A body is walked when a call first needs its result. What
 * this gives walks the others, at the block's end, when the variables that they use are known.
 */
export function hoist(c: Context, { body }: Block): () => void {
  const routines: Routine[] = [];
  const defaults: (() => void)[] = [];
  for (const statement of body) {
    const node = declarationOf(statement);
    if (isFunctionDeclaration(node)) {
      const routine = new Routine(c, node, node.name.name);
      routines.push(routine);
      c.facts.regions.of(node).escapes ||= node.async;
      declare(c, node.name, c.catalogue.builtin("Function", { signatures: [routine] }));
    } else if (node.kind === "Struct" || node.kind === "Enum") {
      defaults.push(declareType(c, node, routines));
    } else if (node.kind === "Let" && c.restless.size > 0) {
      // A loop may be being walked again, and a closure above the `let` must not see the old type.
      for (const name of namesIn(node.pattern)) declare(c, name, UNKNOWN);
    }
  }
  return () => {
    for (const walk of defaults) walk();
    for (const routine of routines) routine.walk();
  };
}

function declare(c: Context, name: Name, type: Type): void {
  const binding = c.bindingOf(name);
  if (binding) c.facts.variables.set(binding, type);
  else c.facts.types.set(name, type);
}

/** What is known of a function from the place where it is written. */
export interface Setting {
  /** The name of the variable that it is written for. */
  readonly name?: string;
  /** What it will be called with, as the callback of a built-in or of the host. */
  readonly args?: readonly Type[];
  /** Whether only the call that it is an argument of can run it. */
  readonly inPlace?: boolean;
}

export function closure(c: Context, node: FunctionNode, setting: Setting = {}): Type {
  const routine = new Routine(c, node, setting.name ?? "anonymous");
  const region = c.facts.regions.of(node);
  c.frame.region.runs.add(region);
  region.escapes ||= !setting.inPlace || node.async;
  routine.walk(new Flow(c.flow), setting.args);
  return c.catalogue.builtin("Function", { signatures: [routine] });
}

function paramsOf(c: Context, params: readonly Parameter[]): Param[] {
  return params.map(({ pattern, annotation, fallback, rest }) => ({
    name: pattern.kind === "Name" ? pattern.name : "_",
    optional: fallback !== undefined,
    rest,
    annotation: annotation && c.annotated(annotation),
  }));
}

function bindParameters(
  c: Context,
  nodes: readonly Parameter[],
  params: readonly Param[],
  args: readonly Type[] = [],
): void {
  for (const [i, { pattern, fallback, rest }] of nodes.entries()) {
    const annotation = params[i]?.annotation;
    let type = rest ? c.catalogue.builtin("Array") : (args[i] ?? UNKNOWN);
    if (fallback) {
      c.flow.perhaps(() => {
        type = guess(union(type, c.conform(c.infer(fallback), annotation, fallback)));
      });
    }
    bindPattern(c, pattern, annotation?.type ?? type);
  }
}

/** A script's function, method or operator. */
class Routine implements Signature {
  readonly fewest: number;
  readonly most: number;

  private resolved: Param[] | undefined;
  /** Unknown while the body is being walked, which is what a recursive call sees. */
  private inferred: Type | undefined;

  constructor(
    private readonly c: Context,
    private readonly node: FunctionNode,
    readonly name: string,
    private readonly self?: Type,
  ) {
    this.fewest = requiredCount(node.params);
    this.most = node.params.at(-1)?.rest ? Number.POSITIVE_INFINITY : node.params.length;
  }

  /** Resolved late, since an annotation may name a type that is declared further on. */
  get params(): readonly Param[] {
    this.resolved ??= paramsOf(this.c, this.node.params);
    return this.resolved;
  }

  result(): Type {
    const { c, node } = this;
    if (!node.returns && c.demands < MOST_DEMANDS) this.walk();
    const type = node.returns ? c.annotated(node.returns).type : (this.inferred ?? UNKNOWN);
    if (!node.async) return type;
    const item = across(type, (each) => (isBuiltin(each.traits, "Task") ? UNKNOWN : only(each)));
    return c.catalogue.builtin("Task", { item });
  }

  walk(flow = new Flow(), args?: readonly Type[]): void {
    if (this.inferred) return;
    const { c, node } = this;
    this.inferred = UNKNOWN;
    const returns = node.returns && c.annotated(node.returns);
    const frame = newFrame(flow, c.facts.regions.of(node), returns);
    const self = c.module.analysis.functions.get(node)?.self;
    if (self) c.facts.variables.set(self, this.self ?? UNKNOWN);
    c.demands++;
    this.inferred = c.within(frame, () => {
      bindParameters(c, node.params, this.params, args);
      const last = c.infer(node.body, true);
      return flow.dead ? frame.returned : union(frame.returned, last);
    });
    c.demands--;
  }
}

function outlineOf(
  role: MemberOutline["role"],
  name: string,
  params: readonly Parameter[] | undefined,
): MemberOutline {
  const fixed = params?.filter(({ rest }) => !rest) ?? [];
  return {
    role,
    name,
    annotated: false,
    bare: !params,
    params: fixed.map(({ pattern }) => (pattern.kind === "Name" ? pattern.name : "_")),
    required: requiredCount(fixed),
    hasRest: fixed.length < (params?.length ?? 0),
  };
}

/** One for each declaration, however often a loop around it is walked. */
function prototypeOf(c: Context, node: TypeDeclaration): ScriptType {
  const { prototypes } = c.facts;
  const known = prototypes.get(node);
  if (known) return known;
  const { name, start, end } = node.name;
  const outlines = [
    ...[...constructorsOf(node)].map(([key, { fields }]) => outlineOf("constructor", key, fields)),
    ...functionsOf(node).map(({ form, name, params }) =>
      outlineOf(form as MemberOutline["role"], name?.name ?? "", params),
    ),
  ];
  const kind = node.kind === "Struct" ? "struct" : "enum";
  const origin = () => c.module.parsed.source.span(start, end);
  const prototype = new ScriptType(new Layout(name, name, kind, outlines, origin), []);
  prototypes.set(node, prototype);
  return prototype;
}

const functionsOf = ({ members }: TypeDeclaration): FunctionNode[] =>
  members.filter((member) => member.kind === "Function");

/** Adds its functions to `routines`, and gives what walks the defaults of its fields. */
function declareType(c: Context, node: TypeDeclaration, routines: Routine[]): () => void {
  const { regions } = c.facts;
  const prototype = prototypeOf(c, node);
  const { traits, name } = prototype;
  const makers = [...constructorsOf(node)];
  const signatures: Signature[] = makers.map(([variant, { fields = [] }]) => {
    let params: Param[] | undefined;
    return {
      name: variant ? `${name}.${variant}` : name,
      get params() {
        params ??= paramsOf(c, fields);
        return params;
      },
      fewest: requiredCount(fields),
      most: fields.length,
      result(args) {
        const made = this.params.map(({ name = "" }, i) => [name, args[i] ?? UNKNOWN] as const);
        return only({ traits, variant: variant || undefined, fields: new Map(made) });
      },
    };
  });
  for (const member of functionsOf(node)) {
    const routine = new Routine(c, member, `${name}.${member.name?.name}`, only({ traits }));
    regions.of(member).escapes = true;
    signatures.push(routine);
    declare(c, member.name as Name, c.catalogue.builtin("Function", { signatures: [routine] }));
    routines.push(routine);
  }
  for (const [i, [, { key, fields }]] of makers.entries()) {
    const maker = c.catalogue.builtin("Function", { signatures: signatures.slice(i, i + 1) });
    if (key.kind === "Variant") declare(c, key.name, fields ? maker : only({ traits }));
  }
  const signature = (index: number): Signature => signatures[index] as Signature;
  const constructors = makers.map(([variant], i) => ({ variant, signature: signature(i) }));
  const { source } = c.module.parsed;
  c.universe.declared.set(traits, { node, source, prototype, constructors, signature });
  declare(c, node.name, c.catalogue.builtin("Type", { denotes: prototype }));
  return () => {
    regions.of(node).escapes = true;
    for (const [i, [, { fields = [] }]] of makers.entries()) {
      const frame = newFrame(new Flow(), regions.of(node));
      c.within(frame, () => bindParameters(c, fields, signature(i).params));
    }
  };
}
