// The equations of Burton and Miller (1971) for the surface values of the total field. Green's identity gives one
// for its trace and one for its normal derivative. Each fails at the resonances of the obstacle's inside, and a
// complex combination of the two at none.
import type { Steps } from "@farfield/core/internal";
import { helmholtz, laplace, planSumJob, sumJob, type SumPlanJobs } from "@farfield/fmm";
import { addComplexScaled, addScaled, multiplyBy } from "@farfield/linalg/internal";
import type { Complex } from "@farfield/special";
import { diagonalOf } from "../../curves/box-index.js";
import { ORDER } from "../../curves/legendre.js";
import { canHalve } from "../../curves/outline.js";
import type { Nodes } from "../../curves/panel.js";
import {
  addComplexCorrection,
  addCorrection,
  addTransposedCorrection,
  panelCorrections,
  type Corrections,
} from "../../nodes/corrections.js";
import type { Discretization } from "../../nodes/discretization.js";
import { complexDipoles, planeSum } from "../../nodes/sums.js";
import { scaleRows, timesI } from "../../rows.js";
import { incidentWave, type CheckedScatterOptions } from "../scattering.js";
import { HARD, hardKernels, SOFT, softKernel } from "./kernels.js";

export interface WaveSetting extends CheckedScatterOptions {
  readonly partitions?: number;
}

/** All vectors are complex. */
export interface WaveEquation {
  readonly rightSide: Float64Array;
  multiply(x: Float64Array): Steps<Float64Array>;
  surfaceValues(x: Float64Array): Float64Array;
}

/** The weight that makes the two equations alike in size: k, but no less than 1 / radius for long waves. */
function couplingOf({ outline: { box } }: Discretization, wavenumber: number): number {
  return Math.max(wavenumber, 2 / diagonalOf(box));
}

/** n·∇u, from a complex gradient. */
function alongNormals({ normals }: Nodes, gradient: Float64Array): Float64Array {
  return normals.map((_, at) => {
    const first = at - (at % 2);
    return normals[first] * gradient[first + at] + normals[first + 1] * gradient[first + at + 2];
  });
}

/** The incident wave and its normal derivative. */
function incidentTraces(
  { points, normals, weights }: Nodes,
  setting: WaveSetting,
): [Float64Array, Float64Array] {
  const { wavenumber, direction } = setting;
  const values = incidentWave(setting, points);
  const rates = weights.map(
    (_, i) => wavenumber * (direction[0] * normals[2 * i] + direction[1] * normals[2 * i + 1]),
  );
  return [values, timesI(scaleRows(values, rates))];
}

/** Close nodes add large terms that the corrections take out again, so the sums need a digit more. */
function planWaves({ points }: Nodes, wavenumber: Complex, setting: WaveSetting): Steps<SumPlanJobs> {
  const options = planeSum({ eps: setting.eps / 10, partitions: setting.partitions });
  return planSumJob({ ...options, kernel: helmholtz({ wavenumber }), sources: points }).steps();
}

/** The plain sum for Laplace's D 1 at each node. Times the weights, it is also that over each column of S′. */
function* plainDoubleOfOne({ points, normals, weights }: Nodes, setting: WaveSetting): Steps<Float64Array> {
  const sources = { sources: points, dipoles: scaleRows(normals, weights) };
  const job = sumJob({ ...planeSum(setting), kernel: laplace(), derivatives: 0, ...sources });
  return (yield* job.steps()).potential;
}

/**
 * The diagonal of ½ + S′, beside its corrections. On the innermost panels of a corner no polynomial follows ψ, and the residual that this leaves
 * acts as a stray charge, whose field reaches everywhere. For Laplace's kernel ∫ (½ + S′) ψ ds = 0 whatever ψ is.
 * Making that exact for each of their columns leaves no net charge, so the error stays near the corner.
 */
function* softDiagonal(
  nodes: Discretization,
  corrections: Corrections,
  setting: WaveSetting,
): Steps<Float64Array> {
  const { panels, weights, outline } = nodes;
  const isInnermost = panels.map((panel) => !canHalve(panel, outline));
  if (!isInnermost.includes(true)) return weights.map(() => 0.5);
  const columnSums = multiplyBy(yield* plainDoubleOfOne(nodes, setting), weights);
  addTransposedCorrection(columnSums, corrections, weights, SOFT.staticSlope);
  return columnSums.map((total, j) => (isInnermost[Math.floor(j / ORDER)] ? -total / weights[j] : 0.5));
}

/**
 * (½ + S′ − iηS) ψ = ∂u_inc/∂n − iη u_inc, for ψ = ∂u/∂n. It is unbounded at a corner, so the unknowns are ψ times
 * the root of its panel's length, whose norm is that of L² (O'Neil 2017, eq. 3.6).
 */
