import type { Guard } from "../linker/guard.js";
import type { Site } from "../linker/site.js";
import type { Bindings } from "./bindings.js";
import type { Fact, Facts } from "./facts.js";

/** A test in generated code: an expression, or its result if that is known already. */
export type Test = string | boolean;

export function all(...tests: Test[]): Test {
  const open = tests.filter((test) => test !== true);
  return open.includes(false) ? false : open.length === 0 || open.join("&&");
}

export function any(...tests: Test[]): Test {
  const open = tests.filter((test) => test !== false);
  return open.includes(true) || (open.length > 0 && `(${open.join("||")})`);
}

/** A fast path: if the test holds, the statement does all that the instruction must. */
export type Path = readonly [test: Test, statement: string];

/** One instruction's operands as JavaScript, and the tests that can be made of them. */
export class Operands {
  constructor(
    readonly site: Site,
    readonly bindings: Bindings,
    private readonly facts: Facts,
  ) {}

  get out(): string {
    return `r${this.site.out}`;
  }

  get x(): string {
    return this.text(this.site.x);
  }

  get y(): string {
    return this.text(this.site.y);
  }

  get list(): string[] {
    return this.site.list.map((operand) => this.text(operand));
  }

  /** Notes where the function is, for the `catch` that gives an error its span. */
  get here(): string {
    return `p=${this.bind(this.site)}`;
  }

  /** The instruction's full meaning. */
  get slow(): string {
    const { x, y, z, w, inputs, list } = this.site;
    const args = [x, y, z, w].slice(0, inputs).map((operand) => this.text(operand));
    return `(${this.here}).run(${[...args, ...(this.site.hasList ? [`[${list.map((operand) => this.text(operand))}]`] : [])]})`;
  }

  bind(value: unknown): string {
    return this.bindings.of(value);
  }

  /** The value of an operand that is a constant. */
  constant(operand: number): unknown {
    return operand < 0 ? this.site.code.executable.constants[~operand] : undefined;
  }

  text(operand: number): string {
    return operand < 0 ? this.bind(this.constant(operand)) : `r${operand}`;
  }

  is(operand: number, fact: Fact): Test {
    const known = this.facts.of(this.site, operand);
    return known ? known === fact : `typeof r${operand}==="${fact}"`;
  }

  /** Whether it is not one of the primitives that have a Fact. */
  mayBeObject(operand: number): boolean {
    return (this.facts.of(this.site, operand) ?? "other") === "other";
  }

  /** Whether it is a direct instance of the class that `name` stands for. */
  isA(operand: number, name: string): Test {
    return this.mayBeObject(operand) && `${this.text(operand)}?.constructor===${name}`;
  }

  passes(operand: number, guard: Guard): Test {
    if (guard.kind === "same" && operand < 0) return this.constant(operand) === guard.of;
    if (guard.kind === "any") return true;
    if (guard.kind !== "int" && guard.of === undefined) return this.is(operand, guard.kind as Fact);
    return (
      (guard.kind === "int" || this.mayBeObject(operand)) &&
      this.guardText(this.text(operand), guard)
    );
  }

  guardText(text: string, { kind, of }: Guard): string {
    if (kind === "int") return `isInt(${text})`;
    if (of === undefined) return `typeof ${text}==="${kind}"`;
    return `${text}${kind === "class" ? "?.constructor" : kind === "shape" ? "?.$shape" : ""}===${this.bind(of)}`;
  }

  /** The first path whose test holds, and failing all, `otherwise`. */
  choose(paths: readonly Path[], otherwise: string): string {
    let code = "";
    for (const [test, statement] of paths) {
      if (test === true) return `${code}{${statement}}`;
      if (test !== false) code += `if(${test}){${statement}}else `;
    }
    return code + otherwise;
  }

  /** Gives `out` the value of the first path whose test holds, and failing all, the slow path's. */
  compute(
    paths: readonly (readonly [Test, expression: string])[],
    more: readonly Path[] = [],
  ): string {
    return this.choose(
      [...paths.map(([test, value]): Path => [test, `${this.out}=${value};`]), ...more],
      `${this.out}=${this.slow};`,
    );
  }
}
