import { compareNumbers } from "../src/protocol/compare.js";
import { defineBuiltin } from "../src/protocol/define-type.js";
import { builtinHint } from "../src/protocol/hint.js";
import { t } from "../src/protocol/t.js";
import { quote } from "../src/source/wording.js";
import { allocate, spend } from "../src/values/meter.js";
import { payForText } from "../src/values/text.js";
import { Size } from "../src/values/value.js";
import { Instant } from "../src/values/wrappers.js";
import { doc, unreadable } from "./arguments.js";

const date = builtinHint<Instant>("Date", (value) => value instanceof Instant);

const ISO_8601 =
  /^(\d{4}|[+-]\d{6})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d:\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(Z|[+-]\d\d(?::?\d\d)?)?)?)?)?$/;

function fromTime(milliseconds: number): Instant {
  allocate(2 * Size.object);
  const time = new Date(milliseconds).getTime();
  if (Number.isNaN(time)) throw unreadable(`${milliseconds} is outside the range of dates`);
  return new Instant(time);
}

function fromText(text: string): Instant {
  spend(48);
  const [
    ,
    year,
    month = "01",
    day = "01",
    clock = "00:00",
    seconds = "00",
    fraction = "",
    zone = "Z",
  ] = ISO_8601.exec(text) ?? [];
  const offset =
    zone === "Z" ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}`;
  const time = Date.parse(
    `${year}-${month}-${day}T${clock}:${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}${offset}`,
  );
  // Engines roll 30 February over into March, so the day is read back.
  const exists = new Date(`${year}-${month}-${day}T00:00:00Z`).getUTCDate() === Number(day);
  if (year && exists && !Number.isNaN(time)) return fromTime(time);
  throw unreadable(
    `${quote(text)} is not a date`,
    'write it as in "2026-01-31" or "2026-01-31T09:30:00+01:00"',
  );
}

function isoText({ time }: Instant): string {
  spend(32);
  payForText(24);
  return Number.isNaN(time) ? "Invalid Date" : new Date(time).toISOString();
}

const GETTERS = {
  getUTCFullYear: "The year",
  getUTCMonth: "The month, from 0 for January",
  getUTCDate: "The day of the month, from 1",
  getUTCDay: "The day of the week, from 0 for Sunday",
  getUTCHours: "The hour",
  getUTCMinutes: "The minute",
  getUTCSeconds: "The second",
  getUTCMilliseconds: "The millisecond",
};

export const dateType = defineBuiltin(
  "Date",
  "primitive",
  date,
  [Instant],
  "An instant in time, which never changes. There is no clock.",
).onFirstUse((type) => {
  type
    .init(
      [t.string],
      fromText,
      doc("Reads ISO 8601, in UTC unless the text gives an offset.", "text"),
    )
    .init(
      [t.number],
      fromTime,
      doc("The instant so many milliseconds after the start of 1970.", "milliseconds"),
    )
    .init([date], (other) => other, doc("The same instant.", "date"))
    .method(
      "getTime",
      [],
      t.number,
      (self) => self.time,
      doc("The milliseconds since the start of 1970."),
    )
    .method("toISOString", [], t.string, isoText, doc("As ISO 8601, in UTC."))
    .op("sub", date, t.number, (a, b) => a.time - b.time)
    .op("partialEq", date, (a, b) => Object.is(a.time, b.time))
    .op("ord", date, (a, b) => compareNumbers(a.time, b.time))
    .op("partialOrd", date, (a, b) => compareNumbers(a.time, b.time))
    .op("hash", (self, hasher) => hasher.write(self.time))
    .op("clone", (self) => self)
    .op("display", isoText)
    .op("debug", isoText);

  for (const name of Object.keys(GETTERS) as (keyof typeof GETTERS)[]) {
    type.method(name, [], t.number, (self) => new Date(self.time)[name](), {
      ...doc(`${GETTERS[name]}, in UTC.`),
      fuel: 4,
    });
  }
});
