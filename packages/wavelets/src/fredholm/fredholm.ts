import { FarfieldError } from "@farfield/core";
import { checkInteger, checkNumber, checkOptions, invalidArgument } from "@farfield/core/internal";
import { maxNorm, multiplyBy } from "@farfield/linalg/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import type { StandardForm } from "../operators/operator.js";
import { alpertBasis, MAX_MOMENTS } from "../alpert/basis.js";
import { finiteFunction, finiteKernel, sortedSingularities, type Singularities } from "../callbacks.js";
import { compressOperator } from "../alpert/compress.js";
import { gaussPanels, nystromWeights } from "./nystrom.js";
import { schulzInverse } from "../operators/standard/schulz.js";
import { checkOperatorEps, MIN_EPS, productNorm } from "../operators/standard/tolerance.js";

/** The equation f(x) - p(x) ∫ K(x, t) f(t) dt = g(x), but for its right-hand side. */
export interface FredholmOptions {
  /** K: smooth and not oscillatory, but for integrable singularities or jumps. It is never called at those. */
  readonly kernel: (x: number, t: number) => number;
  /** The number of unknowns. They must resolve f, and p. */
  readonly size: number;
  /** The default is [0, 1]. */
  readonly interval?: Interval;
  /** p: positive, and it may oscillate. The default is 1. */
  readonly coefficient?: (x: number) => number;
  /** The default is the diagonal, x => [x]. */
  readonly singularities?: Singularities;
  /** The relative L² error of f/√p, beside that of the discretization. The default is 1e-6. */
  readonly eps?: number;
  /** The vanishing moments k, from 2 to 32. The default is 4 more than the digits of `eps`. */
  readonly moments?: number;
}

export interface FredholmSolution {
  /** f(x), anywhere in the interval, by the Nyström formula. It costs one row of the kernel. */
  (x: number): number;
  /** f at the solver's points. */
  readonly values: Float64Array;
}

export interface FredholmSolver {
  /** The nodes of the quadrature, ascending. */
  readonly points: Float64Array;
  /** Its weights, for integrals of a solution. */
  readonly weights: Float64Array;
  /** An estimate for I - √p K √p, in the 2-norm. */
  readonly conditionNumber: number;
  /** The values stored for the inverse. */
  readonly entryCount: number;
  /** Solves for a right-hand side, in one sparse product and two transforms. */
  readonly solve: (g: (x: number) => number) => FredholmSolution;
}

const KEYS = ["kernel", "size", "interval", "coefficient", "singularities", "eps", "moments"];

/** The share of eps that the quadrature may take, of what the compression may. */
const QUADRATURE_SHARE = 0.02;

function positiveFunction(name: string, f: (x: number) => number): (x: number) => number {
  const finite = finiteFunction(name, f);
  return (x) => {
    const value = finite(x);
    if (value > 0) return value;
    throw invalidArgument(
      `${name}(${x})`,
      value,
      "a positive number; put a smooth factor of any sign in the kernel",
    );
  };
}

/** The entries of I - D⁻¹ P W D, for the Nyström weights W. D = √(p/w) leaves √(pw) on both sides of the kernel. */
function equationEntries(
  points: Float64Array,
  rowAt: (x: number) => (j: number) => number,
  p: Float64Array,
  d: Float64Array,
): (i: number, j: number) => number {
  let current = 0;
  let row = rowAt(points[0]);
  return (i, j) => {
    if (i !== current) {
      current = i;
      row = rowAt(points[i]);
    }
    return (i === j ? 1 : 0) - (p[i] / d[i]) * row(j) * d[j];
  };
}

/**
 * The inverse of what `compress` approximates, to within eps. The condition number magnifies the error of the
 * compression, and is known only afterwards: where it is above 4, the work is done again.
 */
function invertWithin(
  compress: (tolerance: number) => StandardForm,
  eps: number,
): { inverse: StandardForm; conditionNumber: number; tolerance: number } {
  for (let tolerance = Math.max(eps / 8, MIN_EPS); ;) {
    const operator = compress(tolerance);
    const inverse = schulzInverse(operator, { eps });
    const conditionNumber = productNorm([operator.matrix]) * productNorm([inverse.matrix]);
    if (conditionNumber * tolerance <= eps / 2) return { inverse, conditionNumber, tolerance };
    tolerance = eps / (4 * conditionNumber);
    if (tolerance < MIN_EPS) {
      throw new FarfieldError(
        "UNREACHABLE_TOLERANCE",
        `the equation has a condition number of about ${conditionNumber.toExponential(1)}; expected at most ` +
          `${(eps / (4 * MIN_EPS)).toExponential(1)} for eps = ${eps}. It is singular if 1 is an eigenvalue of the kernel`,
      );
    }
  }
}

/**
 * A direct solver for the Fredholm equation of the second kind, f(x) - p(x) ∫ K(x, t) f(t) dt = g(x) (Alpert, Beylkin,
 * Coifman and Rokhlin 1990). It discretizes by Nyström's method, compresses in the basis that is weighted by p and by
 * the quadrature, and inverts by Schulz's iteration, in O(n log² n) for all right-hand sides.
 */
export function fredholm(options: FredholmOptions): FredholmSolver {
  checkOptions("options", options, KEYS);
  const kernel = finiteKernel("kernel", options.kernel);
  const size = checkInteger("size", options.size, 1, 2 ** 26);
  const [a, b] = checkInterval(options.interval ?? [0, 1]);
  const coefficient = positiveFunction("coefficient", options.coefficient ?? (() => 1));
  const singularities = sortedSingularities(options.singularities ?? ((x) => [x]));
  const eps = checkOperatorEps(options.eps);
  const digits = Math.round(-Math.log10(eps));
  const moments = checkInteger("moments", options.moments ?? 4 + digits, 2, MAX_MOMENTS);

  const panels = gaussPanels([a, b], size, moments);
  const { points, weights } = panels;
  const p = points.map(coefficient);
  const d = p.map((value, i) => Math.sqrt(value / weights[i]));
  const basis = alpertBasis(points, { moments, weights: p.map((value, i) => value * weights[i]) });
  const share = QUADRATURE_SHARE / Math.max(maxNorm(p), 1);
  const quadrature = (tolerance: number): ReturnType<typeof nystromWeights> =>
    nystromWeights(panels, { kernel, singularities }, share * tolerance);

  const { inverse, conditionNumber, tolerance } = invertWithin((within) => {
    const entry = equationEntries(points, quadrature(within), p, d);
    return compressOperator(entry, basis, { eps: within, singularities: options.singularities });
  }, eps);
  const rowAt = quadrature(tolerance);

  function solve(rightHandSide: (x: number) => number): FredholmSolution {
    const g = finiteFunction("g", rightHandSide);
    const values = multiplyBy(inverse.apply(points.map((x, i) => g(x) / d[i])), d);
    function solution(x: number): number {
      const row = rowAt(checkNumber("x", x, a, b));
      let integral = 0;
      for (let j = 0; j < size; j++) integral += row(j) * values[j];
      return g(x) + coefficient(x) * integral;
    }
    return Object.assign(solution, { values: values.slice() });
  }
  return {
    points: points.slice(),
    weights: weights.slice(),
    conditionNumber,
    entryCount: inverse.entryCount,
    solve,
  };
}
