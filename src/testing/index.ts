export { type ExpectedFault, matchers, type ProtocellMatchers } from "./matchers.js";
export { type AnnotatedResult, runAnnotated } from "./run-annotated.js";
