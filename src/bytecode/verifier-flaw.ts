/** Why a program is refused. `chunk` is the one at fault, if it is not the tables. */
export class Flaw extends Error {
  constructor(
    reason: string,
    readonly chunk?: number,
  ) {
    super(reason);
  }
}

export function flawAt(chunk: number, pc: number, reason: string): Flaw {
  return new Flaw(`instruction ${pc} of chunk ${chunk} ${reason}`, chunk);
}

/** Whether `n` is a whole number from `least` up to, but not including, `end`. */
export function within(n: number, end: number, least = 0): boolean {
  return Number.isInteger(n) && n >= least && n < end;
}
