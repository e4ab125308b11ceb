// The weights of Kapur and Rokhlin (1994), from their moment equations. On a half-line the trapezoidal rule's error
// for x^s is ζ(-s), and that for x^s log x is -ζ'(-s) (Navot 1961). The equations are too ill-conditioned for doubles.
// Throughout, an exponent λ of 0 stands for log |x|, and any other for |x|^λ. Entry j - 1 belongs to the offset j.
import { memoize } from "@farfield/core/internal";
import { FixedPoint, ZETA_BITS, zetaLadder } from "@farfield/special/internal";

/** The most powers that any of the equations reach. */
const MOST_POWERS = 42;

const fixed = new FixedPoint(ZETA_BITS);

const zetas = memoize(8, (lambda: number) => zetaLadder(fixed, -lambda, MOST_POWERS));

/** What the sum over x = 1, 2, … lacks of the integral of x^i. */
function smoothLack(i: number): bigint {
  return -zetas(0)[i].value;
}

/** The same for x^i s(x). */
function singularLack(i: number, lambda: number): bigint {
  return lambda === 0 ? zetas(0)[i].slope : -zetas(lambda)[i].value;
}

function range(count: number, first: number, step = 1): number[] {
  return Array.from({ length: count }, (_, i) => first + i * step);
}

function powers(offsets: readonly number[], i: number): bigint[] {
  return offsets.map((j) => BigInt(j) ** BigInt(i) * fixed.one);
}

function rounded(values: readonly bigint[]): readonly number[] {
  return values.map((value) => fixed.toNumber(value));
}

/** β: Σ 2 β_j j^i = -ζ(-i), for odd i. */
export const smoothWeights = memoize(32, (count: number) => {
  const rows = range(count, 1, 2).map((i) => [...powers(range(count, 1), i), smoothLack(i) / 2n]);
  return rounded(fixed.solve(rows));
});

/** The equations for γ fall into those for γ_j + γ_(-j), with even powers, and for γ_j - γ_(-j), with odd ones. */
function solveParity(count: number, lambda: number, parity: number): bigint[] {
  const offsets = range(count, 1);
  const logs = offsets.map((j) => fixed.log(fixed.from(j)));
  const s = lambda === 0 ? logs : logs.map((log) => fixed.exp(fixed.multiply(fixed.from(lambda), log)));
  const rows = range(count / 2, parity, 2).flatMap((i) => [
    [...powers(offsets, i), smoothLack(i)],
    [...powers(offsets, i).map((power, j) => fixed.multiply(power, s[j])), singularLack(i, lambda)],
  ]);
  return fixed.solve(rows);
}

/** γ inside and outside the interval, and μ, their sum, for an even `count`. They are exact for x^i and x^i s(x). */
export const singularWeights = memoize(32, (count: number, lambda: number) => {
  const [even, odd] = [0, 1].map((parity) => solveParity(count, lambda, parity));
  return {
    inside: rounded(even.map((sum, j) => (sum + odd[j]) / 2n)),
    outside: rounded(even.map((sum, j) => (sum - odd[j]) / 2n)),
    central: rounded(even),
  };
});

/** ρ_0 to ρ_reach, at unit spacing. They are exact for x^i s(x), with even i. */
export const productWeights = memoize(32, (reach: number, lambda: number) => {
  const rows = range(reach + 1, 0, 2).map((i) => [
    ...powers(range(reach + 1, 0), i),
    singularLack(i, lambda),
  ]);
  return rounded(fixed.solve(rows));
});

/**
 * ν, halved, for `gaps` steps across [-1, 1]: the offsets from -count/2 to count/2 but 0, in that order. They make the
 * rule exact for x^i / √(1 - x²), with even i < 2 count. At the point j, h / √|1 - x²| is 1 / √|j (gaps - j)|.
 */
export const chebyshevWeights = memoize(32, (count: number, gaps: number) => {
  // The stencil's points crowd together as the grid is refined.
  const fine = new FixedPoint(128 + count * Math.log2(4 * gaps));
  function termsAt(j: number): bigint[] {
    const square = (BigInt(gaps - 2 * j) ** 2n * fine.one) / BigInt(gaps) ** 2n;
    const terms = [fine.divide(fine.one, fine.sqrt(fine.from(Math.abs(j * (gaps - j)))))];
    while (terms.length < count) terms.push(fine.multiply(terms[terms.length - 1], square));
    return terms;
  }
  // The integrals over the left half, less the sums.
  const lacks = [2n * fine.atan(fine.one)];
  for (let i = 1; i < count; i++) lacks.push((lacks[i - 1] * BigInt(2 * i - 1)) / BigInt(2 * i));
  for (let j = 1; 2 * j <= gaps; j++) {
    termsAt(j).forEach((term, i) => (lacks[i] -= 2 * j === gaps ? term / 2n : term));
  }
  const columns = [...range(count / 2, -count / 2), ...range(count / 2, 1)].map(termsAt);
  const rows = lacks.map((lack, i) => [...columns.map((terms) => terms[i]), lack]);
  return fine.solve(rows).map((weight) => fine.toNumber(weight));
});
