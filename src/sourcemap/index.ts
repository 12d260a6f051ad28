export { type EmittedModule, emitModule } from "./emit-module.js";
export { remapError } from "./remap-error.js";
export type { SourceMap } from "./source-map.js";
