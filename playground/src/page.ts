import { formatDocument } from "@codemirror/lsp-client";
import { loadDraft, saveDraft } from "./draft.js";
import { createEditor } from "./editor.js";
import { byId } from "./elements.js";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import { linkTo, scriptIn } from "./share.js";

const DRAFT = "Your script";
const SHARED = "Shared script";

const picker = byId("examples", HTMLSelectElement);
const metered = byId("metered", HTMLInputElement);
const notice = byId("notice", HTMLElement);
/** The scripts that can be picked, by title. Editing any of them makes it the draft. */
const scripts = new Map(EXAMPLES);

const runner = new Runner((report) => results.show(report));
const results = new Results({
  answer: (id, value) => runner.answer(id, value),
  reveal({ start, end }) {
    const { length } = editor.state.doc;
    const selection = { anchor: Math.min(start, length), head: Math.min(end, length) };
    editor.dispatch({ selection, scrollIntoView: true });
    editor.focus();
  },
});
const editor = createEditor({
  parent: byId("editor", HTMLElement),
  text: "",
  onRun: run,
  onChange(text) {
    if (text === scripts.get(picker.value)) return;
    saveDraft(text);
    offer(DRAFT, text);
    forgetLink();
  },
});

function run(): void {
  results.begin();
  runner.run(editor.state.doc.toString(), metered.checked);
}

/** Puts a script in the picker, and selects it. */
function offer(title: string, text: string): void {
  if (!scripts.has(title)) picker.add(new Option(title));
  // The editor reads any line end as LF.
  scripts.set(title, text.replace(/\r\n?/g, "\n"));
  picker.value = title;
}

function openPicked(): void {
  const insert = scripts.get(picker.value) ?? FIRST_EXAMPLE;
  editor.dispatch({
    changes: { from: 0, to: editor.state.doc.length, insert },
    selection: { anchor: 0 },
    scrollIntoView: true,
  });
  // A script that nobody asked to run always runs with a limit.
  metered.checked = true;
  run();
}

/** Keeps the address from naming a script that is no longer the one in the editor. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  notice.textContent = "";
}

function complain(thrown: unknown): void {
  notice.textContent = thrown instanceof Error ? thrown.message : String(thrown);
}

async function openLink(): Promise<void> {
  notice.textContent = "";
  const shared = await scriptIn(location.hash).catch(complain);
  if (typeof shared === "string") offer(SHARED, shared);
  openPicked();
}

async function share(): Promise<void> {
  const link = await linkTo(editor.state.doc.toString());
  history.replaceState(null, "", link);
  try {
    await navigator.clipboard.writeText(link);
    notice.textContent = "The link is copied.";
  } catch {
    notice.textContent = "The link is in the address bar.";
  }
}

const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
for (const tab of tabs) {
  tab.onclick = () => {
    for (const each of tabs) {
      each.ariaSelected = String(each === tab);
      byId(each.getAttribute("aria-controls") ?? "", HTMLElement).hidden = each !== tab;
    }
  };
}

byId("run", HTMLButtonElement).onclick = run;
byId("stop", HTMLButtonElement).onclick = () => {
  runner.stop();
  results.stopped();
};
byId("format", HTMLButtonElement).onclick = () => formatDocument(editor);
byId("share", HTMLButtonElement).onclick = () => share().catch(complain);
picker.onchange = () => {
  forgetLink();
  openPicked();
};
addEventListener("hashchange", openLink);

for (const title of EXAMPLES.keys()) picker.add(new Option(title));
const draft = loadDraft();
if (draft !== undefined) offer(DRAFT, draft);
await openLink();
