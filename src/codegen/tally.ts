/** Where a generated function counts its fuel. */
export interface Tally {
  /** The counter. */
  readonly fuel: string;
  /** The variables to declare. */
  readonly locals: readonly string[];
  /** Brings the meter up to date, before anything else may look at it. */
  readonly store: string;
  /** Takes the meter's count again, afterwards. */
  readonly load: string;
  /** As `store`, in a `catch`, which may be reached from either side of it. */
  readonly rescue: string;
}

export const IN_METER: Tally = { fuel: "meter.fuel", locals: [], store: "", load: "", rescue: "" };

/**
 * In a loop, each charge to the meter would wait for the last to get through memory. A variable
 * stays in a register. It is negative whenever the meter has the true count.
 */
export const IN_VARIABLE: Tally = {
  fuel: "fuel",
  locals: ["fuel=meter.fuel"],
  store: "meter.fuel=fuel;fuel=-1;",
  load: "fuel=meter.fuel;",
  rescue: "if(fuel>=0)meter.fuel=fuel;fuel=-1;",
};
