import { Program } from "../bytecode/program.js";
import { Cell } from "../protocol/cell.js";
import {
  Declaration,
  defineConstant,
  defineEffect,
  defineFunction,
  defineModule,
} from "../protocol/declarations.js";
import { defineType, TypeBuilder } from "../protocol/define-type.js";
import { Hasher } from "../protocol/hasher.js";
import { Hint } from "../protocol/hint.js";
import { Prototype } from "../protocol/prototype.js";
import { matchType, TypeMatch } from "../protocol/type-match.js";
import { ScriptError } from "../source/script-error.js";
import { Origin, Source } from "../source/source.js";
import { Instance } from "./instance.js";
import { Runtime } from "./runtime.js";
import { Script } from "./script.js";

/** How the public classes show in a console: by their names, and without their insides. */

const NAMED = {
  ...{ Cell, Declaration, Hasher, Hint, Instance, Origin, Program, Prototype, Runtime, Script },
  ...{ ScriptError, Source, TypeBuilder, TypeMatch },
  ...{ defineConstant, defineEffect, defineFunction, defineModule, defineType, matchType },
};

// The build shortens every name, and an uncaught error is printed under that of its class.
for (const [value, type] of Object.entries(NAMED)) Object.defineProperty(type, "name", { value });

function show<T>(
  type: { readonly prototype: T; name: string },
  detail: (self: T) => unknown,
): void {
  Object.defineProperty(type.prototype, Symbol.for("nodejs.util.inspect.custom"), {
    value(this: T): string {
      return `[${type.name} ${detail(this)}]`;
    },
  });
}

// A Cell shows its type alone, since showing its value could run a script.
show(Cell, ({ prototype }) => prototype);
show(Prototype, String);
show(Origin, String);
show(Script, ({ source }) => source.name);
show(Instance, ({ script, status }) => `${script.source.name}, ${status}`);
