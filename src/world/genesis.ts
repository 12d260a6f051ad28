import {
  finite,
  type Json,
  json,
  optional,
  optionalList,
  type Reader,
  record,
  text,
  wrong,
} from "./reading.js";

/** A script, and the name under which a world knows it. */
export interface Module {
  readonly name: string;
  readonly source: string;
}

/** A call of a module's exported function, such as `counter.add`. */
export interface Command {
  readonly call: string;
  readonly args?: readonly Json[] | undefined;
}

/** How a world begins. It is plain JSON. */
export interface Genesis {
  /** What `block.timestamp` starts from. By default, 0. */
  readonly timestamp?: number | undefined;
  /** Where `Math.random` starts. By default, 1. */
  readonly seed?: number | undefined;
  /** Installed in this order. */
  readonly modules?: readonly Module[] | undefined;
  /** Sent once all the modules are installed, to make the starting state. */
  readonly commands?: readonly Command[] | undefined;
}

/** A name begins its types' identifiers, from which a folder or a `.cell` would be dropped. */
const moduleName: Reader<string> = (value, path) => {
  const name = text(value, path);
  if (/^[\p{IDC}$-]+(\.[\p{IDC}$-]+)*$/u.test(name) && !name.endsWith(".cell")) return name;
  throw wrong(path, 'a name such as "physics" or "my-game.ui", with no folder or ".cell"', name);
};

/** @internal */
export const MODULE_FIELDS = { name: moduleName, source: text };

/** @internal */
export const readModule = record(MODULE_FIELDS);

/** @internal */
export const readCommand = record({ call: text, args: optionalList(json) });

/** @internal */
export const readGenesis = record({
  timestamp: optional(finite, 0),
  seed: optional(finite, 1),
  modules: optionalList(readModule),
  commands: optionalList(readCommand),
});

/** @internal A genesis that has been checked, with its defaults filled in. */
export type Beginning = ReturnType<typeof readGenesis>;
