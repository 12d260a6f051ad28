import { signatureOf } from "../bytecode/opcodes.js";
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
  /** Whether a miss starts the call again, so that no path may do anything that can be seen. */
  readonly speculative: boolean = false;

  constructor(
    readonly site: Site,
    readonly bindings: Bindings,
    private readonly facts: Facts,
    private readonly goto: (target: number) => string,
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

  /** The statement for when no fast path applies: the instruction's full meaning. */
  get otherwise(): string {
    const { op, x, y, z, w, inputs, hasList } = this.site;
    const args = [x, y, z, w].slice(0, inputs).map((operand) => this.text(operand));
    const run = `(${this.here}).run(${hasList ? [...args, `[${this.list}]`] : args})`;
    const { jumps, out } = signatureOf(op);
    if (!jumps) return out < 0 ? `${run};` : `${this.out}=${run};`;
    return `{if((t=${run})===undefined)${this.jump}${out < 0 ? "" : `${this.out}=t;`}}`;
  }

  /** The statement that takes the instruction's jump. */
  get jump(): string {
    return this.goto(this.site.target.pc);
  }

  /** Precedes a statement that may throw. */
  get mark(): string {
    return `${this.here};`;
  }

  charge(fuel: number): string {
    return `if((meter.fuel-=${fuel})<0){${this.mark}refill();}`;
  }

  pay(bytes: number): string {
    return `if(meter.bytes>=${bytes})meter.bytes-=${bytes};else{${this.mark}allocate(${bytes});}`;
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
    const known = this.facts.of(this.site, operand);
    return known === undefined || known === "other" || known === "Fields";
  }

  /** Whether it is a direct instance of the class that `name` stands for. */
  isA(operand: number, name: string): Test {
    if (this.facts.of(this.site, operand) === "Fields") return name === "Fields";
    return this.mayBeObject(operand) && this.having(operand, `constructor===${name}`);
  }

  /** A test of a member. It is not written with `?.`, after which engines forget what they knew. */
  having(operand: number, test: string): Test {
    const text = this.text(operand);
    return this.facts.of(this.site, operand) === "Fields"
      ? `${text}.${test}`
      : `${text}!==null&&${text}.${test}`;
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

  guardText(text: string, guard: Guard): string {
    const { kind, of } = guard;
    if (kind === "int") return `isInt(${text})`;
    if (of === undefined) return `typeof ${text}==="${kind}"`;
    if (kind === "same") return `${text}===${this.bind(of)}`;
    // A host's result may be `undefined` too.
    const test = `${text}${text === "t" ? "!=" : "!=="}null&&${text}.${kind === "class" ? "constructor" : "$shape"}===${this.bind(of)}`;
    if (guard.kind !== "class" || !guard.copyable) return test;
    return `${test}&&prototypeOf(${text})===${this.bind(guard.of.prototype)}`;
  }

  /** The first path whose test holds, and failing all, the slow one. */
  choose(paths: readonly Path[]): string {
    let code = "";
    for (const [test, statement] of paths) {
      if (test === true) return `${code}{${statement}}`;
      if (test !== false) code += `if(${test}){${statement}}else `;
    }
    return code + this.otherwise;
  }

  /** Gives `out` the value of the first path whose test holds, and failing all, the slow path's. */
  compute(
    paths: readonly (readonly [Test, expression: string])[],
    more: readonly Path[] = [],
  ): string {
    return this.choose([
      ...paths.map(([test, value]): Path => [test, `${this.out}=${value};`]),
      ...more,
    ]);
  }
}

/** Whether a place holds a value, which is then in `t`. Comparing with `undefined` would box a float. */
export const holds = (place: string): string => `typeof(t=${place})!=="undefined"`;
