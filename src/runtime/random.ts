/** The state of `Math.random`: four 32-bit words, for Doty-Humphrey's SFC32. */
export type RandomState = Uint32Array;

export function seeded(seed: number): RandomState {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, seed);
  const state = Uint32Array.of(0x9e37_79b9, bits.getUint32(0), bits.getUint32(4), 1);
  // Seeds that are close must not start alike.
  for (let i = 0; i < 16; i++) nextWord(state);
  return state;
}

function nextWord(state: RandomState): number {
  const [a, b, c, count] = [state[0], state[1], state[2], state[3]] as [
    number,
    number,
    number,
    number,
  ];
  const word = (a + b + count) >>> 0;
  state[0] = b ^ (b >>> 9);
  state[1] = c + (c << 3);
  state[2] = ((c << 21) | (c >>> 11)) + word;
  state[3] = count + 1;
  return word;
}

/** From 0 up to 1, with all 53 bits. */
export function nextRandom(state: RandomState): number {
  return ((nextWord(state) >>> 11) * 2 ** 32 + nextWord(state)) / 2 ** 53;
}
