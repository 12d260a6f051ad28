import type { Binding } from "../../compiler/bindings.js";
import type { ScriptType } from "../../protocol/script-type.js";
import type { ScriptError } from "../../source/script-error.js";
import type { Call, Name, SyntaxNode, TypeDeclaration } from "../../syntax/tree.js";
import type { Type } from "../types/type.js";
import type { Universe } from "../types/universe.js";
import { type Region, Regions } from "./regions.js";
import type { Survey } from "./survey.js";

/** An operation that fails whenever it is reached. */
export interface Finding {
  readonly error: ScriptError;
  readonly region: Region;
  /** Whether it is never reached, or a host's guard may give another error first. */
  readonly doubtful: boolean;
}

/** What inference has learnt of a script and of all that it imports. */
export class Facts {
  findings: Finding[] = [];
  readonly regions = new Regions();
  /** What each variable starts with, or is declared to hold. */
  readonly variables = new Map<Binding, Type>();
  /** The type of each member's name, and of each use of a variable of which more is known there. */
  readonly types = new Map<SyntaxNode, Type>();
  /** For each name of a member, the type of what it is a member of. */
  readonly owners = new Map<Name, Type>();
  readonly prototypes = new Map<TypeDeclaration, ScriptType>();
  readonly callees = new Map<Call, Type>();

  /** Whether `x[key] = …` was met where `x` may be a record, and `key` a string. */
  assignsByKey = false;

  constructor(
    readonly universe: Universe,
    readonly survey: Survey,
    readonly inputs: ReadonlyMap<string, Type>,
  ) {}
}
