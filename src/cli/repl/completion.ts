import { fieldOf, isRecord, namesOf } from "../../protocol/containers.js";
import { Prototype } from "../../protocol/prototype.js";
import { traitsOf } from "../../protocol/type-of.js";
import { endOfName, KEYWORDS } from "../../source/names.js";
import { Fields, getField } from "../../values/fields.js";
import type { Value } from "../../values/value.js";
import type { Workspace } from "./workspace.js";

const PATH = /(?:[\p{IDS}_$][\p{IDC}$]*\??\.)*[\p{IDC}$]*$/u;
const LONGEST_PATH = 200;

/** The words that could finish the line's last one, and that word. No script code is run for it. */
export function complete(workspace: Workspace, line: string): [words: string[], typed: string] {
  const written = PATH.exec(line.slice(-LONGEST_PATH))?.[0] ?? "";
  const path = written.split(/\??\./);
  const typed = path.pop() as string;
  // It is a member of something that only running could tell, such as a call's result.
  if (/(?<!\.)\.$/.test(line.slice(0, line.length - written.length))) return [[], typed];
  const words = path.length > 0 ? membersAt(workspace, path) : [...workspace.names, ...KEYWORDS];
  const fitting = words.filter(
    (word) => word.startsWith(typed) && endOfName(word, 0) === word.length,
  );
  return [[...new Set(fitting)].sort(), typed];
}

function membersAt(workspace: Workspace, [head = "", ...fields]: readonly string[]): string[] {
  try {
    return workspace.machine.enter(() => {
      let value = workspace.lookUp(head);
      for (const name of fields) value = value === undefined ? value : dataField(value, name);
      if (value === undefined) return [];
      const own = value instanceof Fields || isRecord(value) ? namesOf(value as Fields) : [];
      const statics = value instanceof Prototype ? value.traits.statics.keys() : [];
      return [...own, ...statics, ...traitsOf(value).members.keys()];
    });
  } catch {
    return []; // A host's getter threw. Running the entry will report that.
  }
}

function dataField(owner: Value, name: string): Value | undefined {
  if (owner instanceof Fields) return getField(owner, name);
  return isRecord(owner) ? fieldOf(owner, name) : undefined;
}
