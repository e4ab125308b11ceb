/** Sums Σ_n K(x_m - x_n) q_n by projection on splines and the FFT (Cramer 1996, chapters 3 and 4). */
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkOptions, seededRandom } from "@farfield/core/internal";
import { errorMeter } from "./error-meter.js";
import { Levels, MOST_CELLS, type Settings } from "./levels.js";
import {
  checkCharges,
  checkSplineProblem,
  PLAN_KEYS,
  type SplinePlanOptions,
  type SplineProblem,
} from "./options.js";

export interface SplineSumOptions extends SplinePlanOptions {
  /** One for each source. */
  readonly charges: Numbers;
}

export interface SplinePlan {
  /** The potential at each target. It no longer calls the kernel. */
  readonly apply: (charges: Numbers) => Float64Array;
  /** @internal The cells of the coarsest grid. */
  readonly cellCount: number;
  /** @internal The grids under the deepest cluster: 1 if there is none. */
  readonly levels: number;
  /** @internal The near pairs that are corrected one by one. */
  readonly pairCount: number;
}

/** By dimension. The cells for a point balance the transforms against the near pairs. */
const GRIDS = [
  { cellsPerPoint: 4, fewestCells: 64, widestBand: 96 },
  { cellsPerPoint: 24, fewestCells: 1024, widestBand: 26 },
];
/** The shares of eps for the error just beyond the band, and for that measured on a sample of the targets. */
const SHARES = { band: 0.5, measured: 0.5 };
const SINGULAR_ATTEMPTS = 4;

/** Ever more careful settings. Finer grids follow a kernel's oscillations, and wider bands its steepness. */
function* attempts({ kernel, dim, orders, eps, isSmooth }: SplineProblem): Generator<Settings> {
  const { cellsPerPoint, fewestCells, widestBand } = GRIDS[dim - 1];
  const shared = { kernel, dim, orders };
  if (isSmooth) {
    for (let cells = fewestCells; cells <= MOST_CELLS; cells *= 2 ** dim) {
      yield { ...shared, tolerance: eps, widestBand: 0, cellsFor: () => cells };
    }
    return;
  }
  for (let k = 0; k < SINGULAR_ATTEMPTS; k++) {
    const cellsFor = (points: number): number => 4 ** k * Math.max(fewestCells, cellsPerPoint * points);
    yield {
      ...shared,
      tolerance: (SHARES.band * eps) / 10 ** k,
      widestBand: widestBand * (k > 0 ? 2 : 1),
      cellsFor,
    };
  }
}

function potentialsOf({ terms }: Levels, { targets }: SplineProblem, charges: Float64Array): Float64Array {
  const potentials = new Float64Array(targets.ids.length);
  for (const term of terms) term(charges, potentials);
  return potentials;
}

/** The first plan that meets eps for these charges, and their potentials. */
function planFor(problem: SplineProblem, charges: Float64Array): [Levels, Float64Array] {
  const { targets, sources, period, eps, isSmooth } = problem;
  const errorOf = errorMeter(problem, charges);
  let least = Infinity;
  for (const settings of attempts(problem)) {
    const levels = new Levels(settings, targets, sources, period);
    const potentials = potentialsOf(levels, problem, charges);
    const error = errorOf(potentials);
    if (error <= SHARES.measured * eps) return [levels, potentials];
    least = Math.min(least, error);
  }
  const found = `the least error of a spline sum was ${least.toExponential(1)}; expected half of eps = ${eps}`;
  const demands = [isSmooth ? "is smooth at 0 and elsewhere" : "is smooth away from 0"];
  if (period) demands.push("has the period given");
  throw new FarfieldError(
    "UNREACHABLE_TOLERANCE",
    `${found}. Check that the kernel ${demands.join(" and ")}, or raise eps`,
  );
}

/** Prepares sums over these points for any charges, in O(N log N) time and O(N) memory for each level of clusters. */
export function planSplineSum(options: SplinePlanOptions): SplinePlan {
  checkOptions("options", options, PLAN_KEYS);
  const problem = checkSplineProblem(options);
  const random = seededRandom(2);
  const trialCharges = Float64Array.from(problem.sources.ids, () => random() - 0.5);
  const [levels] = planFor(problem, trialCharges);
  return {
    apply: (charges) => potentialsOf(levels, problem, checkCharges(charges, problem)),
    cellCount: levels.cellCount,
    levels: levels.depth,
    pairCount: levels.pairCount,
  };
}

/** The potential at each target. A source at a target's own position adds nothing, unless the kernel is finite there. */
export function splineSum(options: SplineSumOptions): Float64Array {
  checkOptions("options", options, [...PLAN_KEYS, "charges"]);
  const problem = checkSplineProblem(options);
  return planFor(problem, checkCharges(options.charges, problem))[1];
}
