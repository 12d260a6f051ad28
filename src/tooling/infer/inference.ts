import type { Expression, RecordNode, Spread, Statement } from "../../syntax/tree.js";
import { isBuiltin } from "../types/catalogue.js";
import { spreadSource } from "../types/operators.js";
import { guess, NEVER, sole, type Type, UNKNOWN, union, unionOf } from "../types/type.js";
import { assign, chain } from "./chains.js";
import { Context } from "./context.js";
import { attempt, block, conditional, deferred, letStatement, loop, match } from "./control.js";
import { closure } from "./declarations.js";
import { binary, unary } from "./operators.js";
import { nameOfKey } from "./survey.js";

/** Walks a script in the order in which it runs, and finds the type of each node. */
export class Inference extends Context {
  infer(node: Statement, tail = false): Type {
    const { catalogue, frame } = this;
    switch (node.kind) {
      case "Block":
        return block(this, node, tail);
      case "If":
        return conditional(this, node, tail);
      case "Match":
        return match(this, node, tail);
      case "Return": {
        const value = node.value ? this.infer(node.value, true) : this.result(catalogue.null, node);
        if (!this.flow.dead) frame.returned = union(frame.returned, value);
        return this.leave();
      }
      case "Throw":
        this.infer(node.value);
        return this.leave();
      case "Break":
        frame.breaks = true;
        return this.leave();
      case "Continue":
        return this.leave();
      case "While":
      case "Loop":
      case "For":
        // A loop that ends a function is often left only by a `return`, so its null is not checked.
        return loop(this, node);
    }
    const type = this.value(node);
    return tail ? this.result(type, node) : type;
  }

  private result(type: Type, node: Statement): Type {
    return this.conform(type, this.frame.returns, node);
  }

  private leave(): Type {
    this.flow.dead = true;
    return NEVER;
  }

  private value(node: Statement): Type {
    const { catalogue } = this;
    switch (node.kind) {
      case "Literal":
        return catalogue.literal(node.value);
      case "Name":
      case "Self":
        return this.read(node);
      case "Group":
        return this.infer(node.inner);
      case "Template":
        for (const value of node.values) this.infer(value);
        return node.values.length === 0 ? catalogue.literal(node.texts[0]) : catalogue.string;
      case "Array":
        return catalogue.builtin("Array", { item: unionOf(node.items.map((i) => this.item(i))) });
      case "Tuple":
        return catalogue.builtin("Tuple", { items: node.items.map((item) => this.infer(item)) });
      case "Record":
        return this.record(node);
      case "Function":
        return closure(this, node);
      case "Unary":
        return unary(this, node);
      case "Binary":
        return binary(this, node);
      case "Chain":
        return chain(this, node);
      case "Try":
        return attempt(this, node);
      case "Let":
        letStatement(this, node);
        return catalogue.null;
      case "Assign":
        assign(this, node);
        return catalogue.null;
      case "Defer":
        deferred(this, node.body);
        return catalogue.null;
    }
    return UNKNOWN;
  }

  private item(node: Expression | Spread): Type {
    return node.kind === "Spread" ? this.itemOf(node.value) : this.infer(node);
  }

  private record(node: RecordNode): Type {
    const fields = new Map<string, Type>();
    let partial = false;
    const mayReplaceAny = (): void => {
      partial = true;
      for (const [name, type] of fields) fields.set(name, guess(type));
    };
    for (const field of node.fields) {
      if (field.kind === "Spread") {
        const spread = this.infer(field.value);
        const source = sole(
          this.apply(spread, [field.value], (each) => spreadSource(this.universe, each)),
        );
        const whole = source?.fields && isBuiltin(source.traits, "Record") && !source.partial;
        // Whatever it has gained since it was made, the copy gets too, and that is allowed for.
        if (!whole) mayReplaceAny();
        for (const [name, type] of source?.fields ?? []) {
          const replaced = fields.get(name);
          fields.set(name, replaced ? union(replaced, type) : type);
        }
      } else if (field.key.kind === "Group") {
        this.infer(field.key);
        this.infer(field.value);
        mayReplaceAny();
      } else {
        fields.set(nameOfKey(field.key), this.infer(field.value));
      }
    }
    return this.catalogue.builtin("Record", { fields, partial });
  }
}
