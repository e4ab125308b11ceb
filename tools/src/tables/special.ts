import { zetaLadder } from "@farfield/special/internal";
import { fixed, shiftedLegendre, toNumbers, weightsAt, zeros } from "./polynomials.js";
import { constant, type Table } from "./table.js";

const STEPS = 32;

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
  const rayNodes = zeros(shiftedLegendre(40));
  return {
    arctangents: tabulate((x) => fixed.atan(x)),
    logarithms: tabulate((x) => fixed.log(fixed.one + x)),
    reciprocalGammaSeries: toNumbers(reciprocalGamma(22)),
    rayNodes: toNumbers(rayNodes),
    rayWeights: toNumbers(weightsAt(rayNodes)),
  };
}

const comments: Record<string, string> = {
  arctangents: "atan(k / TABLE_STEPS) for k = 0 to TABLE_STEPS, as high and low parts.",
  logarithms: "log(1 + k / TABLE_STEPS), likewise.",
  reciprocalGammaSeries: "The coefficients of z, z², … in 1 / Γ(1 + z).",
  rayNodes: "A Gauss-Legendre rule on [0, 1], for Sommerfeld's integral.",
  rayWeights: "Its weights.",
};

export const specialTable: Table = {
  path: "packages/special/src/tables.ts",
  source() {
    const arrays = Object.entries(specialConstants()).map(([name, values]) =>
      constant(comments[name], name, values),
    );
    return [`export const TABLE_STEPS = ${STEPS};\n`, ...arrays].join("\n");
  },
};
