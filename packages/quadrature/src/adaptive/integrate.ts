import { FarfieldError, type Numbers } from "@farfield/core";
import {
  checkEps,
  checkInteger,
  checkNumber,
  checkOptions,
  invalidArgument,
  toFloat64,
} from "@farfield/core/internal";
import { dd } from "@farfield/special/internal";
import { guarded, type Integrand } from "../integrand.js";
import { HALVING_COST, type Panel } from "./panel.js";
import { toPieces } from "./pieces.js";
import { Subdivision, worstOf } from "./subdivision.js";

export interface IntegrateOptions {
  /** The relative error to reach, from 1e-14 to 0.1. Default: 1e-10. */
  readonly eps?: number;
  /** An absolute error that is also good enough. Default: 0. */
  readonly absolute?: number;
  /** Points between the limits where f is singular, jumps or has a narrow peak. */
  readonly breaks?: Numbers;
  /** It gives up once f has been called this often. Default: 1,000,000. */
  readonly maxEvaluations?: number;
}

export interface Integral {
  readonly value: number;
  /** An estimate of the absolute error. */
  readonly error: number;
  readonly evaluations: number;
}

/** Relative to ∫ |f|, the error that rounding leaves however fine the panels are. */
const ROUNDING = 4 * Number.EPSILON;
/** An integrand that has been 0 at every node is sampled this often, in search of a narrow peak. */
const SEARCH = 2000;

function total(panels: readonly Panel[], key: "value" | "error" | "mass"): number {
  return panels.reduce((sum, panel) => dd.plus(sum, panel[key]), dd.from(0)).hi;
}

function notConverged(panels: readonly Panel[], tolerance: number, reason: string): FarfieldError {
  const { piece, left } = worstOf(panels);
  const found = `${total(panels, "value").toPrecision(8)} ± ${total(panels, "error").toExponential(1)}`;
  return new FarfieldError(
    "NOT_CONVERGED",
    `the integral does not converge near x = ${piece.point(left)}: it stands at ${found}; ` +
      `expected an error of at most ${tolerance.toExponential(1)}. ${reason}`,
  );
}

function unreachable(panels: readonly Panel[], error: number, eps: number): FarfieldError {
  const found = `${total(panels, "value").toPrecision(8)} ± ${error.toExponential(1)}`;
  return new FarfieldError(
    "UNREACHABLE_TOLERANCE",
    `the rounding of x leaves the integral at ${found}; expected a relative error of at most eps = ${eps}`,
  );
}

function checkLimit(name: string, value: number): void {
  if (typeof value === "number" && (Math.abs(value) <= 1e150 || Math.abs(value) === Infinity)) return;
  throw invalidArgument(name, value, "a number of at most 1e150 in size, or an infinite one");
}

/**
 * ∫ f from a to b, either of which may be infinite, by halving the Gauss-Kronrod panels with the largest errors.
 * f may have integrable singularities at the limits, at `breaks` and at 0. If the integral cancels to less than
 * rounding allows, the result is as good as it can be, and `error` says how good.
 *
 * A lone peak at a finite limit, a break or 0 is found down to a width of about 1e-28 of the range, if doubles resolve
 * it. Where they run out at a singular end, it extrapolates, which reaches about 1e-12 for 1 / √(1 - x²).
 */
export function integrate(f: Integrand, a: number, b: number, options: IntegrateOptions = {}): Integral {
  checkOptions("options", options, ["eps", "absolute", "breaks", "maxEvaluations"]);
  const checked = guarded("f", f, "the integral diverges, or that point belongs in breaks");
  checkLimit("a", a);
  checkLimit("b", b);
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const eps = checkEps(options.eps ?? 1e-10, 1e-14, 0.1);
  const absolute = checkNumber("absolute", options.absolute ?? 0, 0);
  const maxEvaluations = checkInteger("maxEvaluations", options.maxEvaluations ?? 1e6, 1);
  const breaks = toFloat64("breaks", options.breaks ?? []);
  breaks.forEach((x, i) => checkNumber(`breaks[${i}]`, x, Math.max(low, -1e150), Math.min(high, 1e150)));
  if (a === b) return { value: 0, error: 0, evaluations: 0 };

  let evaluations = 0;
  const counted: Integrand = (x) => {
    evaluations++;
    return checked(x);
  };
  const subdivision = new Subdivision(toPieces(counted, low, high, breaks));
  for (;;) {
    const { panels, closed } = subdivision;
    const [value, error] = [total(panels, "value"), total(panels, "error")];
    if (!Number.isFinite(value + error)) {
      throw new FarfieldError("NOT_CONVERGED", "the integral does not converge: its sums overflow");
    }
    const mass = total(panels, "mass");
    const tolerance = Math.max(eps * Math.abs(value), absolute);
    const rounding = ROUNDING * mass + panels.reduce((sum, { noise }) => Math.hypot(sum, noise), 0);
    // Halving goes on until it has met the tolerance, or has nothing more to gain.
    const goal = Math.max(tolerance - rounding, rounding / 2);
    const isSearching = mass === 0 && closed.length === 0 && evaluations < Math.min(SEARCH, maxEvaluations);
    if (error <= goal && !isSearching) {
      if (error + rounding > Math.max(eps * mass, absolute)) throw unreachable(panels, error + rounding, eps);
      return { value: a < b ? value : -value, error: error + rounding, evaluations };
    }
    if (total(closed, "error") > goal) {
      throw notConverged(panels, goal, "It diverges, or needs a break there, or a larger eps");
    }
    if (evaluations >= maxEvaluations) {
      throw notConverged(panels, goal, `That took the ${maxEvaluations} calls of maxEvaluations`);
    }
    subdivision.refine(Math.ceil((maxEvaluations - evaluations) / HALVING_COST));
  }
}
