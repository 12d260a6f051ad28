/** A function's body, or the body of a `try`. */
export class Region {
  /** The regions whose code it may run. */
  readonly runs = new Set<Region>();
  /** Whether it may also run from places that are not known, as a function in a variable does. */
  escapes = false;
}

/** Works out which code may run inside a `try`, where a failure may be just what is meant. */
export class Regions {
  private readonly regions = new Map<object, Region>();
  private readonly tried = new Set<Region>();

  of(node: object): Region {
    const region = this.regions.get(node) ?? new Region();
    this.regions.set(node, region);
    return region;
  }

  ofTry(node: object): Region {
    this.tried.add(this.of(node));
    return this.of(node);
  }

  sheltered(): ReadonlySet<Region> {
    const found = new Set(this.tried);
    if (found.size === 0) return found;
    for (const region of this.regions.values()) if (region.escapes) found.add(region);
    for (const region of found) for (const other of region.runs) found.add(other);
    return found;
  }
}
