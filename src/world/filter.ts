import type { Prototype, Traits } from "../protocol/prototype.js";
import type { Makeup } from "./entity.js";

/** What each test wants of one component, which is enabled, disabled or `undefined`. */
const WANTS = {
  all: (enabled) => enabled === true,
  any: (enabled) => enabled === true,
  none: (enabled) => enabled !== true,
  present: (enabled) => enabled !== undefined,
  disabled: (enabled) => enabled === false,
  absent: (enabled) => enabled === undefined,
} satisfies Record<string, (enabled: boolean | undefined) => boolean>;

export type Test = keyof typeof WANTS;
export const TESTS = Object.keys(WANTS) as Test[];

export type Clause = readonly [test: Test, types: readonly Prototype[]];

/** What a query asks for. Every clause must hold, and one with no types always does. */
export type Filter = readonly Clause[];

export function accepts(filter: Filter, makeup: Makeup): boolean {
  return filter.every(([test, types]) => {
    const fits = ({ traits }: Prototype): boolean => WANTS[test](makeup.get(traits));
    return test === "any" && types.length > 0 ? types.some(fits) : types.every(fits);
  });
}

/** Lists of types, such that whatever the filter accepts has one type from each list. */
export function necessities(filter: Filter): Traits[][] {
  return filter.flatMap(([test, types]) => {
    if (types.length === 0 || WANTS[test](undefined)) return [];
    const traits = types.map((type) => type.traits);
    return test === "any" ? [traits] : traits.map((each) => [each]);
  });
}

/** The fuel for testing one makeup. */
export function costOf(filter: Filter): number {
  return filter.reduce((sum, [, types]) => sum + 2 + 2 * types.length, 2);
}
