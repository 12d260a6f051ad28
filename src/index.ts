import "./runtime/inspection.js";

export { Program } from "./bytecode/program.js";
export { Cell } from "./protocol/cell.js";
export {
  type Declaration,
  defineConstant,
  defineEffect,
  defineFunction,
  defineModule,
} from "./protocol/declarations.js";
export { defineType, type TypeBuilder } from "./protocol/define-type.js";
export { Hasher } from "./protocol/hasher.js";
export type { Given, Hint, HintLike, Taken } from "./protocol/hint.js";
export type { OperatorName } from "./protocol/operators.js";
export type { Meta } from "./protocol/overload.js";
export { type Component, Prototype, type TypeKind } from "./protocol/prototype.js";
export type { Leak } from "./protocol/resources.js";
export { t } from "./protocol/t.js";
export { matchType, TypeMatch } from "./protocol/type-match.js";
export type { Request } from "./runtime/host-tasks.js";
export { Instance, type Usage } from "./runtime/instance.js";
export { type CompileOptions, Runtime, type RuntimeOptions } from "./runtime/runtime.js";
export { type RunAsyncOptions, type RunOptions, Script } from "./runtime/script.js";
export type { Tier } from "./runtime/tiers.js";
export {
  type ErrorCode,
  type Label,
  ScriptError,
  type ScriptErrorOptions,
  type TraceEntry,
} from "./source/script-error.js";
export { Origin, Source, type SourceOptions } from "./source/source.js";
export type { Limits } from "./values/limits.js";
