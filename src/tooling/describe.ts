import { ConstantDeclaration, FunctionDeclaration } from "../protocol/declarations.js";
import { ARITHMETIC, ARITHMETIC_NAMES, COMPOUND } from "../protocol/operators.js";
import { Native, type Overload } from "../protocol/overload.js";
import { type Member, Prototype, type Traits } from "../protocol/prototype.js";
import type { Global } from "../protocol/realm.js";
import { Runtime } from "../runtime/runtime.js";
import { listOf } from "../source/wording.js";
import { Catalogue } from "./types/catalogue.js";
import { hintText, paramText, signatureText, typeText } from "./types/type-text.js";

/** What `describe` includes. */
export interface DescribeOptions {
  /** Whether to describe the built-in library too. By default, only if the host declares nothing. */
  readonly library?: boolean | undefined;
}

/** The API that a Runtime gives its scripts, as Markdown. */
export function describe(runtime: Runtime, { library }: DescribeOptions = {}): string {
  if (!(runtime instanceof Runtime)) throw new TypeError("describe takes a Runtime");
  const { realm } = runtime.host;
  const manual = new Manual(Catalogue.of(realm));
  const declares = realm.globals.size + realm.modules.size > 0;
  if (declares) {
    manual.add("# Host API");
    manual.names(realm.globals, "##");
    for (const [name, members] of realm.modules) {
      const example = `import { ${[...members.keys()].slice(0, 3).join(", ")} } from ${JSON.stringify(name)}`;
      manual.add(`## Module ${code(name)}`, code(example));
      manual.names(members, "###");
    }
  }
  if (library ?? !declares) {
    manual.add(
      "# Library",
      "What every script can use. `Int` is a whole `Number`, `T?` may be `null`, and `name?` may be left out.",
    );
    manual.names(realm.library?.globals ?? new Map(), "##");
  }
  return `${manual.blocks.join("\n\n")}\n`;
}

type Row = readonly [form: string, doc: string | undefined];

/** Inline code, whatever backticks are in it. */
function code(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}

const cell = (text: string): string => text.replaceAll("|", "\\|").replace(/\s*[\r\n]\s*/g, " ");

/** How a script uses each operator: `$` is the value, `$1` and `$2` its operands. */
const FORMS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    ARITHMETIC_NAMES.flatMap((name) => [
      [name, `$ ${ARITHMETIC[name][0]} $1 -> $R`],
      [COMPOUND[name], `$ ${ARITHMETIC[name][0]}= $1`],
    ]),
  ),
  and: "$ && $1 -> $R",
  or: "$ || $1 -> $R",
  neg: "-$ -> $R",
  not: "!$ -> $R",
  partialEq: "$ == $1",
  ord: "$ < $1",
  partialOrd: "$ < $1",
  contains: "$1 in $",
  assign: "$ = $1",
  index: "$[$1] -> $R",
  setIndex: "$[$1] = $2",
  field: "$.name -> $R",
  setField: "$.name = $2",
  iterate: "for $R in $",
  invoke: "$($*) -> $R",
};

class Manual {
  readonly blocks: string[] = [];

  constructor(private readonly catalogue: Catalogue) {}

  add(...blocks: (string | undefined)[]): void {
    for (const block of blocks) if (block) this.blocks.push(block);
  }

  private table(heading: string, rows: readonly Row[]): void {
    const lines = rows.map(([form, doc = ""]) => `| ${cell(code(form))} | ${cell(doc)} |`);
    if (rows.length > 0) this.add([`| ${heading} | |`, "|---|---|", ...new Set(lines)].join("\n"));
  }

