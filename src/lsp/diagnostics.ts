import {
  type CodeAction,
  CodeActionKind,
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic as Shown,
} from "vscode-languageserver";
import { isWord } from "../source/names.js";
import { quote } from "../source/wording.js";
import type { Token } from "../syntax/lexer.js";
import type { Span } from "../syntax/tree.js";
import type { Diagnostic } from "../tooling/diagnostic.js";
import type { Inspection } from "../tooling/inspection.js";
import { nodesAt, tokenBefore } from "./cursor.js";
import { rangeOf } from "./positions.js";
import type { Workspace } from "./workspace.js";

export function diagnosticsOf(workspace: Workspace, inspection: Inspection): Shown[] {
  return inspection.diagnostics().map((each) => shown(workspace, inspection, each));
}

/** An error in an imported script is shown at the import that leads to it. */
function shown(workspace: Workspace, { source, modules }: Inspection, found: Diagnostic): Shown {
  const { code, severity, reason, help, origin, labels } = found;
  const own = origin.source === source;
  const via = modules.find(({ parsed }) => parsed.source === origin.source)?.via;
  const related = own
    ? labels.filter((label) => label.origin.start !== origin.start)
    : [{ origin, message: reason }];
  return {
    range: rangeOf(source, own ? origin : (via ?? { start: 0, end: 0 })),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "protocell",
    message: own ? [reason, help].filter(Boolean).join("\n") : `${origin}: ${reason}`,
    ...((code === "UnusedName" || code === "Unreachable") && { tags: [DiagnosticTag.Unnecessary] }),
    relatedInformation: related.map(({ origin, message }) => ({
      location: workspace.locationOfOrigin(origin),
      message,
    })),
  };
}

/** For a misspelt name, the one that was meant; and for a name in a host's module, its import. */
export function quickFixes(
  workspace: Workspace,
  inspection: Inspection,
  range: Span,
): CodeAction[] {
  const { source } = inspection;
  const uri = workspace.uriOf(source);
  return inspection.diagnostics().flatMap((found) => {
    const { origin } = found;
    if (origin.source !== source || origin.end < range.start || origin.start > range.end) return [];
    const fix = (title: string, at: Span, newText: string): CodeAction => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [shown(workspace, inspection, found)],
      edit: { changes: { [uri]: [{ range: rangeOf(source, at), newText }] } },
    });
    const fixes = importsFor(inspection, found).map(([module, at, text]) =>
      fix(`Import ${origin.text} from ${quote(module)}`, { start: at, end: at }, text),
    );
    const meant = /^did you mean ("[^"]*")\?$/.exec(found.help ?? "")?.[1];
    const edit = meant && respelt(inspection, origin, JSON.parse(meant));
    if (edit) fixes.push(fix(`Change to ${meant}`, ...edit));
    return fixes.map((each) => ({ ...each, isPreferred: fixes.length === 1 }));
  });
}

function respelt({ root }: Inspection, at: Span, meant: string): [Span, string] | undefined {
  const { tokens } = root.parsed;
  const [parent, node] = nodesAt(root.parsed, at.start).slice(-2);
  if (node?.kind === "Literal") return [at, JSON.stringify(meant)];
  if (parent?.kind === "Member" && !isWord(meant)) {
    // After a dot, first-name would be a subtraction; and an index cannot start a line.
    const { start, onNewLine } = tokens[tokenBefore(tokens, at.start)] as Token;
    const index = `${parent.optional ? "?." : ""}[${JSON.stringify(meant)}]`;
    return onNewLine && !parent.optional ? undefined : [{ start, end: at.end }, index];
  }
  const shorthand = parent?.kind === "Field" && parent.key === parent.value;
  return [at, shorthand && node?.kind === "Name" ? `${node.name}: ${meant}` : meant];
}

function importsFor(
  { facts, root, source }: Inspection,
  { code, origin }: Diagnostic,
): [module: string, at: number, text: string][] {
  const { body } = root.parsed.tree;
  const inImport = nodesAt(root.parsed, origin.start).some(({ kind }) => kind === "Import");
  if (code !== "UnknownName" || inImport) return [];
  const modules = [...facts.universe.catalogue.realm.modules];
  return modules.flatMap(([module, names]): ReturnType<typeof importsFor> => {
    if (!names.has(origin.text)) return [];
    for (const node of body) {
      if (node.kind !== "Import" || node.specifier.kind !== "Literal") continue;
      const last = node.names.at(-1);
      if (last?.name && node.specifier.value === module)
        return [[module, last.end, `, ${origin.text}`]];
    }
    const top = source.lineStarts[source.text.startsWith("#!") ? 1 : 0] ?? 0;
    const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? "\n";
    return [[module, top, `import { ${origin.text} } from ${JSON.stringify(module)}${lineEnd}`]];
  });
}
