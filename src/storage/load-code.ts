import type { Code } from "../linker/code.js";
import type { Executable } from "../linker/executable.js";
import { componentOf } from "../protocol/members.js";
import { Native } from "../protocol/overload.js";
import { Prototype } from "../protocol/prototype.js";
import { ScriptType } from "../protocol/script-type.js";
import { typeOf } from "../protocol/type-of.js";
import { Source } from "../source/source.js";
import { Bound, Box, Closure, type Link, Scope } from "../values/closure.js";
import { Lock } from "../values/fields.js";
import { List } from "../values/sequences.js";
import type { Value } from "../values/value.js";
import { type Builders, builder, type HeapReader } from "./heap-reader.js";
import { Kind } from "./image-format.js";
import { undeclared } from "./refusals.js";

/** Rebuilding what refers to a program: closures, their variables, and the script's own types. */

const programOf = (r: HeapReader): Executable => r.object(r.high, Kind.Program);

const closures = builder<Closure>({
  make(r: HeapReader) {
    const { codes, program } = programOf(r);
    const code = codes[r.low];
    const scope = r.reference<Scope>(Kind.Scope);
    r.require(code?.chunk.topLevel === (r.heap.kindOf(r.index) === Kind.TopLevel));
    r.require(scope.slots.length === program.slots.length);
    r.require(scope.links.length === program.links.length);
    return new Closure(code, scope, []);
  },
  fill(r, { routine, captures }) {
    r.skip();
    for (const boxed of (routine as Code).chunk.captures)
      (captures as Value[]).push(boxed ? r.reference(Kind.Box) : r.value());
  },
});

const isListOf = (test: (item: Value) => boolean) => (value: Value) =>
  value instanceof List && value.items.every(test);
const listsAnnotations = isListOf(isListOf(isListOf(() => true)));

export const CODE_BUILDERS: Builders = {
  [Kind.Program]: { make: (r) => r.programs.get(r.index) },
  [Kind.Source]: {
    make(r: HeapReader) {
      if (r.left === 0) {
        const source = programOf(r).program.sources[r.low];
        r.require(source);
        return source;
      }
      const place = { name: r.text(), line: r.count(), column: r.count() };
      r.require(place.line >= 1 && place.column >= 1);
      return new Source(r.text(), place);
    },
  },
  [Kind.Closure]: closures,
  [Kind.TopLevel]: closures,
  [Kind.Box]: builder<Box>({
    make: () => new Box(),
    fill(r, box) {
      box.value = r.variable();
    },
  }),
  [Kind.Scope]: builder<Scope>({
    make(r: HeapReader) {
      r.require(r.low + 2 * r.high <= r.left);
      return new Scope(Array.from({ length: r.low }), Array.from({ length: r.high }));
    },
    fill(r, scope) {
      const { slots, links } = scope;
      for (let i = 0; i < slots.length; i++) slots[i] = r.variable();
      for (let i = 0; i < links.length; i++) {
        const other = r.reference<Scope>(Kind.Scope);
        (links as Link[])[i] = { scope: other, slot: r.count(other.slots.length) };
      }
      const exit = r.origin();
      scope.exit = exit && { originOf: () => exit };
    },
  }),
  [Kind.ScriptType]: builder<ScriptType>({
    make(r: HeapReader) {
      const layout = programOf(r).layouts[r.low];
      r.require(layout);
      return new ScriptType(layout, []);
    },
    fill(r: HeapReader, type) {
      const { codes, program } = programOf(r);
      const { members = [], annotations = -1 } = program.layouts[r.low] ?? {};
      for (const chunk of [...members.map(({ chunk }) => chunk), annotations]) {
        if (chunk < 0) continue;
        const closure = r.reference<Closure>(Kind.Closure);
        r.require(closure.routine === codes[chunk]);
        type.closures.push(closure);
      }
      const listed = r.optional(() => r.reference<List>(Kind.Array));
      type.annotations = listed;
      if (listed) {
        r.later(r.links, () =>
          r.require(listed.items.length === members.length && listsAnnotations(listed)),
        );
      }
      for (const member of r.list(() => r.count())) {
        r.require(members[member]?.bare);
        type.bareVariant(member).$lock = Lock.Frozen;
      }
    },
  }),
  [Kind.Bound]: builder<Bound>({
    make: () => new Bound(null, null),
    fill(r, bound) {
      const receiver = r.value();
      const target = r.nextKind === Kind.Closure ? r.value() : r.text();
      // A struct does not know its type until it has been filled.
      r.later(r.links, () => {
        const callee = typeof target === "string" ? methodOf(receiver, target) : target;
        Object.assign(bound, { target: callee, receiver });
      });
    },
  }),
};

function methodOf(receiver: Value, name: string): Native {
  const method = componentOf(receiver, name);
  if (method instanceof Native) return method;
  const { identifier } = receiver instanceof Prototype ? receiver : typeOf(receiver);
  throw undeclared([`the method ${identifier}.${name}`]);
}
