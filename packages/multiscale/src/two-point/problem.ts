import type { Numbers } from "@farfield/core";
import { checkEps, checkFlag, checkOptions, checkPositive } from "@farfield/core/internal";
import { scaleBy } from "@farfield/linalg/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import type { StandardForm, WaveletInput } from "@farfield/wavelets";
import { periodicBasis } from "@farfield/wavelets/internal";
import { checkPowerOfTwo, NOT_NEGATIVE, POSITIVE, toSmoothWavelet } from "../arguments.js";
import { crankNicolson, type HeatStepper } from "./crank-nicolson.js";
import { lowestEigenpair, type Eigenpair } from "./eigenpair.js";
import { greensOperator } from "./green.js";
import { iterativeSolver, type IterativeSolver, type TwoPointSolution } from "./iterative.js";
import { rescalingPays } from "./preconditioning.js";
import { lifted, sampleProfile, type Profile, type Scheme } from "./scheme.js";

export interface TwoPointOptions {
  /** N, the interior points: a power of 2, up to 2²⁴. They cut the interval into N + 1 equal links. */
  readonly size: number;
  /** The default is [0, 1]. */
  readonly interval?: Interval;
  /** a, which must be positive. It is taken at the middle of each link. The default is 1. */
  readonly diffusion?: Profile;
  /** V, which must not be negative. The default is 0. */
  readonly potential?: Profile;
  /** The tolerance of the linear algebra on this grid, from 1e-14. The default is 1e-6. */
  readonly eps?: number;
  /** Work with √a u, which removes the contrast of a from the condition number. By default, where that pays. */
  readonly rescaled?: boolean;
  /** An orthogonal wavelet with at least 3 vanishing moments. The default is "sym6". */
  readonly wavelet?: WaveletInput;
}

/** The operator T u = -(au')' + Vu, with u given at both ends. */
export interface TwoPointProblem {
  readonly points: Float64Array;
  /** Solves Tu = f in O(N), to a preconditioned residual of eps. The `ends` are 0 by default. */
  readonly solve: (source: Profile, options?: { readonly ends?: Numbers }) => TwoPointSolution;
  /** T⁻¹, sparse in wavelet coordinates, to within eps ‖T⁻¹‖₂. */
  readonly greensOperator: () => StandardForm;
  /** Steps of u_t + Tu = f, of second order and stable at any length. Each adds an error of at most eps ‖u‖. */
  readonly crankNicolson: (step: number) => HeatStepper;
  readonly lowestEigenpair: () => Eigenpair;
}

const KEYS = ["size", "interval", "diffusion", "potential", "eps", "rescaled", "wavelet"];

function discretize(options: TwoPointOptions): Scheme {
  const size = checkPowerOfTwo("size", options.size, 2 ** 24);
  const [left, right] = checkInterval(options.interval ?? [0, 1]);
  const h = (right - left) / (size + 1);
  const points = new Float64Array(size).map((_, i) => left + (i + 1) * h);
  const middles = new Float64Array(size + 1).map((_, i) => left + (i + 0.5) * h);
  return {
    points,
    links: scaleBy(sampleProfile("diffusion", options.diffusion ?? 1, middles, POSITIVE), 1 / h ** 2),
    potential: sampleProfile("potential", options.potential ?? 0, points, NOT_NEGATIVE),
  };
}

/** A two-point boundary value problem, by second-order differences and wavelet linear algebra (Beylkin 1994). */
export function twoPointProblem(options: TwoPointOptions): TwoPointProblem {
  checkOptions("options", options, KEYS);
  const eps = checkEps(options.eps ?? 1e-6, 1e-14);
  const scheme = discretize(options);
  const method = {
    basis: periodicBasis({ wavelet: toSmoothWavelet(options.wavelet ?? "sym6"), size: options.size }),
    isRescaled: checkFlag("rescaled", options.rescaled ?? rescalingPays(scheme.links)),
  };
  let solver: IterativeSolver | undefined;
  return {
    points: scheme.points.slice(),
    solve(source, solveOptions = {}) {
      checkOptions("options", solveOptions, ["ends"]);
      solver ??= iterativeSolver(scheme, method);
      return solver(lifted(scheme, source, solveOptions.ends), eps);
    },
    greensOperator: () => greensOperator(scheme, method, eps),
    crankNicolson: (step) => crankNicolson(scheme, method, checkPositive("step", step), eps),
    lowestEigenpair: () => lowestEigenpair(scheme, method, eps),
  };
}
