import { signatureOf } from "../bytecode/opcodes.js";
import type { Code } from "../linker/code.js";
import type { Guard } from "../linker/guard.js";
import { Seen } from "../linker/seen.js";
import { MOST_CALLEES, type Site } from "../linker/site.js";
import type { Activation } from "./activation.js";
import type { Fact, Facts } from "./facts.js";
import { mayGiveNumber } from "./idioms.js";
import type { Spot } from "./nested-site.js";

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

/** A call of a function whose code is known, with arguments that it is known to take. */
export interface Invocation {
  readonly code: Code;
  readonly closure: string;
  readonly args: readonly string[];
  /** The variable for the result. */
  readonly out: string;
  /** Whether the first argument is sure to be a struct or a variant. */
  readonly onFields?: boolean;
  /** Where the call is made, if that is not simply the instruction. */
  readonly spot?: Spot;
}

/** What the function around an instruction settles. */
export interface Surround {
  readonly activation: Activation;
  readonly facts: Facts;
  /** Whether the code can be generated again, so that it is worth its learning more. */
  readonly learns: boolean;
  /** The statement that goes to an instruction. */
  goto(target: number): string;
  /** The statement for a `Return` or an `Await`. */
  leave(o: Operands): string;
  invoke(o: Operands, invocation: Invocation): string;
}

/** One instruction's operands as JavaScript, and the tests that can be made of them. */
export class Operands {
  readonly activation: Activation;
  private readonly facts: Facts;

  constructor(
    readonly site: Site,
    private readonly surround: Surround,
  ) {
    this.activation = surround.activation;
    this.facts = surround.facts;
  }

  get out(): string {
    return this.activation.register(this.site.out);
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

  get spot(): Spot {
    return this.activation.spot(this.site);
  }

  /** The statement for when no fast path applies: the instruction's full meaning. */
  get otherwise(): string {
    const { op, x, y, z, w, inputs, hasList } = this.site;
    const args = [x, y, z, w].slice(0, inputs).map((operand) => this.text(operand));
    const run = `p.run(${hasList ? [...args, `[${this.list}]`] : args});`;
    const { jumps, out } = signatureOf(op);
    if (!jumps) return `{${this.metered(out < 0 ? run : `${this.out}=${run}`)}}`;
    return `{${this.metered(`t=${run}`)}if(t===undefined)${this.jump}${out < 0 ? "" : `${this.out}=t;`}}`;
  }

  /** The statement that takes the instruction's jump. */
  get jump(): string {
    return this.surround.goto(this.site.target.pc);
  }

  get leave(): string {
    return this.surround.leave(this);
  }

  invoke(invocation: Invocation): string {
    return this.surround.invoke(this, invocation);
  }

  /** Tells the site of a closure that it has no path of its own for, unless it has met too many. */
  learning(closure: string): string {
    const learns = this.surround.learns && this.site.callees.length <= MOST_CALLEES;
    return learns ? `${this.bind(this.site)}.met(${closure});` : "";
  }

  /** Surrounds a statement that may throw, or use the meter. */
  metered(statement: string, spot = this.spot): string {
    const { store, load } = this.activation.unit.tally;
    return `p=${this.bind(spot)};${store}${statement}${load}`;
  }

  /** Surrounds a statement that may also come to call a script's function. */
  calling(statement: string, spot = this.spot): string {
    const { level } = this.activation;
    return this.metered(
      level === 0 ? statement : `meter.depth=d-${level};${statement}meter.depth=d;`,
      spot,
    );
  }

  /** Pays for a stretch of code, as a `Charge` does. */
  charge(fuel: number): string {
    const counter = this.activation.unit.tally.fuel;
    return `if((${counter}=${counter}-${fuel}|0)<0){${this.metered("refill();")}}`;
  }

  /** Pays for work, as `spend` does. */
  spend(fuel: number | string): string {
    return this.take(this.activation.unit.tally.fuel, fuel, "spend");
  }

  /** Pays for memory, as `allocate` does. */
  pay(bytes: number | string): string {
    return this.take("meter.bytes", bytes, "allocate");
  }

  private take(counter: string, amount: number | string, slowly: string): string {
    return `if(${counter}>=${amount})${counter}=${counter}-(${amount})|0;else{${this.metered(`${slowly}(${amount});`)}}`;
  }

  bind(value: unknown): string {
    return this.activation.unit.bindings.of(value);
  }

  /** The value of an operand that is a constant. */
  constant(operand: number): unknown {
    return operand < 0 ? this.site.code.executable.constants[~operand] : undefined;
  }

  text(operand: number): string {
    return operand < 0 ? this.bind(this.constant(operand)) : this.activation.register(operand);
  }

  is(operand: number, fact: Fact): Test {
    const known = this.facts.of(this.site, operand);
    return known ? known === fact : `typeof ${this.text(operand)}==="${fact}"`;
  }

  /**
   * Whether a place holds a value, which is then in `t`. Comparing with `undefined` is the quicker
   * test, but would box a float.
   */
  holds(place: string): string {
    const gives = signatureOf(this.site.op).out >= 0;
    return gives && !mayGiveNumber(this.site)
      ? `(t=${place})!==undefined`
      : `typeof(t=${place})!=="undefined"`;
  }

  /** Whether it is a String, of either kind. */
  isText(operand: number): Test {
    return any(this.is(operand, "string"), this.isA(operand, "Rope"));
  }

  /** Whether it is one of the host's plain objects. */
  isPlain(operand: number): Test {
    return all(this.isA(operand, "Object"), `prototypeOf(${this.text(operand)})===PLAIN`);
  }

  /** Whether it is of a type that has been found to give this site nothing to do. */
  isExempt(operand: number): Test {
    const { exempt, seen } = this.site;
    const plain = (seen & Seen.HostRecord) !== 0 && this.isPlain(operand);
    return any(...exempt.map((guard) => this.passes(operand, guard)), plain);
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
    const object = `${text}${text === "t" ? "!=" : "!=="}null`;
    if (kind === "shape") return `${object}&&${text}.$shape===${this.bind(of)}`;
    const test = `${object}&&${text}.constructor===${this.bind(of)}`;
    if (kind === "record") return `${test}&&${text}.$type===undefined`;
    if (kind === "rope") return `${test}&&${text}.paid`;
    if (guard.kind !== "class" || guard.proof === "none") return test;
    return guard.proof === "chain"
      ? `${test}&&${text} instanceof ${this.bind(of)}`
      : `${test}&&prototypeOf(${text})===${this.bind(guard.of.prototype)}`;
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
