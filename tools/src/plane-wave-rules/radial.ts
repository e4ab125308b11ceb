import { besselJ0J1 } from "./bessel.js";
import { backSubstitute, dot, solveDamped, triangularize, type Columns } from "../least-squares.js";
import { cornerStart, gradientShare, halfWidth, heights, importance } from "./region.js";

/** 1/r ~ Σ w_k exp(-λ_k z) J0(λ_k ρ): a plane-wave rule whose angular integrals are exact. */
export interface RadialRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** The largest weighted error at the samples. */
  readonly error: number;
}

/** A place where the rule is fitted. It gives three rows: 1/r, and minus its derivatives in ρ and z. */
interface Sample {
  readonly ring: number;
  readonly z: number;
  readonly potentialWeight: number;
  readonly gradientWeight: number;
}

interface Problem {
  /** The distinct values of ρ, so that Bessel functions are shared among the planes. */
  readonly radii: readonly number[];
  readonly samples: readonly Sample[];
  /** The weighted rows of the exact function. */
  readonly exact: Float64Array;
}

/** The best weights for given nodes, and the problem linearised in the nodes. */
interface Fit extends RadialRule {
  /** The weighted error at each sample. */
  readonly errors: readonly number[];
  readonly misfit: number;
  readonly jacobian: Columns;
  readonly residual: Float64Array;
}

const reweightings = 12;

/** No step moves the nodes by more than half the reciprocal of this. */
const leastDamping = 1;

function createProblem(nodeCount: number): Problem {
  const cornerRadius = Math.hypot(halfWidth, cornerStart);
  const spread = (count: number, from: number, to: number): number[] =>
    Array.from({ length: count }, (_, i) => from + (to - from) * Math.sin((Math.PI / 2) * ((i + 1) / count)));
  const radii = [
    1e-3,
    ...spread(12 + 6 * nodeCount, 0, cornerRadius),
    ...spread(3 + Math.ceil(nodeCount / 4), cornerRadius, halfWidth * Math.SQRT2),
  ];
  const samples: Sample[] = [];
  const exact: number[] = [];
  heights.forEach((z, plane) => {
    radii.forEach((rho, ring) => {
      // Above the first plane the error is smoother, and is largest at the rim.
      if (plane > 0 && (ring + plane) % 3 !== 0 && rho < cornerRadius - 0.02) return;
      const r = Math.hypot(rho, z);
      const potentialWeight = importance(z, rho > cornerRadius) * r;
      const gradientWeight = potentialWeight * r * gradientShare;
      samples.push({ ring, z, potentialWeight, gradientWeight });
      exact.push(potentialWeight / r, (gradientWeight * rho) / r ** 3, (gradientWeight * z) / r ** 3);
    });
  });
  return { radii, samples, exact: Float64Array.from(exact) };
}

/** The weighted rows of exp(-λz) J0(λρ), and their derivatives in λ. */
function waveRows({ radii, samples }: Problem, lambda: number): { value: Float64Array; slope: Float64Array } {
  const bessel = radii.map((rho) => besselJ0J1(lambda * rho));
  const value = new Float64Array(3 * samples.length);
  const slope = new Float64Array(3 * samples.length);
  samples.forEach(({ ring, z, potentialWeight, gradientWeight }, i) => {
    const rho = radii[ring];
    const decay = Math.exp(-lambda * z);
    const j0 = decay * bessel[ring][0];
    const j1 = decay * bessel[ring][1];
    const j0Slope = -z * j0 - rho * j1;
    value[3 * i] = potentialWeight * j0;
    value[3 * i + 1] = gradientWeight * lambda * j1;
    value[3 * i + 2] = gradientWeight * lambda * j0;
    slope[3 * i] = potentialWeight * j0Slope;
    slope[3 * i + 1] = gradientWeight * lambda * (rho * j0 - z * j1);
    slope[3 * i + 2] = gradientWeight * (j0 + lambda * j0Slope);
  });
  return { value, slope };
}

/**
 * Variable projection (Golub and Pereyra 1973) with the Jacobian of Kaufman (1975). One QR decomposition of
 * [values, slopes, exact] gives both the weights and the slopes with the values projected out.
 */
