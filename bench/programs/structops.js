class Complex {
  constructor(re, im) { this.re = re; this.im = im; }
  add(rhs) { return new Complex(this.re + rhs.re, this.im + rhs.im); }
  mul(rhs) { return new Complex(this.re * rhs.re - this.im * rhs.im, this.re * rhs.im + this.im * rhs.re); }
}

function main(n) {
  const turn = new Complex(0.6, 0.79), shift = new Complex(0.25, 0.5);
  let z = new Complex(0.5, 0.5);
  for (let i = 0; i < n; i++) z = z.mul(turn).add(shift);
  return z.re + z.im;
}
