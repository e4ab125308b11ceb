/** Within this exponent, products with up to 30 digits neither overflow nor lose bits to underflow. */
export const LARGEST_EXPONENT = 250;

// Each power is the sum of two doubles, good to 2^-105, and is worked out when it is first needed.
const highs = new Float64Array(2 * LARGEST_EXPONENT + 1);
const lows = new Float64Array(2 * LARGEST_EXPONENT + 1);

function tabulate(exponent: number): void {
  const power = 10n ** BigInt(Math.abs(exponent));
  // A negative power is scaled to an integer of about 128 bits.
  const shift = exponent < 0 ? 128 + Math.ceil(-exponent * Math.log2(10)) : 0;
  const scale = 1n << BigInt(shift);
  const scaled = exponent < 0 ? scale / power : power;
  const high = Number(scaled);
  highs[exponent + LARGEST_EXPONENT] = high / Number(scale);
  lows[exponent + LARGEST_EXPONENT] = Number(scaled - BigInt(high)) / Number(scale);
}

/** The double nearest to 10^exponent. */
export function powerOfTen(exponent: number): number {
  if (highs[exponent + LARGEST_EXPONENT] === 0) tabulate(exponent);
  return highs[exponent + LARGEST_EXPONENT];
}

const SPLITTER = 2 ** 27 + 1;

/** x 10^exponent less the rounded `x * powerOfTen(exponent)`, by the exact product of Dekker (1971). */
export function scalingError(x: number, exponent: number): number {
  const power = powerOfTen(exponent);
  const xHigh = SPLITTER * x - (SPLITTER * x - x);
  const xLow = x - xHigh;
  const powerHigh = SPLITTER * power - (SPLITTER * power - power);
  const powerLow = power - powerHigh;
  const error = xHigh * powerHigh - x * power + xHigh * powerLow + xLow * powerHigh + xLow * powerLow;
  return error + x * lows[exponent + LARGEST_EXPONENT];
}
