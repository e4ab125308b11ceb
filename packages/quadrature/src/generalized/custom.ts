// The Gaussian rule of a user's own functions, which come in doubles. They are sampled on adaptive panels and
// orthonormalized. Newton's method then follows the moments from those of a first guess to the true ones.
import { FarfieldError } from "@farfield/core";
import { checkEps, checkInteger, checkOptions, invalidArgument, seededRandom } from "@farfield/core/internal";
import { svd } from "@farfield/linalg";
import { guarded, type Integrand } from "../integrand.js";
import { checkInterval, type Interval, type Rule } from "../rule.js";
import { advance, followPath, roomAround, type HermiteWeights } from "./continuation.js";
import { OrthonormalSystem } from "./orthonormal.js";
import { sampleSystem, type SampledSystem, type System } from "./sampling.js";

export interface GeneralizedOptions {
  /** The functions φ to integrate. They are never called at the ends, where they may be singular. */
  readonly basis: readonly Integrand[];
  readonly interval: Interval;
  /** A function ω >= 0: the rule is then for ∫ ω f. Default: 1. */
  readonly weight?: Integrand;
  /** The largest `error` to accept, from 1e-15 to 0.01. A larger one may give fewer nodes. Default: 1e-13. */
  readonly eps?: number;
}

export interface GeneralizedRule extends Rule {
  /** The accuracy reached: the largest error in the integral of a basis function, relative to its ∫ ω |φ|. */
  readonly error: number;
  /** How many of the functions are independent, to within `eps`. */
  readonly rank: number;
}

interface Problem extends System, SampledSystem {
  readonly orthonormal: OrthonormalSystem;
}

const GUESSES = 6;
/** The leading part of a system is seldom quite a Chebyshev system, so it may need a few nodes more. */
const SPARE_NODES = 4;
const POLISHING_STEPS = 6;
/** A rule with this error exists, and only rounding keeps it from the tolerance. */
const NEARLY = 1e-9;

/**
 * Newton's step that removes `residual`, the part of each u's moment that the rule lacks. Equation k counts with the
 * weight `importance[k]`. The step is the shortest one, and leaves out the directions weaker than `damping`.
 */
function newtonStep(
  { orthonormal, interval }: Problem,
  { nodes, weights }: Rule,
  { residual, importance, damping }: { residual: Float64Array; importance: Float64Array; damping: number },
): HermiteWeights {
  // The unknowns are the relative change of each weight, and the move of each node relative to its room.
  const room = roomAround(nodes, interval);
  const columns = [...nodes].flatMap((x, i) => {
    const { values, slopes } = orthonormal.evaluate(x);
    return [values, slopes.map((slope) => slope * room[i])].map((column) =>
      column.map((value, k) => value * weights[i] * importance[k]),
    );
  });
  const { u, values, v } = svd(columns);
  const amounts = values.map((value, m) => {
    const part = residual.reduce((sum, r, k) => sum + r * importance[k] * v.values[k * v.columns + m], 0);
    return value === 0 ? 0 : (part * value) / (value ** 2 + (damping * values[0]) ** 2);
  });
  const change = (row: number): number =>
    amounts.reduce((sum, amount, m) => sum + amount * u.values[row * u.columns + m], 0);
  return {
    weights: weights.map((w, i) => w + w * change(2 * i)),
    slopes: weights.map((w, i) => w * room[i] * change(2 * i + 1)),
  };
}

/** The piecewise polynomials are smooth where the functions are noisy, so Newton's method can settle on them. */
function solveOrthonormal(problem: Problem, guess: Rule): Rule {
  const { orthonormal, interval } = problem;
  const importance = orthonormal.strengths.map(() => 1);
  function solve(rule: Rule): HermiteWeights {
    const residual = orthonormal.moments.slice();
    rule.nodes.forEach((x, i) => {
      orthonormal.evaluate(x).values.forEach((value, k) => (residual[k] -= rule.weights[i] * value));
    });
    return newtonStep(problem, rule, { residual, importance, damping: 1e-10 });
  }
  return followPath(solve, guess, { interval, mostSteps: 100 });
}

/** Steps on the functions themselves, damped so that their noise moves no node far. Returns the best rule seen. */
function polish(problem: Problem, start: Rule): Rule & { error: number } {
  const { basis, moments, norms, orthonormal, interval } = problem;
  let best = { ...start, error: Infinity };
  for (let step = 0, rule = start; step < POLISHING_STEPS; step++) {
    const { nodes, weights } = rule;
    const lacks = basis.map((f, j) => moments[j] - weights.reduce((sum, w, i) => sum + w * f(nodes[i]), 0));
    const error = Math.max(...lacks.map((lack, j) => Math.abs(lack) / norms[j]));
    if (error < best.error) best = { nodes, weights, error };
    const residual = orthonormal.fromOriginal(lacks);
    const damping = Math.sqrt(Math.max(error, Number.EPSILON));
    const target = newtonStep(problem, rule, { residual, importance: orthonormal.strengths, damping });
    rule = advance(rule, target, interval).rule;
  }
  return best;
}

function toSystem({ basis, interval, weight = () => 1 }: GeneralizedOptions): System {
  const given: unknown = basis;
  if (!Array.isArray(given)) throw invalidArgument("basis", basis, "an array of functions");
  checkInteger("the length of basis", basis.length, 1, 2000);
  const advice = "it must be integrable, and finite inside the interval";
  return {
    basis: Array.from(basis, (f, j) => guarded(`basis[${j}]`, f, advice)),
    weight: guarded("weight", weight, advice),
    interval: checkInterval(interval),
  };
}

/**
 * A rule with positive weights that integrates 2n functions with n nodes, or with fewer if the functions are
 * dependent to within `eps`. Every Chebyshev system has one. Throws `NO_RULE` if none is found.
 */
export function generalizedGauss(options: GeneralizedOptions): GeneralizedRule {
  checkOptions("options", options, ["basis", "interval", "weight", "eps"]);
  const system = toSystem(options);
  const eps = checkEps(options.eps ?? 1e-13, 1e-15, 0.01);
  const sampled = sampleSystem(system, eps);
  if (sampled.moments.every((moment, j) => Math.abs(moment) <= eps * sampled.norms[j])) {
    throw new FarfieldError(
      "NO_RULE",
      "there is no Gaussian rule: every function of the basis has the integral 0; expected a Chebyshev system",
    );
  }
  const orthonormal = new OrthonormalSystem(sampled, Math.max(eps / 30, 2 * Number.EPSILON));
  const problem = { ...system, ...sampled, orthonormal };
  const { rank } = orthonormal;
  const fewest = Math.ceil(rank / 2);
  const most = Math.min(fewest + SPARE_NODES, Math.ceil(system.basis.length / 2));
  const random = seededRandom(1);
  let least = Infinity;
  for (let attempt = 0; attempt < GUESSES; attempt++) {
    for (let n = fewest; n <= most; n++) {
      const guess = orthonormal.guess(n, () => (attempt === 0 ? 0.5 : 0.1 + 0.8 * random()));
      const { nodes, weights, error: missed } = polish(problem, solveOrthonormal(problem, guess));
      const error = missed + sampled.uncertainty;
      if (error <= eps) return { nodes, weights, error, rank };
      least = Math.min(least, error);
    }
  }
  const found = `the best rule with positive weights and n = ${most} has an error of ${least.toExponential(1)}`;
  if (least < NEARLY)
    throw new FarfieldError("UNREACHABLE_TOLERANCE", `${found}; expected at most eps = ${eps}`);
  throw new FarfieldError("NO_RULE", `no Gaussian rule was found: ${found}; expected a Chebyshev system`);
}
