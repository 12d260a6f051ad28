/** Seeded choices. One seed always gives the same run of them. */
export class Dice {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  /** From 0 up to `limit`. */
  below(limit) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((Math.imul(this.state, 0x2c1b3c6d) >>> 0) / 2 ** 32) * limit);
  }

  chance(probability) {
    return this.below(10_000) < probability * 10_000;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Between `fewest` and `most` results of `make`. */
  some(fewest, most, make) {
    return Array.from({ length: fewest + this.below(most - fewest + 1) }, (_, i) => make(i));
  }
}
