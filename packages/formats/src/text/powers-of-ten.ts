/** Within this exponent, products with up to 30 digits neither overflow nor lose bits to underflow. */
export const LARGEST_EXPONENT = 250;

const ORIGIN = LARGEST_EXPONENT;
const SPLITTER = 2 ** 27 + 1;

// For each exponent: the nearest double, its upper and lower 26 bits, and what it lacks of the exact power.
const table = new Float64Array(4 * (2 * LARGEST_EXPONENT + 1));

function tabulate(exponent: number): void {
  const power = 10n ** BigInt(Math.abs(exponent));
  // A negative power is scaled to an integer of about 128 bits.
  const shift = exponent < 0 ? 128 + Math.ceil(-exponent * Math.log2(10)) : 0;
  const scale = 1n << BigInt(shift);
  const scaled = exponent < 0 ? scale / power : power;
  const nearest = Number(scaled) / Number(scale);
  const upper = SPLITTER * nearest - (SPLITTER * nearest - nearest);
  const rest = Number(scaled - BigInt(Number(scaled))) / Number(scale);
  table.set([nearest, upper, nearest - upper, rest], 4 * (exponent + ORIGIN));
}

/** The double nearest to 10^exponent. Each is worked out when it is first needed. */
export function powerOfTen(exponent: number): number {
  const at = 4 * (exponent + ORIGIN);
  if (table[at] === 0) tabulate(exponent);
  return table[at];
}

/**
 * x 10^exponent less `product`, which is the rounded `x * powerOfTen(exponent)`, to 2^-104 of the product.
 * It rests on the exact product of Dekker (1971).
 */
export function scalingError(x: number, exponent: number, product: number): number {
  const at = 4 * (exponent + ORIGIN);
  const spread = SPLITTER * x;
  const xUpper = spread - (spread - x);
  const xLower = x - xUpper;
  const upper = table[at + 1];
  const lower = table[at + 2];
  return xUpper * upper - product + xUpper * lower + xLower * upper + xLower * lower + x * table[at + 3];
}
