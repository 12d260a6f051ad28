export { type LanguageServerOptions, startLanguageServer } from "./server.js";