  /** The globals, or a module's members: functions and constants, and then each type. */
  names(names: ReadonlyMap<string, Global>, level: string): void {
    const types: [string, Prototype][] = [];
    const functions: Row[] = [];
    const constants: Row[] = [];
    const { catalogue } = this;
    for (const [name, global] of names) {
      const { value, declaration } = global;
      const type = catalogue.global(global);
      if (declaration instanceof ConstantDeclaration)
        constants.push([`${name}: ${typeText(type)}`, declaration.doc]);
      else if (declaration instanceof FunctionDeclaration) {
        for (const signature of type.options[0]?.signatures ?? [])
          functions.push([signatureText(signature, catalogue.realm, name), signature.doc]);
      } else if (value instanceof Prototype) types.push([name, value]);
    }
    if (functions.length + constants.length > 0) this.add(`${level} Functions and constants`);
    this.table("Function", functions);
    this.table("Constant", constants);
    for (const [name, type] of types) this.type(name, type.traits, level);
  }

  private type(name: string, traits: Traits, level: string): void {
    this.add(`${level} ${name}`, traits.doc, this.standing(traits));
    this.table("Constructor", this.calls(name, traits.init?.overloads ?? []));
    this.table("Static", this.members(`${name}.`, traits.statics));
    this.table("Member", this.members("", traits.members));
    this.operators(traits);
  }

  private standing(traits: Traits): string {
    const { parent, family, kind, name, downcasts } = traits;
    const members = kind === "abstract" ? this.catalogue.realm.familyMembers(name) : [];
    return [
      parent && `A subtype of ${code(parent.name)}.`,
      family && `In the family ${code(family)}.`,
      members.length > 0 &&
        `Its members are ${listOf(
          members.map((m) => code(m.name)),
          "and",
        )}.`,
      kind === "resource" && "A resource: close it when you are done, as in `defer x.close()`.",
      downcasts.length > 0 && "Some other values are converted to it where it is expected.",
    ]
      .filter(Boolean)
      .join(" ");
  }

  private calls(name: string, overloads: readonly Overload[]): Row[] {
    const { catalogue } = this;
    return overloads.map((overload) => [
      signatureText(catalogue.signature(name, overload), catalogue.realm, name),
      overload.meta.doc,
    ]);
  }

  private members(prefix: string, members: ReadonlyMap<string, Member>): Row[] {
    return [...members].flatMap(([name, member]): Row[] => {
      if (member instanceof Native) return this.calls(prefix + name, member.overloads);
      const { returns, meta } = member.get;
      const doc = [meta.doc, member.set && "Can be assigned."].filter(Boolean).join(" ");
      return [[`${prefix}${name}: ${hintText(returns, this.catalogue.realm)}`, doc]];
    });
  }

  private operators({ name: self, operators, reflected }: Traits): void {
    const { catalogue } = this;
    const { realm } = catalogue;
    const row = (form: string, overload: Overload): Row => {
      const operand = (i: number): string => {
        const hint = overload.params[i];
        const text = hint ? hintText(hint, realm) : "";
        return hint?.kind === "union" ? `(${text})` : text;
      };
      const { params } = catalogue.signature(self, overload);
      const parts: Readonly<Record<string, string>> = {
        $: self,
        $1: operand(0),
        $2: operand(1),
        $R: hintText(overload.returns, realm),
        "$*": params.map((param) => paramText(param, realm)).join(", "),
      };
      return [form.replace(/\$[12R*]?/g, (mark) => parts[mark] as string), overload.meta.doc];
    };
    const rows = [...operators].flatMap(([name, overloads]) => {
      const form = FORMS[name];
      return form ? overloads.map((overload) => row(form, overload)) : [];
    });
    for (const [name, overloads] of reflected)
      for (const each of overloads) rows.push(row(`$1 ${ARITHMETIC[name][0]} $ -> $R`, each));
    const others = [...operators.keys()].filter((name) => !FORMS[name]).map(code);
    // A table of forms with nothing to say of any is easier to read as a list.
    if (rows.some(([, doc]) => doc)) this.table("Operator", rows);
    else if (rows.length > 0)
      this.add(`Operators: ${[...new Set(rows.map(([form]) => code(form)))].join(", ")}.`);
    if (others.length > 0) this.add(`It has ${listOf(others, "and")}.`);
  }
}