function project(problem: Problem, emphasis: readonly number[], nodes: Float64Array): Fit {
  const s = nodes.length;
  const waves = Array.from(nodes, (lambda) => waveRows(problem, lambda));
  const emphasize = (rows: Float64Array): Float64Array => rows.map((v, i) => v * emphasis[Math.floor(i / 3)]);
  const r = [...waves.map((wave) => wave.value), ...waves.map((wave) => wave.slope), problem.exact].map(
    emphasize,
  );
  triangularize(r);
  const weights = backSubstitute(r.slice(0, s), r[2 * s]);
  const jacobian = r
    .slice(s, 2 * s)
    .map((column, k) => column.slice(s, 2 * s + 1).map((v) => v * weights[k]));
  const residual = r[2 * s].slice(s, 2 * s + 1);

  const miss = problem.exact.map((exact, i) =>
    waves.reduce((rest, { value }, k) => rest - weights[k] * value[i], exact),
  );
  const errors = problem.samples.map((_, i) =>
    Math.max(Math.abs(miss[3 * i]), Math.hypot(miss[3 * i + 1], miss[3 * i + 2])),
  );
  const misfit = Math.sqrt(dot(residual, residual));
  return { nodes, weights, error: Math.max(...errors), errors, misfit, jacobian, residual };
}

/** Levenberg-Marquardt on the nodes. Damping in proportion to the misfit lets the faint last nodes move last. */
function minimize(problem: Problem, emphasis: readonly number[], start: Float64Array): Fit {
  let fit = project(problem, emphasis, start);
  for (let damping = 10; damping < 1e4;) {
    const step = solveDamped(fit.jacobian, fit.residual, damping * fit.misfit);
    const nodes = fit.nodes.map((lambda, k) => lambda + step[k]);
    const ascending = nodes.every((lambda, k) => lambda > (k === 0 ? 0 : nodes[k - 1]));
    const trial = ascending ? project(problem, emphasis, nodes) : undefined;
    if (trial === undefined || !(trial.misfit < fit.misfit)) {
      damping *= 8;
      continue;
    }
    if (trial.misfit > 0.995 * fit.misfit && damping <= leastDamping) return trial;
    fit = trial;
    damping = Math.max(damping / 4, leastDamping);
  }
  return fit;
}

/** Moves a least-squares fit toward the least maximum error, by Lawson's reweighting (1961). */
function equalize(problem: Problem, start: Fit): RadialRule {
  let emphasis = problem.samples.map(() => 1);
  let fit = start;
  let best = start;
  for (let round = 0; round < reweightings; round++) {
    const { errors, error } = fit;
    emphasis = emphasis.map((weight, i) => weight * Math.sqrt(0.1 + errors[i] / error));
    fit = minimize(problem, emphasis, fit.nodes);
    if (fit.error < best.error) best = fit;
  }
  return { nodes: best.nodes, weights: best.weights, error: best.error };
}

/**
 * A guess at one node more, from the last two rules. Counted from the bottom, the low nodes change smoothly
 * from rule to rule; counted from the top, so do the high ones.
 */
function extrapolate(previous: Float64Array, last: Float64Array): Float64Array {
  const s = last.length;
  return Float64Array.from({ length: s + 1 }, (_, k) => {
    const fromBottom = last[k] * (last[k] / previous[k]) ** ((s - 1) / s);
    const fromTop = 2 * last[k - 1] - previous[k - 2];
    if (k < 2) return fromBottom;
    if (k > s - 2) return fromTop;
    // Nodes that are wrong but smoothly spaced still make a good rule, so the two guesses must blend smoothly.
    const blend = 1 / (1 + Math.exp(20 * (0.5 - k / s)));
    return fromBottom + blend * (fromTop - fromBottom);
  });
}

/** The rules of 3, 4, 5, ... nodes, each continued from the last. */
export function* radialRules(): Generator<RadialRule, never> {
  let previous: Float64Array = Float64Array.of(0.22, 0.8);
  for (let guess: Float64Array = Float64Array.of(0.17, 0.7, 1.4); ;) {
    const problem = createProblem(guess.length);
    const fit = minimize(
      problem,
      problem.samples.map(() => 1),
      guess,
    );
    yield equalize(problem, fit);
    guess = extrapolate(previous, fit.nodes);
    previous = fit.nodes;
  }
}
