export { type CheckOptions, check } from "./check.js";
export { type DescribeOptions, describe } from "./describe.js";
export type { Diagnostic, WarningCode } from "./diagnostic.js";
export { format } from "./format/index.js";
