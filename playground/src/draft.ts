// The reader's own script, kept across reloads. A browser may refuse storage; the page works without.
const KEY = "protocell-playground-draft";

export function loadDraft(): string | undefined {
  try {
    return localStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

export function saveDraft(text: string): void {
  try {
    localStorage.setItem(KEY, text);
  } catch {
    // It is still in the picker, for as long as the page is open.
  }
}
