// Polynomials as their coefficients, lowest first, and interpolatory rules on [0, 1], in fixed point.
import { fixed } from "./table.js";

/** Legendre's polynomial of degree n for the interval [0, 1]. */
export function shiftedLegendre(n: number): bigint[] {
  const coefficients = [fixed.one];
  for (let k = 0; k < n; k++) {
    coefficients.push((-coefficients[k] * BigInt((n - k) * (n + k + 1))) / BigInt((k + 1) ** 2));
  }
  return coefficients;
}

/** The zeros, ascending, if all lie in (0, 1) and are spread as Gauss nodes are. */
export function zeros(polynomial: readonly bigint[]): bigint[] {
  const isNegative = (x: bigint): boolean =>
    polynomial.reduceRight((sum, c) => fixed.multiply(sum, x) + c) < 0n;
  const cells = 8 * polynomial.length + 1;
  const grid = Array.from({ length: cells + 1 }, (_, i) =>
    fixed.from(Math.sin((Math.PI * i) / (2 * cells)) ** 2),
  );
  const found: bigint[] = [];
  for (let i = 0; i < cells; i++) {
    let [low, high] = [grid[i], grid[i + 1]];
    const sign = isNegative(low);
    if (sign === isNegative(high)) continue;
    for (let step = 0; step < 120; step++) {
      const middle = (low + high) / 2n;
      if (isNegative(middle) === sign) low = middle;
      else high = middle;
    }
    found.push(low);
  }
  return found;
}

/** The weights with Σ w x^k = moment(k) for every k below the number of nodes. By default they integrate. */
export function weightsAt(
  nodes: readonly bigint[],
  moment = (k: number) => fixed.one / BigInt(k + 1),
): bigint[] {
  let powers = nodes.map(() => fixed.one);
  const rows = nodes.map((_, k) => {
    const row = [...powers, moment(k)];
    powers = powers.map((power, j) => fixed.multiply(power, nodes[j]));
    return row;
  });
  return fixed.solve(rows);
}

export function toNumbers(values: readonly bigint[]): number[] {
  return values.map((value) => fixed.toNumber(value));
}
