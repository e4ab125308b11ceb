/** Exact arithmetic for the stencils of derivatives. */

/** In lowest terms, with a positive denominator. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Fractions over one denominator. */
export interface Fractions {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

const magnitude = (a: bigint): bigint => (a < 0n ? -a : a);

export function lowestTerms(numerator: bigint, denominator: bigint): Fraction {
  let [divisor, rest] = [magnitude(denominator), magnitude(numerator)];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  if (denominator < 0n) divisor = -divisor;
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** The quotient as a double, though neither integer may fit in one. */
export function quotientOf(numerator: bigint, denominator: bigint): number {
  const bits = (a: bigint): number => 4 * a.toString(16).length;
  const shift = Math.max(0, 96 + bits(denominator) - bits(numerator));
  return Number((numerator << BigInt(shift)) / denominator) * 2 ** -96 * 2 ** (96 - shift);
}

/**
 * Solves the system with these augmented integer rows, which it destroys, by fraction-free elimination (Bareiss 1968).
 * A singular system gives nothing.
 */
export function solveExactly(rows: bigint[][]): Fractions | undefined {
  const n = rows.length;
  let determinant = 1n;
  for (let k = 0; k < n; k++) {
    const pivot = rows.findIndex((row, i) => i >= k && row[k] !== 0n);
    if (pivot < 0) return undefined;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (const row of rows.slice(k + 1)) {
      for (let j = k + 1; j <= n; j++) row[j] = (row[j] * rows[k][k] - row[k] * rows[k][j]) / determinant;
    }
    determinant = rows[k][k];
  }
  const numerators = rows.map((row) => row[n] * determinant);
  for (let k = n - 1; k >= 0; k--) {
    for (let j = k + 1; j < n; j++) numerators[k] -= rows[k][j] * numerators[j];
    numerators[k] /= rows[k][k];
  }
  return { numerators, denominator: determinant };
}