export function* softEquation(nodes: Discretization, setting: WaveSetting): Steps<WaveEquation> {
  const { panels, weights } = nodes;
  const eta = couplingOf(nodes, setting.wavenumber);
  const plan = yield* planWaves(nodes, { re: setting.wavenumber, im: 0 }, setting);
  const corrections = panelCorrections(panels, nodes, softKernel(setting.wavenumber, eta));
  const diagonal = yield* softDiagonal(nodes, corrections, setting);
  const roots = weights.map((_, i) => Math.sqrt(panels[Math.floor(i / ORDER)].length));
  const inverseRoots = roots.map((root) => 1 / root);
  const [incident, combined] = incidentTraces(nodes, setting);
  addComplexScaled(combined, 0, -eta, incident);
  return {
    rightSide: scaleRows(combined, roots),
    *multiply(x) {
      const density = scaleRows(x, inverseRoots);
      const { potential, gradient } = yield* plan.apply({ charges: scaleRows(density, weights) }).steps();
      const product = alongNormals(nodes, gradient);
      addComplexScaled(product, 0, -eta, potential);
      addComplexCorrection(product, corrections, density, SOFT.combined);
      addScaled(product, 1, scaleRows(density, diagonal));
      return scaleRows(product, roots);
    },
    surfaceValues: (x) => scaleRows(x, inverseRoots),
  };
}

/**
 * (½ − D − 2i S_κ D′) u = u_inc + 2i S_κ ∂u_inc/∂n, where S_κ is the single layer at the wavenumber iκ. It is positive
 * definite and undoes the growth of D′, so the equation is of the second kind. By Calderón's identity,
 *
 *   S_κ D′ = D_κ² − ¼ + S_κ (D′ − D′_κ),
 *
 * in which no kernel is hypersingular.
 */
export function* hardEquation(nodes: Discretization, setting: WaveSetting): Steps<WaveEquation> {
  const { panels, normals, weights } = nodes;
  const kappa = couplingOf(nodes, setting.wavenumber);
  const plan = yield* planWaves(nodes, { re: setting.wavenumber, im: 0 }, setting);
  const dampedPlan = yield* planWaves(nodes, { re: 0, im: kappa }, setting);
  const corrections = panelCorrections(panels, nodes, hardKernels(setting.wavenumber, kappa));
  const units = scaleRows(normals, weights);

  // Both double layers have Laplace's pole, so what makes its D 1 exactly −½ also cancels their rounding.
  const rowSums = yield* plainDoubleOfOne(nodes, setting);
  addCorrection(rowSums, corrections, new Float64Array(weights.length).fill(1), HARD.staticDouble);
  const diagonal = rowSums.map((total) => -0.5 - total);

  function completeDampedDouble(potential: Float64Array, density: Float64Array): void {
    addCorrection(potential, corrections, density, HARD.dampedDouble, 2);
    addScaled(potential, 1, scaleRows(density, diagonal));
  }
  /** S_κ single + D_κ double. */
  function* dampedLayers(single: Float64Array, double?: Float64Array): Steps<Float64Array> {
    const strengths = {
      charges: scaleRows(single, weights),
      dipoles: double && complexDipoles(units, double),
    };
    const { potential } = yield* dampedPlan.apply(strengths).steps();
    addCorrection(potential, corrections, single, HARD.dampedSingle, 2);
    if (double) completeDampedDouble(potential, double);
    return potential;
  }
  function* multiply(u: Float64Array): Steps<Float64Array> {
    const dipoles = complexDipoles(units, u);
    const waves = yield* plan.apply({ dipoles }).steps();
    const damped = yield* dampedPlan.apply({ dipoles }).steps();
    addComplexCorrection(waves.potential, corrections, u, HARD.double);
    addScaled(waves.potential, 1, scaleRows(u, diagonal));
    completeDampedDouble(damped.potential, u);
    addScaled(waves.gradient, -1, damped.gradient);
    const difference = alongNormals(nodes, waves.gradient);
    addComplexCorrection(difference, corrections, u, HARD.difference);

    const smoothed = yield* dampedLayers(difference, damped.potential);
    addScaled(smoothed, -0.25, u);
    const product = u.map((part, at) => part / 2 - waves.potential[at]);
    addComplexScaled(product, 0, -2, smoothed);
    return product;
  }

  const [rightSide, slopes] = incidentTraces(nodes, setting);
  addComplexScaled(rightSide, 0, 2, yield* dampedLayers(slopes));
  return { rightSide, multiply, surfaceValues: (u) => u };
}
