import { Runtime } from "protocell";
import { startLanguageServer } from "protocell/lsp";
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  createConnection,
} from "vscode-languageserver/browser";
import { declarations, inputHints } from "./host.js";

const connection = createConnection(new BrowserMessageReader(self), new BrowserMessageWriter(self));
startLanguageServer(new Runtime({ use: declarations }), connection, { inputs: inputHints });
