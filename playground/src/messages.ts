/** What the page tells the worker that runs scripts. */
export type Command =
  | { readonly kind: "run"; readonly text: string; readonly metered: boolean }
  | { readonly kind: "answer"; readonly id: number; readonly value: boolean | string };

export interface Question {
  readonly id: number;
  readonly text: string;
  readonly yesOrNo: boolean;
}

/** What that worker reports. `fuel` is the total since the run began, where it is known. */
export type Report =
  | { readonly kind: "compiled"; readonly bytecode: string }
  | { readonly kind: "print"; readonly line: string }
  | { readonly kind: "note"; readonly text: string }
  | {
      readonly kind: "paused";
      readonly fuel: number;
      readonly questions: readonly Question[];
      readonly imageSize: number;
    }
  | { readonly kind: "done"; readonly fuel: number; readonly result: string | undefined }
  | {
      readonly kind: "failed";
      readonly fuel: number | undefined;
      readonly errors: readonly Failure[];
    };

export interface Failure {
  /** With ANSI colours. */
  readonly rendered: string;
  readonly span?: { readonly start: number; readonly end: number } | undefined;
}
