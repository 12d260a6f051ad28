export type { LanguageServerOptions } from "./options.js";
export { startLanguageServer } from "./server.js";
