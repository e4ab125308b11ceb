/** Returns numbers uniform in [0, 1), with 53 random bits each. */
export type Random = () => number;

/** A seeded generator: the small fast counter "sfc32" of Doty-Humphrey's PractRand. */
export function seededRandom(seed: number): Random {
  // A typed array keeps the words unboxed, and wraps them to 32 bits.
  const state = Int32Array.of(Math.floor(seed / 2 ** 32), seed, 0x9e3779b9, 1);
  function nextWord(): number {
    const b = state[1];
    const c = state[2];
    const word = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + word;
    return word;
  }
  // Close seeds start in close states, which a few rounds drive apart.
  for (let round = 0; round < 16; round++) nextWord();
  return () => ((nextWord() >>> 5) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 53;
}

/** `size` distinct indices below `count` (all, if there are fewer), ascending: one from each equal stratum. */
export function sampleIndices(count: number, size: number, random: Random): Uint32Array {
  const indices = new Uint32Array(Math.min(size, count));
  for (let k = 0; k < indices.length; k++) {
    const begin = Math.floor((k * count) / indices.length);
    const end = Math.floor(((k + 1) * count) / indices.length);
    indices[k] = begin + Math.floor(random() * (end - begin));
  }
  return indices;
}
