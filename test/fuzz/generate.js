import { Dice } from "./dice.js";
import * as forms from "./forms.js";

/**
 * A program over the whole language, the same for each seed. It always compiles. Most of its
 * expressions are of the right type, so that runs get far; a few are not.
 *
 * `host` lets it use `fuzzDeclarations`, and `effects` makes it await `ask(n)`, which is among them.
 * `faults` is how likely each statement is to be meant to fail.
 */
export function generateProgram(seed, { host = false, effects = false, faults = 0.02 } = {}) {
  return new Writer(new Dice(seed), { host, effects, faults }).program();
}

const PLACEHOLDER = /\$[A-Zk]|%[A-Z]|#[A-Z]?|@@?|[‹›]|=>|fn\(/g;

class Writer {
  names = 0;
  /** The variables in scope: `{ name, type, writable }`. */
  scope = [];
  place = { depth: 0, async: true, loop: false, returns: false };

  constructor(dice, options) {
    this.dice = dice;
    this.options = options;
    this.types = [..."NNNBSSARMTPEFIY", ...(options.host ? "V" : "")];
  }

  program() {
    const variables = [...new Set(this.types)].map((type) => {
      const variable = this.fresh(type, true);
      this.scope.push(variable);
      return `let ${variable.name} = ${this.dice.pick(forms.LEAVES[type])}`;
    });
    const body = this.dice.some(3, 9, () => this.statement());
    const result = `[${this.dice.some(1, 3, () => this.expression("Y")).join(", ")}]`;
    return `${[forms.PRELUDE, ...variables, ...body, result].join(";\n")}\n`;
  }

  fresh(type, writable = false) {
    return { name: `v${this.names++}`, type, writable };
  }

  variable(type) {
    const keyword = this.dice.pick(["let", "let", "const"]);
    const value = this.expression(type);
    const variable = this.fresh(type, keyword === "let");
    this.scope.push(variable);
    return `${keyword} ${variable.name} = ${value}`;
  }

  /** Runs `write` one level deeper, in a scope of its own. */
  inside(changes, write) {
    const { place, scope } = this;
    this.place = { ...place, depth: place.depth + 1, ...changes };
    this.scope = [...scope];
    const text = write();
    Object.assign(this, { place, scope });
    return text;
  }

  expression(wanted) {
    const { dice, place, options } = this;
    if (wanted === "k") return String(dice.below(4));
    if (wanted === "K")
      return dice.pick(["5", "(-3)", "0x80000001", "2147483647", "0", "(1 << 40)", "255"]);
    const loose = wanted === "Y" ? dice.chance(0.8) : dice.chance(options.faults / 20);
    const type = loose ? dice.pick(this.types) : wanted;
    if (dice.chance(0.2 + 0.17 * place.depth)) {
      const known = this.scope.filter((variable) => variable.type === type);
      return known.length > 0 && dice.chance(0.7)
        ? dice.pick(known).name
        : dice.pick(forms.LEAVES[type]);
    }
    if (type === "N" && place.async && dice.chance(options.effects ? 0.25 : 0.05))
      return this.waiting();
    const own = [
      ...forms.EXPRESSIONS[type],
      ...((options.host && forms.HOST_EXPRESSIONS[type]) || []),
    ];
    const form = dice.chance(0.12)
      ? dice.pick(forms.GENERIC).replaceAll("$X", `$${type}`)
      : dice.pick(own);
    return this.inside({}, () => this.fill(form.startsWith("match") ? `(${form})` : form));
  }

  waiting() {
    const call = () => {
      const body = () => `${this.statements()}; ${this.expression("N")}`;
      return `(async fn() { ${this.inside({ async: true, loop: false, returns: true }, body)} })()`;
    };
    const task = () =>
      this.options.effects && this.dice.chance(0.6) ? `ask(${this.expression("N")})` : call();
    return this.inside({}, () =>
      this.dice.chance(0.7)
        ? `(await ${task()})`
        : `(await Task.all([${task()}, ${task()}, 1])).sum()`,
    );
  }

  statements(changes = {}) {
    return this.inside(changes, () =>
      this.dice.some(1, this.place.depth > 3 ? 1 : 3, () => this.statement()).join("; "),
    );
  }

  statement() {
    const { dice, place, options } = this;
    if (dice.chance(options.faults))
      return this.inside({}, () => this.fill(dice.pick(forms.FAULTS)));
    if (place.depth > 5) return `print(${this.expression("N")})`;
    if (dice.chance(0.15)) return this.variable(dice.pick(this.types));
    if (dice.chance(0.06)) return this.declaration(dice.pick(forms.DECLARATIONS));
    if (dice.chance(0.06)) return this.function();
    if (place.loop && dice.chance(0.2))
      return `if ${this.expression("B")} { ${dice.pick(["break", "continue"])} }`;
    if (place.returns && dice.chance(0.1))
      return `if ${this.expression("B")} { return ${this.expression("N")} }`;
    const form = dice.pick([...forms.STATEMENTS, ...(options.host ? forms.HOST_STATEMENTS : [])]);
    return this.inside(form.startsWith("defer") ? { loop: false, returns: false } : {}, () =>
      this.fill(form),
    );
  }

  declaration(form) {
    const [pattern, value] = form.split(" = ");
    const right = this.inside({}, () => this.fill(value));
    return `${this.fill(pattern)} = ${right}`;
  }

  function() {
    const variable = this.fresh("F");
    const text = this.inside({ async: false, loop: false, returns: true }, () => {
      const parameter = this.fresh("N", true);
      this.scope.push(parameter);
      const body = this.dice.chance(0.5) ? `${this.statements()}; ` : "";
      return `fn ${variable.name}(${parameter.name}) { ${body}${this.expression("N")} }`;
    });
    this.scope.push(variable);
    return text;
  }

  /** Fills in a form, from left to right. `‹` and `›` enclose a scope that ends before the form does. */
  fill(form) {
    const outer = [];
    let last;
    return form.replace(PLACEHOLDER, (mark) => {
      const [sign, type] = mark;
      if (sign === "$") return this.expression(type);
      if (sign === "@") return this.statements(mark === "@@" ? { loop: true } : {});
      if (sign === "%")
        return this.dice.pick(this.scope.filter((each) => each.type === type && each.writable))
          .name;
      if (sign === "#") {
        if (type) last = this.fresh(type);
        if (type) this.scope.push(last);
        return last.name;
      }
      if (sign === "‹") outer.push({ place: this.place, scope: [...this.scope] });
      else if (sign === "›") Object.assign(this, outer.pop());
      else if (!form.includes("match"))
        this.place = { ...this.place, async: false, loop: false, returns: false };
      return sign === "‹" || sign === "›" ? "" : mark;
    });
  }
}
