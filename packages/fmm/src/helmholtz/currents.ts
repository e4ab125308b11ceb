// The electromagnetic field of point currents, from scalar sums (Coifman, Rokhlin and Wandzura 1993, section 5).
import type { Job } from "@farfield/core";
import {
  checkNumber,
  checkOptions,
  runInline,
  toValues,
  type Numbers,
  type Steps,
} from "@farfield/core/internal";
import { helmholtz, wavenumberOf, type HelmholtzKernel } from "@farfield/expansions/internal";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import type { ManyStrengths, PlanOptions, SumResult } from "../sum/options.js";
import { evaluateAll, PLAN_SHARE, prepare } from "../sum/prepare.js";
import { checkStrengths } from "../sum/strengths.js";
import { checkProblem } from "../sum/sum.js";

export interface CurrentOptions extends Pick<
  PlanOptions,
  "sources" | "targets" | "eps" | "method" | "partitions"
> {
  /** Real, or complex with Im k ≥ 0. */
  readonly wavenumber: number | Complex;
  /** Each source's current times its length: x, y and z, each a real part followed by an imaginary one. */
  readonly currents: Numbers;
  /** The medium's √(μ/ε), which is 376.73 ohms in a vacuum. The default is 1. */
  readonly impedance?: number;
}

/** A complex vector for each target, laid out as the currents are. */
export interface CurrentFields {
  readonly electric: Float64Array;
  readonly magnetic: Float64Array;
}

const KEYS = ["wavenumber", "sources", "currents", "targets", "impedance", "eps", "method", "partitions"];
const AXES = [0, 1, 2];
/** Of the work after the plan, the three components of A take this much, and its divergence the rest. */
const POTENTIAL_SHARE = 0.6;

/** E = ikη A + (iη/k) ∇(∇·A), from the sums for A's components and for its divergence. */
function electricField(
  k: Complex,
  impedance: number,
  potential: SumResult[],
  divergence: SumResult,
): Float64Array {
  const [a, b] = [complex.multiply, complex.divide].map((by) => by({ re: 0, im: impedance }, k));
  const field = new Float64Array(divergence.gradient.length);
  for (let at = 0; at < field.length; at += 2) {
    const [own, row] = [potential[(at / 2) % 3].potential, 2 * Math.floor(at / 6)];
    const [re, im] = [divergence.gradient[at], divergence.gradient[at + 1]];
    field[at] = a.re * own[row] - a.im * own[row + 1] + b.re * re - b.im * im;
    field[at + 1] = a.re * own[row + 1] + a.im * own[row] + b.re * im + b.im * re;
  }
  return field;
}

/** H = ∇ × A. */
function magneticField(potential: SumResult[]): Float64Array {
  return potential[0].gradient.map((_, at) => {
    const axis = (at >> 1) % 3;
    const [next, last, row] = [(axis + 1) % 3, (axis + 2) % 3, at - 2 * axis];
    return potential[last].gradient[row + 2 * next] - potential[next].gradient[row + 2 * last];
  });
}

/** `currentFields` as a job, for `threads()` or `cluster()`. The arrays must stay as they are until its run ends. */
export function currentFieldsJob(options: CurrentOptions): Job<CurrentFields> {
  checkOptions("options", options, KEYS);
  const { wavenumber, currents: given, impedance = 1, ...geometry } = options;
  const kernel = helmholtz({ wavenumber });
  const problem = checkProblem({ ...geometry, kernel });
  const { count } = problem.sources;
  checkNumber("impedance", impedance, 0);
  const currents = toValues("currents", given, 6 * count, `for ${count} sources`);

  function* steps(): Steps<CurrentFields> {
    const { evaluate, shareLeft } = yield* prepare(problem, PLAN_SHARE / 4);
    const sums = (strengths: ManyStrengths, share: number): Steps<SumResult[]> =>
      evaluateAll(
        problem,
        { evaluate, shareLeft: share * shareLeft },
        checkStrengths(strengths, problem, count).vectors,
      );
    const charges = AXES.map((axis) =>
      new Float64Array(2 * count).map((_, at) => currents[6 * (at >> 1) + 2 * axis + (at & 1)]),
    );
    const potential = yield* sums({ charges }, POTENTIAL_SHARE);
    // A dipole differentiates at the source, and the divergence at the target.
    const [divergence] = yield* sums({ dipoles: [currents.map((part) => -part)] }, 1 - POTENTIAL_SHARE);
    return {
      electric: electricField(wavenumberOf(kernel as HelmholtzKernel), impedance, potential, divergence),
      magnetic: magneticField(potential),
    };
  }
  return { name: "currentFields", steps };
}

/**
 * E = ikη (A + ∇(∇·A)/k²) and H = ∇ × A, where A = Σ J exp(ikr)/(4πr), with the time factor exp(−iωt). It takes four
 * scalar sums on one plan, each to `eps`. A current adds nothing at its own position.
 */
export function currentFields(options: CurrentOptions): CurrentFields {
  return runInline(currentFieldsJob(options));
}
