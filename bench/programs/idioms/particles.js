class Vec {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  plus(o) {
    return new Vec(this.x + o.x, this.y + o.y);
  }
}

class P {
  constructor(pos, vel, age = 0) {
    this.pos = pos;
    this.vel = vel;
    this.age = age;
  }
  step() {
    this.pos = this.pos.plus(this.vel);
    this.age++;
    if (this.pos.y < 0) this.vel.y = -this.vel.y;
  }
}

function main(n) {
  const ps = Array.from(
    { length: 500 },
    (_, i) => new P(new Vec(i + 0.5, 10.5), new Vec(0.5, -0.25)),
  );
  for (let r = 0; r < n; r++) for (const p of ps) p.step();
  return ps.map((p) => p.pos.y + p.age).reduce((a, b) => a + b);
}
