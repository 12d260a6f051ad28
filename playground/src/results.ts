import { byId, element } from "./elements.js";
import type { Failure, Question, Report } from "./messages.js";

export interface ResultActions {
  answer(id: number, value: boolean | string): void;
  reveal(span: { readonly start: number; readonly end: number }): void;
}

type Status = "Running" | "Paused" | "Done" | "Failed" | "Stopped";

const ANSI_CLASSES: Readonly<Record<string, string>> = {
  "1;31": "fault",
  "1;34": "margin",
  "1": "strong",
};

/** The output, the bytecode, and the line that says how the run stands. */
export class Results {
  private readonly output = byId("output", HTMLElement);
  private readonly questions = element("div", "questions");
  private readonly bytecode = byId("bytecode", HTMLElement);
  private readonly fuel = byId("fuel", HTMLElement);

  constructor(private readonly actions: ResultActions) {}

  begin(): void {
    this.output.replaceChildren();
    this.bytecode.textContent = "There is no bytecode until the script compiles.";
    this.fuel.textContent = "";
    this.setStatus("Running");
  }

  stopped(): void {
    this.output.append(element("p", "note", "Stopped."));
    this.setStatus("Stopped");
  }

  show(report: Report): void {
    const { output } = this;
    switch (report.kind) {
      case "compiled":
        this.bytecode.textContent = report.bytecode;
        return;
      case "print":
        output.append(element("pre", "line", `${report.line}\n`));
        return;
      case "note":
        output.append(element("p", "note", report.text));
        return;
      case "paused":
        this.setStatus("Paused");
        this.questions.replaceChildren(
          ...report.questions.map((question) => this.form(question)),
          element(
            "p",
            "note",
            `Saved as an image of ${report.imageSize.toLocaleString("en")} bytes, which your answer resumes.`,
          ),
        );
        output.append(this.questions);
        break;
      case "done":
        this.setStatus("Done");
        if (report.result !== undefined) output.append(element("pre", "result", report.result));
        else if (!output.hasChildNodes()) output.append(element("p", "note", "No output."));
        break;
      case "failed":
        this.setStatus("Failed");
        output.append(...report.errors.map((error) => this.failure(error)));
    }
    this.fuel.textContent =
      report.fuel === undefined ? "" : `Fuel used: ${report.fuel.toLocaleString("en")}`;
    const news = output.querySelector<HTMLElement>(".questions, .result, .error");
    output.scrollTop = news ? news.offsetTop - 8 : output.scrollHeight;
  }

  private setStatus(status: Status): void {
    const label = byId("status", HTMLElement);
    label.textContent = status;
    label.dataset.status = status;
    byId("stop", HTMLButtonElement).disabled = status !== "Running" && status !== "Paused";
    this.questions.remove();
  }

  private failure({ rendered, span }: Failure): HTMLElement {
    // An error has these escapes only where it has colour: a script's own are written out as text.
    const [plain = "", ...runs] = rendered.split("\x1b[");
    const pieces = runs.map((run) => {
      const end = run.indexOf("m");
      return element("span", ANSI_CLASSES[run.slice(0, end)] ?? "", run.slice(end + 1));
    });
    const card = element("div", "error", element("pre", "", plain, ...pieces));
    if (!span) return card;
    const reveal = element("button", "", "Show in script");
    reveal.onclick = () => this.actions.reveal(span);
    card.append(reveal);
    return card;
  }

  private form({ id, text, yesOrNo }: Question): HTMLElement {
    const answer = (value: boolean | string): void => {
      this.setStatus("Running");
      this.output.append(element("p", "note", `${text} → ${JSON.stringify(value)}`));
      this.actions.answer(id, value);
    };
    const field = element("input", "");
    field.ariaLabel = text;
    const decline = element("button", "", "Decline");
    decline.type = "button";
    decline.onclick = () => answer(false);
    const controls = yesOrNo
      ? [element("button", "primary", "Approve"), decline]
      : [field, element("button", "primary", "Answer")];
    const form = element("form", "question", element("p", "", text), ...controls);
    form.onsubmit = (event) => {
      event.preventDefault();
      answer(yesOrNo || field.value);
    };
    return form;
  }
}
