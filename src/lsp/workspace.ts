import type { Location, TextDocumentContentChangeEvent } from "vscode-languageserver";
import type { Runtime } from "../runtime/runtime.js";
import { type Origin, Source } from "../source/source.js";
import { type Parsed, type ParseLimits, parse } from "../syntax/parser.js";
import type { Span } from "../syntax/tree.js";
import { Inspection } from "../tooling/inspection.js";
import type { LanguageServerOptions } from "./options.js";
import { rangeOf, spanOf } from "./positions.js";
import { reparse } from "./reparse.js";
import { keyOf, nameOf, uriOf } from "./uris.js";

/** A script that is open in the editor. */
export interface Document {
  readonly uri: string;
  version: number;
  source: Source;
  /** Of this text, or of an earlier one. */
  parsed?: Parsed | undefined;
  /** Absent after a change to it, or to a script that it imports. */
  inspection: Inspection | undefined;
}

/** The open documents, and what is known of each. */
export class Workspace {
  folders: readonly string[] = [];
  private readonly documents = new Map<string, Document>();

  constructor(
    private readonly runtime: Runtime,
    private readonly options: LanguageServerOptions,
    private readonly complain: (message: string) => void,
  ) {}

  find(uri: string): Document | undefined {
    return this.documents.get(keyOf(uri));
  }

  open(uri: string, version: number, text: string): void {
    const source = new Source(text, { name: nameOf(uri) });
    this.documents.set(keyOf(uri), { uri, version, source, inspection: undefined });
    this.forget();
  }

  change(uri: string, version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    const document = this.find(uri);
    if (!document) return;
    for (const change of changes) {
      const { text, name } = document.source;
      const { start, end } =
        "range" in change && change.range
          ? spanOf(document.source, change.range)
          : { start: 0, end: text.length };
      document.source = new Source(text.slice(0, start) + change.text + text.slice(end), { name });
    }
    document.version = version;
    this.forget(keyOf(uri));
  }

  close(uri: string): void {
    this.documents.delete(keyOf(uri));
    this.forget();
  }

  /** Drops what was worked out from the script with this key, or with none, from any. */
  forget(key?: string): void {
    for (const document of this.documents.values()) {
      const reads = document.inspection?.modules.some(
        ({ parsed }) => keyOf(parsed.source.name) === key,
      );
      if (reads || key === undefined) document.inspection = undefined;
    }
  }

  all(): Document[] {
    return [...this.documents.values()];
  }

  inspect(document: Document): Inspection {
    document.inspection ??= this.inspectSource(document.source, document);
    return document.inspection;
  }

  private inspectSource(source: Source, document?: Document): Inspection {
    const { runtime } = this;
    const { resolve } = runtime.environment([]);
    const preferOpen = (specifier: string, importer: string): Source | undefined => {
      const found = resolve?.(specifier, importer);
      const key = found && keyOf(found.name);
      if (!found || key === keyOf(source.name)) return found && source;
      const open = this.documents.get(key as string);
      return open ? new Source(open.source.text, { name: found.name }) : found;
    };
    const reuse = (each: Source, limits: ParseLimits): Parsed => {
      if (each !== document?.source) return parse(each, limits);
      const { parsed } = document;
      document.parsed = parsed ? reparse(parsed, each, limits) : parse(each, limits);
      return document.parsed;
    };
    const editor = { resolve: resolve && preferOpen, parse: reuse };
    return new Inspection(runtime, source, this.inputsOf(source.name), editor);
  }

  private inputsOf(name: string): Inspection["inputs"] {
    const { inputs } = this.options;
    try {
      return this.runtime.contract({ inputs: typeof inputs === "function" ? inputs(name) : inputs })
        .inputs;
    } catch (thrown) {
      this.complain(
        `the host's inputs failed: ${thrown instanceof Error ? thrown.message : thrown}`,
      );
      return new Map();
    }
  }

  /** Each script that has `word` in it: the open ones, those in the folders, and their imports. */
  *mentioning(word: string): Iterable<Inspection> {
    const sources = new Map<string, Source>();
    for (const { name, text } of this.options.scripts?.(this.folders) ?? [])
      sources.set(keyOf(name), new Source(text, { name }));
    for (const document of this.documents.values())
      for (const { parsed } of this.inspect(document).modules)
        sources.set(keyOf(parsed.source.name), parsed.source);
    for (const [key, source] of sources) {
      const open = this.documents.get(key);
      if (source.text.includes(word)) yield open ? this.inspect(open) : this.inspectSource(source);
    }
  }

  /** An open document keeps the URI that the editor knows it by. */
  uriOf({ name }: Source): string {
    return this.documents.get(keyOf(name))?.uri ?? uriOf(name);
  }

  locationOf(source: Source, span: Span): Location {
    return { uri: this.uriOf(source), range: rangeOf(source, span) };
  }

  /** An origin in the host's code has a position, but no text. */
  locationOfOrigin(origin: Origin): Location {
    const { source, line, column } = origin;
    if (source.text) return this.locationOf(source, origin);
    const start = { line: line - 1, character: column - 1 };
    return { uri: this.uriOf(source), range: { start, end: start } };
  }
}
