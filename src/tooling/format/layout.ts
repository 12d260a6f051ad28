import { COLUMNS, columnsOf, type Doc, INDENT, type Piece, type Size, sequence } from "./doc.js";

interface Job {
  readonly piece: Piece;
  readonly margin: number;
  readonly broken: boolean;
  /** The columns of what follows the piece, up to the next place where the line may break. */
  readonly tail: number;
}

/** Chooses the line breaks, in one pass and without recursion. */
export function layOut(doc: Doc): string {
  const page = new Page();
  const jobs: Job[] = [{ piece: sequence(doc), margin: 0, broken: true, tail: 0 }];
  for (let job = jobs.pop(); job; job = jobs.pop()) {
    const { piece } = job;
    let { margin, broken, tail } = job;
    switch (piece.kind) {
      case "text":
        page.write(piece.text);
        continue;
      case "either":
        page.write(broken ? piece.broken : piece.flat);
        continue;
      case "line":
        if (broken) page.breakLine(margin);
        else page.write(piece.flat);
        continue;
      case "blank":
        page.skipLine();
        continue;
      case "remark":
        page.remark(piece.text, piece.alone, margin + piece.hang);
        continue;
      case "choice": {
        const fits = !broken || page.column + reach(piece.preferred, tail) <= COLUMNS;
        jobs.push({ ...job, piece: fits ? piece.preferred : piece.fallback });
        continue;
      }
      case "indent":
        margin += INDENT;
        break;
      case "group":
        broken &&= page.column + piece.width + tail > COLUMNS;
        break;
      case "flat":
        broken = false;
    }
    for (const part of piece.parts.toReversed()) {
      jobs.push({ piece: part, margin, broken, tail });
      tail = reach(part, tail);
    }
  }
  return page.finish();
}

function reach({ lead, breaks }: Size, tail: number): number {
  return breaks ? lead : lead + tail;
}

/** Holds back white space until text follows, so that breaks merge and no line ends in a space. */
class Page {
  private readonly chunks: string[] = [];
  private filled = 0;
  private owesSpace = false;
  private owedBreaks = 0;
  private margin = 0;

  /** Where the next text would start. */
  get column(): number {
    return this.owedBreaks > 0 ? this.margin : this.filled + (this.owesSpace ? 1 : 0);
  }

  write(text: string): void {
    if (text === " ") this.owesSpace = this.chunks.length > 0;
    if (text === " " || text === "") return;
    if (this.owedBreaks > 0) this.append("\n".repeat(this.owedBreaks) + " ".repeat(this.margin));
    else if (this.owesSpace) this.append(" ");
    this.append(text);
    this.owesSpace = false;
    this.owedBreaks = 0;
  }

  breakLine(margin: number): void {
    if (this.chunks.length === 0) return;
    this.owedBreaks ||= 1;
    this.margin = margin;
  }

  skipLine(): void {
    this.owedBreaks &&= 2;
  }

  /** Ends the line with a comment. A break that is already owed keeps its own margin. */
  remark(text: string, alone: boolean, hanging: number): void {
    const margin = this.owedBreaks > 0 ? this.margin : hanging;
    if (alone) {
      this.breakLine(margin);
      this.write(text);
    } else this.append(` ${text}`);
    this.breakLine(margin);
  }

  finish(): string {
    return this.chunks.length > 0 ? `${this.chunks.join("")}\n` : "";
  }

  private append(text: string): void {
    const start = text.lastIndexOf("\n") + 1;
    this.filled = (start > 0 ? 0 : this.filled) + columnsOf(text.slice(start));
    this.chunks.push(text);
  }
}
