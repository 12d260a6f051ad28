import type { Binding, FunctionInfo } from "../../compiler/bindings.js";
import type { Module } from "../../compiler/modules.js";
import type { Assign, Block, Literal, Match, Name, SyntaxNode } from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";
import { GROWING } from "../types/generics.js";
import type { Changes } from "../types/universe.js";

/** What a program assigns to, and where. Inference needs that before it gets there. */
export class Survey {
  readonly changes: Changes = {
    fields: new Set(),
    added: new Set(),
    anyField: false,
    items: false,
  };
  /** The variables that each loop assigns to. */
  readonly assignedIn = new Map<SyntaxNode, Set<Binding>>();
  /** The variables that a closure or deferred code assigns to, at a time that no one can tell. */
  readonly unruly = new Set<Binding>();
  /** The names that are assigned to with a plain `=`, and so are not read there. */
  readonly targets = new Set<SyntaxNode>();

  /** The blocks and matches of the script itself, which spares its warnings a walk of their own. */
  landmarks: (Block | Match)[] = [];

  constructor(modules: readonly Module[]) {
    for (const module of modules) this.survey(module);
  }

  private survey({ parsed, analysis }: Module): void {
    this.landmarks = [];
    const loops: Set<Binding>[] = [];
    let owner: FunctionInfo | undefined = analysis.main;

    const assign = ({ target, operator }: Assign): void => {
      const last = target.kind === "Chain" ? target.links.at(-1) : undefined;
      if (last?.kind === "Member") this.changes.fields.add(last.name.name);
      if (last?.kind === "Member" && !operator) this.changes.added.add(last.name.name);
      if (last?.kind === "Index") this.changes.items = true;
      const binding = analysis.references.get(target);
      if (!binding) return;
      if (!operator) this.targets.add(target);
      if (binding.owner !== owner) this.unruly.add(binding);
      for (const assigned of loops) assigned.add(binding);
    };

    const visit = (node: SyntaxNode): void => {
      if (node.kind === "Name" || node.kind === "Literal") return;
      const outer = owner;
      const isLoop = node.kind === "For" || node.kind === "While" || node.kind === "Loop";
      if (node.kind === "Assign") assign(node);
      else if (node.kind === "Member") this.changes.items ||= GROWING.has(node.name.name);
      else if (node.kind === "FieldPattern")
        this.changes.items ||= GROWING.has(nameOfKey(node.key));
      else if (node.kind === "Function") owner = analysis.functions.get(node);
      else if (node.kind === "Defer" || node.kind === "Struct" || node.kind === "Enum")
        owner = undefined;
      else if (node.kind === "Block" || node.kind === "Match") this.landmarks.push(node);
      else if (isLoop) loops.push(new Set());
      forEachChild(node, visit);
      if (isLoop) this.assignedIn.set(node, loops.pop() as Set<Binding>);
      owner = outer;
    };
    visit(parsed.tree);
  }
}

/** The field that a record, or a pattern for one, names. */
export const nameOfKey = (key: Name | Literal): string =>
  key.kind === "Name" ? key.name : String(key.value);
