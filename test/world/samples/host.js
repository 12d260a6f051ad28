class Point {
  constructor(x) {
    this.x = x;
  }
}

/** The Runtime that the samples were made with. It must stay as it is. */
export function sampleHost({ Runtime, defineType, t }, options) {
  const point = defineType("Point", Point)
    .init([t.number], (x) => new Point(x))
    .fields({ x: t.number })
    .codec(
      t.number,
      ({ x }) => x,
      (x) => new Point(x),
    );
  return new Runtime({ ...options, use: [point] });
}
