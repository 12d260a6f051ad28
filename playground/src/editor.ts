import { syntaxHighlighting } from "@codemirror/language";
import { LSPClient, languageServerExtensions, type Transport } from "@codemirror/lsp-client";
import { Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import DOMPurify from "dompurify";
import { protocell } from "./language.js";

// Classes, and not colours, so that the style sheet can follow the system's light or dark.
const classes = tagHighlighter([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.comment, class: "comment" },
  { tag: tags.string, class: "string" },
  { tag: [tags.number, tags.atom], class: "literal" },
  { tag: tags.typeName, class: "type" },
  { tag: tags.function(tags.variableName), class: "call" },
]);

/** A doc comment is Markdown, and may come from a stranger's link: it gets no links or images. */
const DOC_MARKUP = {
  ALLOWED_TAGS: ["p", "br", "hr", "pre", "code", "span", "em", "strong", "ul", "ol", "li"],
  ALLOWED_ATTR: ["class"],
};

/** The server's worker speaks in objects, and the client in JSON. */
function transportTo(worker: Worker): Transport {
  const handlers = new Set<(message: string) => void>();
  worker.onmessage = ({ data }) => {
    for (const handler of handlers) handler(JSON.stringify(data));
  };
  return {
    send: (message) => worker.postMessage(JSON.parse(message)),
    subscribe: (handler) => handlers.add(handler),
    unsubscribe: (handler) => handlers.delete(handler),
  };
}

export interface EditorOptions {
  readonly parent: Element;
  readonly text: string;
  readonly onChange: (text: string) => void;
  readonly onRun: () => void;
}

export function createEditor({ parent, text, onChange, onRun }: EditorOptions): EditorView {
  const server = new Worker(new URL("server-worker.js", import.meta.url), { type: "module" });
  const client = new LSPClient({
    extensions: languageServerExtensions(),
    sanitizeHTML: (html) => DOMPurify.sanitize(html, DOC_MARKUP),
    highlightLanguage: () => protocell,
    // The first answer has to wait for the worker to be fetched.
    timeout: 60_000,
  }).connect(transportTo(server));
  const run = (): boolean => {
    onRun();
    return true;
  };
  return new EditorView({
    parent,
    doc: text,
    extensions: [
      Prec.highest(keymap.of([{ key: "Mod-Enter", run }])),
      basicSetup,
      protocell,
      syntaxHighlighting(classes),
      client.plugin("file:///playground.cell"),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Script" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onChange(state.doc.toString());
      }),
    ],
  });
}
