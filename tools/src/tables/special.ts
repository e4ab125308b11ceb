import { zetaLadder } from "@farfield/special/internal";
import { constant, fixed, type Table } from "./table.js";
import { airyValues, olverSeries } from "./turning-point.js";

const STEPS = 32;
const AIRY_REACH = 12;

/** A function at k / STEPS for k = 0 to STEPS, each value as a double and what rounding left of it. */
function tabulate(f: (x: bigint) => bigint): number[] {
  return Array.from({ length: STEPS + 1 }, (_, k) => {
    const value = f(fixed.from(k / STEPS));
    const high = fixed.toNumber(value);
    return [high, fixed.toNumber(value - fixed.from(high))];
  }).flat();
}

/** The exponential of the series -log Γ(1 + z) = γ z - Σ_{k >= 2} ζ(k) (-z)^k / k. */
function reciprocalGamma(degree: number): bigint[] {
  // Euler's γ is what remains of ζ at its pole.
  const [above, below] = [1 + 2 ** -50, 1 - 2 ** -50].map((s) => zetaLadder(fixed, s, 1)[0].value);
  const zetas = zetaLadder(fixed, degree, degree - 1).map(({ value }) => value);
  const slopes = [(above + below) / 2n, ...zetas.reverse()].map((value, k) => (k % 2 === 0 ? value : -value));
  const series = [fixed.one];
  for (let n = 1; n <= degree; n++) {
    series.push(series.reduce((sum, c, j) => sum + fixed.multiply(c, slopes[n - 1 - j]), 0n) / BigInt(n));
  }
  return series.slice(1);
}

export function specialConstants(): Record<string, number[]> {
  return {
    arctangents: tabulate((x) => fixed.atan(x)),
    logarithms: tabulate((x) => fixed.log(fixed.one + x)),
    reciprocalGammaSeries: reciprocalGamma(22).map((c) => fixed.toNumber(c)),
    airyValues: airyValues(Array.from({ length: 4 * AIRY_REACH + 1 }, (_, k) => k / 2 - AIRY_REACH)),
    olverSeries: olverSeries(3, 16),
  };
}

const comments: Record<string, string> = {
  arctangents: "atan(k / TABLE_STEPS) for k = 0 to TABLE_STEPS, as high and low parts.",
  logarithms: "log(1 + k / TABLE_STEPS), likewise.",
  reciprocalGammaSeries: "The coefficients of z, z², … in 1 / Γ(1 + z).",
  airyValues: "Ai, Ai', Bi and Bi' from -AIRY_REACH to AIRY_REACH, in steps of 1/2.",
  olverSeries: "For each power of η from 0, its coefficients in A_1, A_2, A_3, B_0, B_1 and B_2.",
};

export const specialTable: Table = {
  path: "packages/special/src/tables.ts",
  source() {
    const arrays = Object.entries(specialConstants()).map(([name, values]) =>
      constant(comments[name], name, values),
    );
    return [
      `export const TABLE_STEPS = ${STEPS};\nexport const AIRY_REACH = ${AIRY_REACH};\n`,
      ...arrays,
    ].join("\n");
  },
};
