import { shiftedLegendre, toNumbers, weightsAt, zeros } from "./polynomials.js";
import { constant, fixed, type Table } from "./table.js";

/** Stieltjes's polynomial: of degree n + 1, and orthogonal to all lower ones under the weight P_n. */
function stieltjes(n: number): bigint[] {
  const legendre = shiftedLegendre(n);
  const moment = (power: number): bigint =>
    legendre.reduce((sum, c, k) => sum + c / BigInt(k + power + 1), 0n);
  const degrees = Array.from({ length: n + 1 }, (_, k) => k);
  const rows = degrees.map((i) => [...degrees.map((j) => moment(i + j)), -moment(i + n + 1)]);
  return [...fixed.solve(rows), fixed.one];
}

/** The Gauss rule of n nodes on [0, 1], and its extension to 2n + 1 (Kronrod 1965). */
export function kronrod(n: number): Record<"nodes" | "weights" | "gaussWeights" | "edgeWeights", number[]> {
  const gauss = zeros(shiftedLegendre(n));
  const nodes = [...gauss, ...zeros(stieltjes(n))].sort((a, b) => (a < b ? -1 : 1));
  const gaussWeights = toNumbers(weightsAt(gauss));
  return {
    nodes: toNumbers(nodes),
    weights: toNumbers(weightsAt(nodes)),
    gaussWeights: nodes.map((_, j) => (j % 2 === 0 ? 0 : gaussWeights[j >> 1])),
    edgeWeights: toNumbers(weightsAt(nodes, (k) => (k === 0 ? fixed.one : 0n))),
  };
}

export const kronrodTable: Table = {
  path: "packages/quadrature/src/adaptive/kronrod-table.ts",
  source() {
    const { nodes, weights, gaussWeights, edgeWeights } = kronrod(10);
    return [
      constant("The 21-point Gauss-Kronrod rule on [0, 1].", "nodes", nodes),
      constant("Exact to degree 31.", "weights", weights),
      constant("The 10-point Gauss rule, on every second node.", "gaussWeights", gaussWeights),
      constant(
        "These give the value at 0 of the polynomial through the samples.",
        "edgeWeights",
        edgeWeights,
      ),
    ].join("\n");
  },
};
