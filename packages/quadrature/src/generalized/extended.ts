import { FarfieldError } from "@farfield/core";
import type { FixedPoint } from "@farfield/special/internal";
import type { Interval, Rule } from "../rule.js";
import { followPath, type HermiteWeights } from "./continuation.js";

/** 2n functions that can be evaluated to any precision. */
export interface ExtendedSystem {
  /** It needs the bits of a double, and those that the system's condition number costs. */
  readonly fixed: FixedPoint;
  readonly interval: Interval;
  readonly moments: readonly bigint[];
  /** Every φ(x), and every x φ'(x), which stays in scale at a singularity. */
  readonly evaluate: (x: bigint) => { values: bigint[]; slopes: bigint[] };
}

function hermiteWeights({ fixed, moments, evaluate }: ExtendedSystem, nodes: Float64Array): HermiteWeights {
  const samples = Array.from(nodes, (x) => evaluate(fixed.from(x)));
  const rows = moments.map((moment, k) => [
    ...samples.flatMap(({ values, slopes }) => [values[k], slopes[k]]),
    moment,
  ]);
  const solution = fixed.solve(rows);
  return {
    weights: nodes.map((_, i) => fixed.toNumber(solution[2 * i])),
    slopes: nodes.map((x, i) => x * fixed.toNumber(solution[2 * i + 1])),
  };
}

/**
 * The Gaussian rule of a Chebyshev system, right to the last bit. Only the linear systems need the extra precision:
 * rounding the nodes changes the next step's result by the square of the rounding. Each step takes O(n³).
 */
export function extendedGauss(system: ExtendedSystem, guess: Rule): Rule {
  const path = { interval: system.interval, mostSteps: 500 };
  const { nodes, weights, settled } = followPath((rule) => hermiteWeights(system, rule.nodes), guess, path);
  if (settled) return { nodes, weights };
  throw new FarfieldError("NO_RULE", `Newton's method found no Gaussian rule of ${nodes.length} nodes`);
}
