import type { SignatureHelp, SignatureInformation } from "vscode-languageserver";
import type { Realm } from "../protocol/realm.js";
import type { Token } from "../syntax/lexer.js";
import type { Call, Chain } from "../syntax/tree.js";
import type { Inspection } from "../tooling/inspection.js";
import { signaturesOf } from "../tooling/types/members.js";
import type { Signature } from "../tooling/types/signature.js";
import { paramText, signatureText } from "../tooling/types/type-text.js";
import { nodesAt, tokenBefore } from "./cursor.js";
import { docOf, meaningsOf } from "./symbols.js";

/** The ways in which what a call calls can be called. */
export function signaturesAt({ facts }: Inspection, call: Call): Signature[] {
  const options = facts.callees.get(call)?.options ?? [];
  return [...new Set(options.flatMap((option) => signaturesOf(facts.universe, option) ?? []))];
}

export function signatureHelp(inspection: Inspection, offset: number): SignatureHelp | null {
  const found = callAround(inspection, offset);
  const signatures = found ? signaturesAt(inspection, found.call) : [];
  if (!found || signatures.length === 0) return null;
  const { call, chain, position } = found;
  const callee = chain.links[chain.links.indexOf(call) - 1] ?? chain.head;
  const name = callee.kind === "Member" ? callee.name : callee;
  const [meaning] = name.kind === "Name" ? meaningsOf(inspection, name) : [];
  const { realm } = inspection.facts.universe.catalogue;
  const needed = Math.max(position + 1, call.args.length);
  const activeSignature = Math.max(
    0,
    signatures.findIndex(({ most }) => most >= needed),
  );
  const { params } = signatures[activeSignature] as Signature;
  return {
    signatures: signatures.map((each) => information(each, realm, meaning && docOf(meaning))),
    activeSignature,
    activeParameter: params.at(-1)?.rest ? Math.min(position, params.length - 1) : position,
  };
}

function information(signature: Signature, realm: Realm, doc?: string): SignatureInformation {
  const value = signature.doc ?? doc;
  let start = signature.name.length + 1;
  return {
    label: signatureText(signature, realm),
    parameters: signature.params.map((param) => {
      const label: [number, number] = [start, start + paramText(param, realm).length];
      start = label[1] + ", ".length;
      return { label };
    }),
    ...(value && { documentation: { kind: "markdown", value } }),
  };
}

/** Found from the tokens, since the tree of an unfinished call stops short of the cursor. */
function callAround(
  { root: { parsed } }: Inspection,
  offset: number,
): { chain: Chain; call: Call; position: number } | undefined {
  const { tokens } = parsed;
  const last = tokenBefore(tokens, offset);
  for (let open = last; open >= 0; open--) {
    const { kind, partner, start } = tokens[open] as Token;
    if ((kind !== "(" && kind !== "{") || (partner >= 0 && partner <= last)) continue;
    const [chain, call] = nodesAt(parsed, start).slice(-2);
    // The body of a callback is no longer about the call.
    if (call?.kind === "Block") return undefined;
    if (chain?.kind !== "Chain" || call?.kind !== "Call") continue;
    let position = 0;
    for (let at = open + 1; at <= last; at++) {
      const token = tokens[at] as Token;
      if (token.kind === ",") position++;
      else if (token.kind === "(" || token.kind === "[" || token.kind === "{")
        at = token.partner < 0 ? last : token.partner;
    }
    return { chain, call, position };
  }
  return undefined;
}
