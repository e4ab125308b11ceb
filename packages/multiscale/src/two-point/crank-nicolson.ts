/** The Crank-Nicolson scheme for u_t + Tu = f, made explicit by a sparse inverse (Beylkin 1994, section 6). */
import type { Numbers } from "@farfield/core";
import { checkInteger, checkOptions } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { scaleBy } from "@farfield/linalg/internal";
import type { StandardForm } from "@farfield/wavelets";
import { sparseIdentity, standardForm, thresholdedSum } from "@farfield/wavelets/internal";
import { FINITE } from "../arguments.js";
import { greensOperator } from "./green.js";
import { iterativeSolver } from "./iterative.js";
import type { Method } from "./preconditioning.js";
import { lifted, sampleProfile, shifted, type Profile, type Scheme } from "./scheme.js";
import { SparseVector } from "./sparse-vector.js";

export interface HeatOptions {
  /** The default is 1. */
  readonly steps?: number;
  /** f, which does not change with time. The default is 0. */
  readonly source?: Profile;
  /** u at the two ends. The default is [0, 0]. */
  readonly ends?: Numbers;
}

export interface HeatState {
  /** u at the points. */
  readonly values: Float64Array;
  /** The number of its significant wavelet coefficients, to which the cost of a step is proportional. */
  readonly coefficientCount: number;
}

export interface HeatStepper {
  /** C = (I + T Δt/2)⁻¹ (I - T Δt/2), one step of length Δt with no source. */
  readonly operator: StandardForm;
  /** Takes steps from u. It transforms only at the start and the end, so ask for many at once. */
  readonly advance: (initial: Profile, options?: HeatOptions) => HeatState;
}

/** The share of eps for the inverse, and for each truncation of a vector. */
const SHARE = 1 / 4;

function march(
  C: SparseMatrix,
  start: SparseVector,
  push: SparseVector,
  steps: number,
  eps: number,
): SparseVector {
  let [u, next] = [start, new SparseVector(C.rows)];
  for (let step = 0; step < steps; step++) {
    next.clear();
    next.addProduct(C, u);
    next.add(push);
    next.truncate(SHARE * eps);
    [u, next] = [next, u];
  }
  return u;
}

/** With G = (T + 2/dt)⁻¹, a step is u ← Cu + 2Gf, and C = 4G/dt - I. */
export function crankNicolson(scheme: Scheme, method: Method, dt: number, eps: number): HeatStepper {
  const { basis } = method;
  const implicit = shifted(scheme, 2 / dt);
  const G = greensOperator(implicit, method, SHARE * eps).matrix;
  const solve = iterativeSolver(implicit, method);
  const C = thresholdedSum(
    [
      [4 / dt, G],
      [-1, sparseIdentity(basis.size)],
    ],
    0,
  );

  function advance(initial: Profile, options: HeatOptions = {}): HeatState {
    checkOptions("options", options, ["steps", "source", "ends"]);
    const steps = checkInteger("steps", options.steps ?? 1, 0);
    // The error of the sparse G is relative to ‖f‖, in which the ends have the weight 1/h².
    const forced = solve(lifted(implicit, options.source ?? 0, options.ends), SHARE * eps).values;
    const push = scaleBy(basis.forward(forced), 2);
    const start = basis.forward(sampleProfile("initial", initial, scheme.points, FINITE));
    const [sparseStart, sparsePush] = [start, push].map((values) => SparseVector.of(values, SHARE * eps));
    const u = march(C, sparseStart, sparsePush, steps, eps);
    return { values: basis.inverse(u.values), coefficientCount: u.count };
  }
  return { operator: standardForm(basis, C), advance };
}
