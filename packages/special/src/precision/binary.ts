const REACH = 1000;

/** 2^k for |k| <= REACH. A look-up is exact, and several times faster than `**`. */
const powersOfTwo = new Float64Array(2 * REACH + 1).fill(1);
for (let k = 1; k <= REACH; k++) {
  powersOfTwo[REACH + k] = 2 * powersOfTwo[REACH + k - 1];
  powersOfTwo[REACH - k] = powersOfTwo[REACH - k + 1] / 2;
}

/** x 2^exponent, for any whole exponent. It overflows or underflows only if the result does. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  if (Math.abs(exponent) <= REACH) return x * powersOfTwo[REACH + exponent];
  const clamped = Math.max(-2400, Math.min(2400, exponent));
  const third = Math.trunc(clamped / 3);
  return (
    x * powersOfTwo[REACH + third] * powersOfTwo[REACH + third] * powersOfTwo[REACH + clamped - 2 * third]
  );
}

/** About floor(log2 |x|): it may be one too large just below a power of two. Zero gives 0. */
export function binaryExponent(x: number): number {
  return x === 0 ? 0 : Math.floor(Math.log2(Math.abs(x)));
}
