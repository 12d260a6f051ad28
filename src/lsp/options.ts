import type { InputSpec } from "../runtime/runtime.js";

/** What a host can tell the language server, apart from its Runtime. */
export interface LanguageServerOptions {
  /** The inputs that scripts get, as for `compile`; or a function from a script's name to them. */
  readonly inputs?: InputSpec | ((name: string) => InputSpec | undefined) | undefined;
  /** Lists the scripts in the editor's folders, so that references and renames reach unopened ones. */
  readonly scripts?:
    | ((folders: readonly string[]) => Iterable<{ readonly name: string; readonly text: string }>)
    | undefined;
}
